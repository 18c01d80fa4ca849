//! An emulator's process.

use anyhow::{Result, bail};
use std::io::ErrorKind;
use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::time::{Duration, Instant};

/// Ends with its owner.
pub(crate) struct Emulator(pub Child);

impl Emulator {
    pub fn connection(&mut self, listener: &TcpListener) -> Result<TcpStream> {
        listener.set_nonblocking(true)?;
        let deadline = Instant::now() + Duration::from_secs(60);
        while self.0.try_wait()?.is_none() && Instant::now() < deadline {
            match listener.accept() {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    std::thread::sleep(Duration::from_millis(10))
                }
                other => return Ok(other?.0),
            }
        }
        bail!("the emulator did not connect")
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
