//! Builds an edition: rustc, `lower`, nasm and ld, once for each of its two programs.

mod compact;
mod condition;
pub mod manual;
mod pieces;
pub mod resident;
mod spans;
mod tables;
pub mod toolchain;

use ansi::parts::{self, Part, When};
use anyhow::Result;
use lower::{Cpu, Options, Segments};
use resident::Resident;
use std::fs;
use std::path::{Path, PathBuf};
use toolchain::{Program, compile, root};

/// Beyond these, the searches find little more.
const RESIDENT_EFFORT: usize = 50;
const INSTALLER_EFFORT: usize = 16;
const SEED: u64 = 2;

/// Where `make profile` finds the clocks going.
const HOT: &[&str] = &[
    "on_character",
    "draw_text",
    "single.write",
    "kernel.flags_if_console",
    "output.put",
    "Terminal.select_colour",
    "Terminal.take_runs",
    "PcScreen.offset",
    "FarText.count_columns",
    "output.finish",
    "output.close",
    "PcScreen.read_bios",
    "Terminal.draw_in_row",
];
const HOT_IN_TINY: &[&str] = &[];
const COMMON_PARTS: &[u8] = &[
    Part::Keys as u8,
    Part::QuietKeys as u8,
    Part::KnownCaller as u8,
    Part::RowsField as u8,
    Part::Vga as u8,
];
const OPTIONAL_ENTRIES: &[&str] = &[
    "draw_text",
    "draw_character",
    "serve_display_call",
    "feed_raw_text",
    "on_video_call",
    "after_mode_set",
];
const RARE_ENTRIES: &[&str] = &["feed_raw_text", "on_video_call", "after_mode_set"];

pub const PALETTES: [(&str, &str); 2] = [
    ("AMBER.HEX", include_str!("palettes/AMBER.HEX")),
    ("SOFT.HEX", include_str!("palettes/SOFT.HEX")),
];

pub struct Build {
    pub program: Vec<u8>,
    pub resident: Resident,
}

impl Build {
    /// ANSI.SHP is the same program, with a jump at its start that leads to another entry.
    pub fn shared_program(&self) -> Vec<u8> {
        const SHARED_ENTRY: u8 = 18;
        [&self.program[..3], &[SHARED_ENTRY - 4], &self.program[4..]].concat()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edition {
    Full,
    /// The same for an 80186.
    Full186,
    Tiny,
}

impl Edition {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Full => "ANSI.COM",
            Self::Full186 => "ANSI186.COM",
            Self::Tiny => "TINYANSI.COM",
        }
    }
}

/// Keeps its intermediate files, nasm's listings among them, under target/dos.
pub fn build(edition: Edition) -> Result<Build> {
    build_in(edition, &root().join(format!("target/dos/{edition:?}")), true)
}

pub fn build_in(edition: Edition, folder: &Path, uses_cache: bool) -> Result<Build> {
    let is_tiny = edition == Edition::Tiny;
    let cpu = if edition == Edition::Full186 { Cpu::I80186 } else { Cpu::I8086 };
    let ir = |program: &str| {
        compile("ansi", &format!("{program}{}", if is_tiny { ",tiny" } else { "" }))
    };
    let (resident_ir, installer_ir) = (ir("resident")?, ir("installer")?);
    let rare = parts::LIST.iter().filter(|listed| matches!(listed.when, When::Asked | When::Rare));
    let resident = Program {
        ir: &resident_ir,
        assembly: root().join("asm/resident.asm"),
        options: Options {
            hot: if is_tiny { HOT_IN_TINY } else { HOT },
            usual_parts: COMMON_PARTS,
            optional_entries: OPTIONAL_ENTRIES,
            rare_parts: Vec::from_iter(rare.map(|listed| listed.part as u8)).leak(),
            rare_entries: RARE_ENTRIES,
            ..Options::new(cpu, Segments::Apart, effort(RESIDENT_EFFORT), SEED)
        },
        uses_cache,
    };
    let installer = Program {
        ir: &installer_ir,
        assembly: root().join("asm/installer.asm"),
        options: Options::new(cpu, Segments::One, effort(INSTALLER_EFFORT), SEED),
        uses_cache,
    };
    fs::create_dir_all(folder)?;
    fs::write(
        folder.join("parts.asm"),
        format!("%define TINY {}\n{}", u8::from(is_tiny), parts::ASSEMBLY),
    )?;
    let (first, second) = rayon::join(|| resident.lower(folder), || installer.lower(folder));
    first.and(second)?;
    let absent = parts::LIST.iter().filter(|listed| is_tiny && !listed.suits_tiny);
    let absent = Vec::from_iter(absent.map(|listed| listed.part as u8));
    let resident = Resident::read(&fs::read(resident.assemble(folder)?)?, &absent)?;
    fs::write(folder.join("resident-image.asm"), resident.as_assembly(&installer_ir)?)?;
    let (mut program, variables) = installer.link(folder)?;
    // `DEVICEHIGH=` and a shared program are sure of no more memory than the file takes.
    if !is_tiny {
        program.resize(program.len() + variables, 0);
    }
    Ok(Build { program, resident })
}

/// With `HASTY` set, the searches are cut short: the programs are larger, but soon built.
fn effort(full: usize) -> usize {
    if std::env::var_os("HASTY").is_some() { 3 } else { full }
}

/// Real ANSI art, each file with the right screen beside it as `.BIN`. The folder is named by
/// `ANSI_ART`, or lies beside the project; without it the list is empty.
pub fn art() -> Vec<PathBuf> {
    let folder = std::env::var_os("ANSI_ART").map_or(root().join("../shared/art"), PathBuf::from);
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.extension() == Some("ANS".as_ref())).collect();
    files.sort();
    files
}
