//! Which machine to boot, and with what.

use crate::{Agent, Dos, assemble, dosbox, qemu};
use anyhow::{Context, Result, bail, ensure};
use std::fs;
use std::io::ErrorKind;
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Floppy {
    Kernel2040,
    FreeDos13,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Machine {
    /// DOSBox-X with its own DOS, by its `machine` and `cputype` settings.
    Dosbox(&'static str, &'static str),
    /// FreeDOS on DOSBox-X's 8086 with a CGA.
    FreeDosXt,
    Qemu(Floppy),
}

impl Machine {
    fn floppy(self) -> Option<Floppy> {
        match self {
            Self::Dosbox(..) => None,
            Self::FreeDosXt => Some(Floppy::Kernel2040),
            Self::Qemu(floppy) => Some(floppy),
        }
    }

    pub fn is_available(self) -> bool {
        self.floppy().is_none_or(|floppy| floppy.image().is_some())
    }

    pub fn is_freedos(self) -> bool {
        self.floppy().is_some()
    }
}

#[derive(Clone)]
pub struct Boot {
    pub machine: Machine,
    files: Vec<(String, Vec<u8>)>,
    config: String,
    autoexec: String,
    pub(crate) counts_instructions: bool,
}

impl Boot {
    pub fn new(machine: Machine) -> Self {
        let boot = Self {
            machine,
            files: Vec::new(),
            config: String::new(),
            autoexec: String::new(),
            counts_instructions: false,
        };
        // DOSBox-X starts its monochrome machines in a colour mode that shows nothing.
        const SET_MODE_7: &[u8] = b"\xB8\x07\x00\xCD\x10\xC3";
        match machine {
            Machine::Dosbox("hercules" | "mda", _) => {
                boot.file("MONO.COM", SET_MODE_7).autoexec("MONO")
            }
            _ => boot,
        }
    }

    pub fn file(mut self, name: &str, contents: &[u8]) -> Self {
        self.files.push((name.into(), contents.into()));
        self
    }

    /// A line of CONFIG.SYS; for DOSBox-X's own DOS, of the `[dos]` section.
    pub fn config(mut self, line: &str) -> Self {
        self.config += &format!("{line}\r\n");
        self
    }

    pub fn autoexec(mut self, line: &str) -> Self {
        self.autoexec += &format!("{line}\r\n");
        self
    }

    /// Makes QEMU's RDTSC gain 256 for each instruction, and for each round of a `rep`.
    pub fn counting_instructions(self) -> Self {
        Self { counts_instructions: true, ..self }
    }

    pub fn start(self) -> Result<Dos> {
        let folder = tempfile::tempdir()?;
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let port = listener.local_addr()?.port();
        let boot = self.file("AGENT.COM", &assemble(include_str!("agent.asm"))?).autoexec("AGENT");
        boot.lay_out(folder.path())?;
        let mut command = match boot.machine {
            Machine::Qemu(_) => qemu::command(&boot, port),
            _ => {
                let mut command =
                    dosbox::command(boot.machine, &boot.config, Some(port), folder.path())?;
                command.env("SDL_VIDEODRIVER", "dummy").env("SDL_AUDIODRIVER", "dummy");
                command
            }
        };
        let log = fs::File::create(folder.path().join("log"))?;
        command
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log);
        let mut emulator =
            Emulator(command.spawn().context("can't start the emulator; try `make setup`")?);
        let line = emulator
            .connection(&listener)
            .with_context(|| fs::read_to_string(folder.path().join("log")).unwrap_or_default())?;
        Ok(Dos::new(Agent::greet(line)?, boot.machine, emulator, folder))
    }

    /// Runs DOSBox-X in a window, for a person, until it is closed.
    pub fn show(self) -> Result<()> {
        let folder = tempfile::tempdir()?;
        self.lay_out(folder.path())?;
        dosbox::command(self.machine, &self.config, None, folder.path())?
            .current_dir(folder.path())
            .output()?;
        Ok(())
    }

    /// Puts the files in `disk/`, and from there on `floppy.img` if the machine boots from one.
    fn lay_out(&self, folder: &Path) -> Result<()> {
        fs::create_dir(folder.join("disk"))?;
        let (autoexec, config) = (
            format!("@ECHO OFF\r\n{}", self.autoexec),
            format!("SWITCHES=/F /N\r\n{}", self.config),
        );
        for (name, contents) in &self
            .clone()
            .file("AUTOEXEC.BAT", autoexec.as_bytes())
            .file("CONFIG.SYS", config.as_bytes())
            .files
        {
            fs::write(folder.join("disk").join(name), contents)?;
        }
        let Some(floppy) = self.machine.floppy() else { return Ok(()) };
        fs::write(
            folder.join("floppy.img"),
            floppy.image().context("no FreeDOS floppy can be had")?,
        )?;
        // Keeps three tools of FreeDOS 1.3, and makes room.
        let script = "for tool in jemmex.exe mem.exe more.exe; do mcopy -n -i floppy.img ::freedos/bin/$tool disk; done
            mdeltree -i floppy.img ::freedos; mdel -i floppy.img ::fdconfig.sys ::fdauto.bat
            mcopy -o -i floppy.img disk/* ::";
        let output = Command::new("sh").args(["-c", script]).current_dir(folder).output()?;
        ensure!(
            output.status.success(),
            "mtools failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(())
    }
}

/// Ends with its owner.
pub(crate) struct Emulator(Child);

impl Emulator {
    fn connection(&mut self, listener: &TcpListener) -> Result<TcpStream> {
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
