//! Boots a machine with a test's files.

use crate::emulator::Emulator;
use crate::{Agent, Dos, Machine, assemble, dosbox, mame, mtools, qemu};
use anyhow::{Context, Result};
use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

#[derive(Clone)]
pub struct Boot {
    pub machine: Machine,
    files: Vec<(String, Vec<u8>)>,
    config: String,
    autoexec: String,
    counts_instructions: bool,
    hard_disk: Option<PathBuf>,
    kilobytes: Option<u16>,
}

impl Boot {
    pub fn new(machine: Machine) -> Self {
        let boot = Self {
            machine,
            files: Vec::new(),
            config: String::new(),
            autoexec: String::new(),
            counts_instructions: false,
            hard_disk: None,
            kilobytes: None,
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

    /// Programs that came with the machine's DOS.
    pub fn tools(self, names: &[&str]) -> Self {
        names.iter().fold(self, |boot, name| {
            let tool = boot.machine.tool(name).unwrap_or_else(|| panic!("this DOS has no {name}"));
            boot.file(name, &tool)
        })
    }

    /// An image for QEMU's drive C. What is written to it is thrown away.
    pub fn hard_disk(self, image: &Path) -> Self {
        Self { hard_disk: Some(image.into()), ..self }
    }

    /// A line of CONFIG.SYS; for DOSBox-X's own DOS, of the `[dos]` section.
    pub fn config(mut self, line: &str) -> Self {
        self.config += &format!("{line}\r\n");
        self
    }

    /// What its CONFIG.SYS holds.
    pub fn config_sys(&self) -> String {
        let at_once = match self.machine.version() {
            0 => "SWITCHES=/F /N\r\n",
            1..622 => "",
            _ => "SWITCHES=/F\r\n",
        };
        format!("{at_once}FILES=20\r\n{}", self.config)
    }

    pub fn autoexec(mut self, line: &str) -> Self {
        self.autoexec += &format!("{line}\r\n");
        self
    }

    /// Makes QEMU's RDTSC gain 256 for each instruction, and for each round of a `rep`.
    pub fn counting_instructions(self) -> Self {
        Self { counts_instructions: true, ..self }
    }

    /// Lets DOS find only so much conventional memory.
    pub fn kilobytes(self, kilobytes: u16) -> Self {
        Self { kilobytes: Some(kilobytes), ..self }
    }

    /// Boots in QEMU, and gives the screen once it shows `text`.
    pub fn screen_without_agent(self, text: &str) -> Result<String> {
        let (folder, listener) = (tempfile::tempdir()?, TcpListener::bind("127.0.0.1:0")?);
        let _emulator = self.spawn(folder.path(), listener.local_addr()?.port())?;
        Ok(qemu::wait_until(folder.path(), Duration::from_secs(60), |screen| screen.contains(text)))
    }

    pub fn start(self) -> Result<Dos> {
        let folder = tempfile::tempdir()?;
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let port = listener.local_addr()?.port();
        let boot = self.file("AGENT.COM", &assemble(include_str!("agent.asm"))?).autoexec("AGENT");
        let mut emulator = boot.spawn(folder.path(), port)?;
        let line = emulator
            .connection(&listener)
            .with_context(|| fs::read_to_string(folder.path().join("log")).unwrap_or_default())?;
        let agent = Agent::greet(line)
            .with_context(|| format!("it did not boot:\n{}", qemu::screen_text(folder.path())))?;
        Ok(Dos::new(agent, boot.machine, emulator, folder))
    }

    fn spawn(&self, folder: &Path, port: u16) -> Result<Emulator> {
        self.lay_out(folder)?;
        let mut command = match self.machine {
            Machine::Qemu(_) | Machine::Bochs(_) => qemu::command(
                self.machine,
                self.counts_instructions,
                self.hard_disk.as_deref(),
                port,
            ),
            Machine::Xt(adapter, _) => mame::command(adapter, port, folder)?,
            _ => {
                let mut command = dosbox::command(self.machine, &self.config, Some(port), folder)?;
                command.env("SDL_VIDEODRIVER", "dummy").env("SDL_AUDIODRIVER", "dummy");
                command
            }
        };
        let log = fs::File::create(folder.join("log"))?;
        command.current_dir(folder).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        Ok(Emulator(command.spawn().context("can't start the emulator; try `make setup`")?))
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
        let quietly = if (1..330).contains(&self.machine.version()) { "" } else { "@" };
        let autoexec = format!("{quietly}ECHO OFF\r\n{}", self.autoexec);
        let config = self.config_sys();
        for (name, contents) in &self
            .clone()
            .file("AUTOEXEC.BAT", autoexec.as_bytes())
            .file("CONFIG.SYS", config.as_bytes())
            .files
        {
            fs::write(folder.join("disk").join(name), contents)?;
        }
        let Some(floppy) = self.machine.floppy() else { return Ok(()) };
        fs::write(folder.join("floppy.img"), floppy.image().context("its floppy can't be had")?)?;
        // Keeps four tools of FreeDOS 1.3, and makes room.
        let script = "for tool in himemx.exe jemmex.exe mem.exe more.exe; do mcopy -n -i floppy.img ::freedos/bin/$tool disk; done
            mdeltree -i floppy.img ::freedos; mdel -i floppy.img ::fdconfig.sys ::fdauto.bat
            mcopy -o -i floppy.img disk/* ::";
        mtools::run(Command::new("sh").args(["-c", script]).current_dir(folder))?;
        self.kilobytes
            .map_or(Ok(()), |kilobytes| limit_memory(&folder.join("floppy.img"), kilobytes))
    }
}

/// Moves the boot sector to the floppy's end, behind one that first sets the BIOS's count.
fn limit_memory(floppy: &Path, kilobytes: u16) -> Result<()> {
    const SECTOR: usize = 512;
    let mut image = fs::read(floppy)?;
    let (last, per_track) = (image.len() - SECTOR, usize::from(image[0x18]));
    let source = format!(
        "org 600h\njmp short start\ntimes 3Eh - ($ - $$) db 0\n\
         start: xor ax, ax\nmov ds, ax\nmov es, ax\nmov word [413h], {kilobytes}\n\
         mov si, 7C00h\nmov di, 600h\nmov cx, 256\ncld\nrep movsw\njmp 0:moved\n\
         moved: mov ax, 201h\nmov bx, 7C00h\nmov ch, {}\nmov cl, {per_track}\nmov dx, 100h\nint 13h\njmp 0:7C00h",
        last / SECTOR / per_track / 2
    );
    let code = assemble(&source)?;
    image.copy_within(..SECTOR, last);
    image[..2].copy_from_slice(&code[..2]);
    image[0x3E..code.len()].copy_from_slice(&code[0x3E..]);
    Ok(fs::write(floppy, image)?)
}
