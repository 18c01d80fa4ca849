//! `make bench`: guest instructions per byte. docs/performance.md gives the method.

use ansi::ascii::CTRL_Z;
use anyhow::Result;
use rig::{Boot, Dos, Floppy, Machine, Registers, streams};
use std::fs;
use std::path::Path;
use xtask::Build;

pub const MACHINE: Machine = Machine::Qemu(Floppy::FreeDos13);
const ART_BYTES: usize = 60_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Cooked,
    Raw,
    Int29,
}

impl Way {
    pub const ALL: [Self; 3] = [Self::Cooked, Self::Raw, Self::Int29];

    /// Sends the CX bytes of the buffer.
    pub fn routine(self) -> String {
        let cut = match self {
            Self::Int29 => return ".next: lodsb\nint 29h\nloop .next".into(),
            // The lines' lengths follow the data, so that finding them is not counted.
            Self::Cooked => "lodsw\nxchg cx, ax",
            Self::Raw => "mov cx, di\nsub cx, dx\ncmp cx, 4096\njb .cut\nmov cx, 4096\n.cut:",
        };
        format!(
            "mov di, cx\nmov si, cx\n.next: {cut}\nmov ah, 40h\nint 21h\nadd dx, cx\ncmp dx, di\njb .next"
        )
    }

    /// Puts the data in the buffer, and gives the registers for the routine.
    pub fn prepare(self, dos: &mut Dos, data: &[u8]) -> Registers {
        let lengths = data
            .split_inclusive(|&byte| byte == b'\n')
            .flat_map(|line| (line.len() as u16).to_le_bytes());
        dos.feed(b"\x1b[0m\x1b[2J\r\n");
        dos.fill_buffer(&data.iter().copied().chain(lengths).collect::<Vec<u8>>());
        dos.set_raw(1, self == Self::Raw);
        Registers::new(0, 1, data.len() as u16, 0)
    }
}

pub fn workloads() -> Result<[(&'static str, Vec<u8>); 2]> {
    let mut art = Vec::new();
    for path in xtask::art() {
        art.extend(fs::read(path)?.into_iter().take_while(|&byte| byte != CTRL_Z));
    }
    if art.is_empty() {
        eprintln!("ANSI_ART names no folder of art, so the demonstration screen stands in for it.");
        art = crate::demo::screen().repeat(50);
    }
    art.truncate(ART_BYTES);
    Ok([("Text", streams::text(1, 800)), ("Art", art)])
}

fn instructions(dos: &mut Dos, routine: &str, registers: Registers) -> f64 {
    let timed = format!(
        "cpu 586\npushad\nrdtsc\nshrd eax, edx, 8\nmov [cs:.start], eax\npopad\n{routine}\n\
         rdtsc\nshrd eax, edx, 8\nsub eax, [cs:.start]\nshld edx, eax, 16\nret\n.start: dd 0"
    );
    let count = dos.run(&timed, registers);
    f64::from(u32::from(count.dx) << 16 | u32::from(count.ax))
}

struct Figures {
    per_byte: Vec<f64>,
    /// With BREAK off, then on, when DOS looks at the keyboard in every call.
    other_call: [f64; 2],
    free_bytes: i32,
}

fn measure(boot: Boot, workloads: &[(&str, Vec<u8>)], repeats: usize) -> Result<Figures> {
    let dos = &mut boot.counting_instructions().start()?;
    let mut per_byte = Vec::new();
    for (_, data) in workloads {
        for way in Way::ALL {
            let registers = way.prepare(dos, data);
            let total: f64 =
                (0..repeats).map(|_| instructions(dos, &way.routine(), registers)).sum();
            per_byte.push(total / (repeats * data.len()) as f64);
        }
    }
    let get_drive = ".next: mov ah, 19h\nint 21h\nloop .next";
    let other_call = [0, 1].map(|checks_break| {
        dos.call(0x3301, 0, 0, checks_break);
        instructions(dos, get_drive, Registers::new(0, 0, 10_000, 0)) / 10_000.0
    });
    Ok(Figures { per_byte, other_call, free_bytes: 16 * i32::from(dos.free_memory().1) })
}

pub fn with_ansi(build: &Build) -> Boot {
    Boot::new(MACHINE).file("ANSI.COM", &build.program).autoexec("ANSI")
}

pub fn print(build: &Build, peers: Option<&Path>) -> Result<()> {
    let workloads = workloads()?;
    let mut drivers = vec![
        ("No driver".to_owned(), Boot::new(MACHINE), 1),
        ("ANSI.COM".to_owned(), with_ansi(build), 1),
        ("ANSI.COM, input x10".to_owned(), with_ansi(build), 10),
    ];
    for entry in peers.map(fs::read_dir).transpose()?.into_iter().flatten() {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        let boot =
            Boot::new(MACHINE).file(&name, &fs::read(&path)?).config(&format!("DEVICE={name}"));
        drivers.push((name, boot, 1));
    }
    let rows = drivers
        .into_iter()
        .map(|(name, boot, repeats)| Ok((name, measure(boot, &workloads, repeats)?)));
    let rows = rows.collect::<Result<Vec<_>>>()?;

    println!("Instructions per byte, and how many times those of ANSI.COM");
    let titles = workloads
        .iter()
        .flat_map(|(name, _)| Way::ALL.map(|way| format!("{:>14}", format!("{name} {way:?}"))));
    println!("{:20}{}  INT 21h  BREAK=ON  Resident", "", titles.collect::<String>());
    let (bare, ours) = (&rows[0].1, &rows[1].1);
    for (name, figures) in &rows {
        let cells = figures
            .per_byte
            .iter()
            .zip(&ours.per_byte)
            .map(|(theirs, ours)| format!("{theirs:8.1} {:4.1}x", theirs / ours));
        let [added, with_break] =
            [0, 1].map(|index| figures.other_call[index] - bare.other_call[index]);
        let resident = bare.free_bytes - figures.free_bytes;
        println!(
            "{name:20}{}{added:+9.1}{with_break:+10.1}{resident:10}",
            cells.collect::<String>()
        );
    }
    Ok(())
}
