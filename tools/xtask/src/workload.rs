//! What the benchmark and the profile send, and by which ways.

use ansi::console::ascii::CTRL_Z;
use anyhow::Result;
use rig::model::Model;
use rig::screen::Snapshot;
use rig::{Dos, Registers, streams};
use std::fs;
use xtask::toolchain::root;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Cooked,
    Raw,
    Int29,
    /// One INT 21h call of this function for each byte.
    Single(u8),
    /// Cooked writes of so many bytes.
    Pieces(u16),
}

pub struct Workload {
    pub name: String,
    pub way: Way,
    pub data: Vec<u8>,
    /// What is written before the measuring begins.
    start: Vec<u8>,
    /// It is for `V+ U+`.
    is_session: bool,
}

const RESET: &[u8] = b"\x1b[0m\x1b[2J";

impl Workload {
    /// Text starts at the bottom, so that every line scrolls.
    fn new(name: &str, way: Way, data: &[u8]) -> Self {
        let start = [RESET, if data.contains(&0x1B) { b"\r" } else { &[b'\n'; 25] }].concat();
        Self { name: name.into(), way, data: data.into(), start, is_session: false }
    }

    /// Sends the CX bytes of the buffer.
    pub fn routine(&self) -> String {
        let at_most = |bytes: u16| {
            format!("mov cx, di\nsub cx, dx\ncmp cx, {bytes}\njb .cut\nmov cx, {bytes}\n.cut:")
        };
        let cut = match self.way {
            Way::Int29 => return ".next: lodsb\nint 29h\nloop .next".into(),
            Way::Single(function) => {
                return format!(
                    ".next: lodsb\nxchg dx, ax\nmov ah, {function}\nint 21h\nloop .next"
                );
            }
            // The lines' lengths follow the data, so that finding them is not counted.
            Way::Cooked => "lodsw\nxchg cx, ax".into(),
            Way::Raw => at_most(4096),
            Way::Pieces(bytes) => at_most(bytes),
        };
        format!(
            "mov di, cx\nmov si, cx\n.next: {cut}\nmov ah, 40h\nint 21h\nadd dx, cx\ncmp dx, di\njb .next"
        )
    }

    /// Puts the data in the buffer, and gives the registers for the routine.
    pub fn prepare(&self, dos: &mut Dos) -> Registers {
        let lines = self.data.split_inclusive(|&byte| byte == b'\n');
        let lengths = lines.flat_map(|line| (line.len() as u16).to_le_bytes());
        if self.is_session {
            dos.interrupt(0x10, Registers::ax(3));
        }
        dos.set_raw(1, false);
        dos.write_handle(1, b"\r");
        dos.feed(&self.start);
        dos.fill_buffer(&self.data.iter().copied().chain(lengths).collect::<Vec<u8>>());
        dos.set_raw(1, self.way == Way::Raw);
        Registers::new(0, 1, self.data.len() as u16, 0)
    }

    pub fn right_screen(&self) -> Snapshot {
        let mut model = if self.is_session { Model::xterm(80, 25) } else { Model::new(80, 25, 0) };
        model.write(&[self.start.clone(), self.data.clone()].concat());
        model.screen()
    }

    /// Counting instructions slows the emulator down a hundred times. Art is more varied than text,
    /// and sooner done.
    pub fn bytes_to_count(&self) -> usize {
        if self.data.contains(&0x1B) { 3072 } else { 1024 }
    }

    pub fn lines(&self) -> usize {
        self.data.iter().filter(|&&byte| byte == b'\n').count()
    }
}

/// The art files whose names start so, up to their Ctrl-Z.
fn art(start: &str) -> Result<Vec<u8>> {
    let mut art = Vec::new();
    for path in xtask::art().iter().filter(|path| {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start))
    }) {
        art.extend(fs::read(path)?.into_iter().take_while(|&byte| byte != CTRL_Z));
    }
    if art.is_empty() {
        eprintln!("ANSI_ART names no folder of art, so the demonstration screen stands in for it.");
        art = crate::demo::screen().repeat(5);
    }
    Ok(art)
}

fn by_each_way(text: &[u8], art: &[u8]) -> Vec<Workload> {
    let ways = [("cooked", Way::Cooked), ("raw", Way::Raw), ("INT 29h", Way::Int29)];
    let of = |(name, data): (&str, &[u8])| {
        ways.map(|(how, way)| Workload::new(&format!("{name} {how}"), way, data))
    };
    [("Text", text), ("Art", art)].into_iter().flat_map(of).collect()
}

/// The text by the calls that real programs make.
fn in_small_calls(text: &[u8]) -> Vec<Workload> {
    let ways = [
        ("AH=40h, 1 byte", Way::Pieces(1)),
        ("AH=40h, 11 bytes", Way::Pieces(11)),
        ("AH=02h", Way::Single(2)),
        ("AH=06h", Way::Single(6)),
    ];
    ways.map(|(name, way)| Workload::new(name, way, text)).into()
}

pub fn for_instructions() -> Result<Vec<Workload>> {
    let (text, art) = (streams::text(1, 800), art("")?);
    let mut workloads = by_each_way(&text, &art[..art.len().min(60_000)]);
    workloads.extend(in_small_calls(&text));
    Ok(workloads)
}

/// Each by INT 29h, as often as it can act without a wrap or a scroll. BEL is left out, as its time
/// is that of the sound.
pub fn control_characters() -> Vec<Workload> {
    let workload = |(name, byte, count, column): (&str, u8, usize, usize)| Workload {
        start: [RESET, b"\r", &b"x".repeat(column)].concat(),
        ..Workload::new(name, Way::Int29, &vec![byte; count])
    };
    let characters = [
        ("CR", b'\r', 70, 70),
        ("LF", b'\n', 23, 70),
        ("BS", 8, 70, 70),
        ("TAB", b'\t', 9, 0),
        ("NUL", 0, 70, 0),
        ("Ctrl-A", 1, 70, 0),
    ];
    characters.map(workload).into()
}

pub fn sessions() -> Result<Vec<Workload>> {
    let session = |program: &&str| {
        let data = fs::read(root().join(format!("tests/sessions/{program}.xterm-256color")))?;
        Ok(Workload { is_session: true, ..Workload::new(program, Way::Raw, &data) })
    };
    ["less", "nano", "vim", "joe", "dialog", "whiptail"].iter().map(session).collect()
}

pub fn for_clocks() -> Result<Vec<Workload>> {
    let text = streams::text(1, 140);
    let mut workloads = by_each_way(&text, &art("CL-ANGO")?);
    workloads.push(Workload::new("TABs cooked", Way::Cooked, &streams::with_tabs(&text)));
    workloads.extend(in_small_calls(&text));
    Ok(workloads)
}
