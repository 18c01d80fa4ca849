//! Starts QEMU, and speaks to its monitor.

use crate::Boot;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Command;

pub fn command(boot: &Boot, port: u16) -> Command {
    let mut command = Command::new("qemu-system-i386");
    command.args(["-display", "none", "-nic", "none", "-m", "16", "-boot", "a"]);
    command.args([
        "-drive",
        "if=floppy,format=raw,file=floppy.img",
        "-monitor",
        "unix:monitor,server=on,wait=off",
    ]);
    command.args(["-serial", &format!("tcp:127.0.0.1:{port},nodelay=on")]);
    if boot.counts_instructions {
        command.args(["-icount", "shift=8,sleep=off"]);
    }
    command
}

/// Returns when QEMU has carried out the command.
pub fn monitor(folder: &Path, command: &str) -> std::io::Result<()> {
    let mut socket = UnixStream::connect(folder.join("monitor"))?;
    writeln!(socket, "{command}")?;
    let (mut heard, mut byte) = (String::new(), [0]);
    while heard.matches("(qemu) ").count() < 2 {
        socket.read_exact(&mut byte)?;
        heard.push(byte[0].into());
    }
    Ok(())
}
