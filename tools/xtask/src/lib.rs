//! Builds an edition: rustc, `lower`, nasm and ld, once for each of its two programs.

mod compact;
mod condition;
mod implied;
mod inlining;
pub mod manual;
pub mod pieces;
pub mod resident;
pub mod rustc;
mod spans;
mod tables;
pub mod toolchain;

use ansi::parts::{LIST, Listed, Part, Parts, When};
use anyhow::Result;
pub use lower::Cpu;
use lower::{Install, Options, Segments};
use resident::Resident;
use rustc::compile;
use std::fs;
use std::path::{Path, PathBuf};
use toolchain::{Program, root};

/// Beyond this, the searches find little more.
const THOROUGH: usize = 50;
/// The tiny driver is small enough to afford more, and every byte counts there.
const TINY_DRIVER_EFFORT: usize = 200;
const LARGE_INSTALLER_EFFORT: usize = 32;
/// Any other does as well.
const SEED: u64 = 0;

/// The bytes of the smallest install that 1% of one workload's time is worth.
const BYTES_PER_PERCENT: i32 = 2;

/// The XT of `make train` needs none of these, and with them its larger program would pass 64 KB.
const NOT_FOR_TRAINING: [Part; 8] = [
    Part::Xms,
    Part::Ems,
    Part::Snow,
    Part::Ega,
    Part::TwoAdapters,
    Part::Dos2,
    Part::DrDos,
    Part::Dosbox,
];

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

    /// `make train` writes it.
    pub fn profile(self) -> PathBuf {
        root().join("tools/xtask/profiles").join(if self == Self::Tiny {
            "tiny.txt"
        } else {
            "full.txt"
        })
    }

    pub fn folder(self) -> PathBuf {
        root().join(format!("target/dos/{self:?}"))
    }

    fn cpu(self) -> Cpu {
        if self == Self::Full186 { Cpu::I80186 } else { Cpu::I8086 }
    }

    fn ir(self, program: &str, segments: Segments) -> Result<String> {
        let tiny = if self == Self::Tiny { ",tiny" } else { "" };
        compile("ansi", &format!("{program}{tiny}"), segments)
    }

    pub fn resident_ir(self) -> Result<String> {
        self.ir("resident", Segments::Apart)
    }

    pub fn installer_ir(self) -> Result<String> {
        self.ir("installer", Segments::One)
    }
}

/// Keeps its intermediate files, nasm's listings among them, under target/dos.
pub fn build(edition: Edition) -> Result<Build> {
    build_in(edition, &edition.folder(), true)
}

pub fn build_in(edition: Edition, folder: &Path, uses_cache: bool) -> Result<Build> {
    build_with(edition, folder, uses_cache, |options| options)
}

/// With a label at each block of the driver, for `make train`.
pub fn build_countable(edition: Edition) -> Result<Build> {
    build_with(edition, &edition.folder(), true, |options| Options {
        is_countable: true,
        effort: 5,
        profile: "",
        ..options
    })
}

fn build_with(
    edition: Edition,
    folder: &Path,
    uses_cache: bool,
    adjust: fn(Options) -> Options,
) -> Result<Build> {
    fs::create_dir_all(folder)?;
    // Tests build side by side.
    let lock = fs::File::create(folder.join("lock"))?;
    lock.lock()?;
    let is_tiny = edition == Edition::Tiny;
    let (resident_ir, installer_ir) = (edition.resident_ir()?, edition.installer_ir()?);
    let installer = Program { uses_cache, ..installer_program(edition, &installer_ir) };
    let resident = resident_program(edition, &resident_ir);
    let resident = Program { uses_cache, options: adjust(resident.options), ..resident };
    let (resident, lowered) =
        rayon::join(|| build_resident(edition, &resident, folder), || installer.lower(folder));
    let resident = lowered.and(resident)?;
    fs::write(folder.join("resident-image.asm"), resident.as_assembly(&installer_ir)?)?;
    let (mut program, variables) = installer.link(folder)?;
    // `DEVICEHIGH=` and a shared program are sure of no more memory than the file takes.
    if !is_tiny {
        program.resize(program.len() + variables, 0);
    }
    Ok(Build { program, resident })
}

pub fn installer_program(edition: Edition, ir: &str) -> Program<'_> {
    let full_effort = if edition == Edition::Tiny { THOROUGH } else { LARGE_INSTALLER_EFFORT };
    let options = Options::new(edition.cpu(), Segments::One, effort(full_effort), SEED);
    Program { ir, assembly: root().join("asm/installer.asm"), options, uses_cache: false }
}

pub fn resident_program(edition: Edition, ir: &str) -> Program<'_> {
    let full_effort = if edition == Edition::Tiny { TINY_DRIVER_EFFORT } else { THOROUGH };
    let options = Options {
        profile: fs::read_to_string(edition.profile()).unwrap_or_default().leak(),
        bytes_per_percent: BYTES_PER_PERCENT,
        installs: installs(edition).leak(),
        ..Options::new(edition.cpu(), Segments::Apart, effort(full_effort), SEED)
    };
    Program { ir, assembly: root().join("asm/resident.asm"), options, uses_cache: false }
}

pub fn build_resident(edition: Edition, program: &Program, folder: &Path) -> Result<Resident> {
    let is_tiny = edition == Edition::Tiny;
    program.lower(folder)?;
    let define = |Listed { part, .. }: &Listed| {
        format!("%define PART_{} {}\n", format!("{part:?}").to_uppercase(), *part as u8)
    };
    let numbers = String::from_iter(LIST.iter().map(define));
    fs::write(folder.join("parts.asm"), format!("%define TINY {}\n{numbers}", u8::from(is_tiny)))?;
    let absent = LIST.iter().filter(|listed| {
        is_tiny && !listed.part.is_in_tiny()
            || program.options.is_countable && NOT_FOR_TRAINING.contains(&listed.part)
    });
    let absent = Vec::from_iter(absent.map(|listed| listed.part as u8));
    Resident::read(&fs::read(program.assemble(folder)?)?, &absent, !is_tiny)
}

/// The parts of `ANSI SMALL`, or of `TINYANSI`, on a PC with a VGA.
pub fn small_parts() -> Parts {
    Parts::listed_as(&[When::Common]).with(&[])
}

/// The parts of `ANSI` on such a PC.
pub fn plain_parts() -> Parts {
    Parts::listed_as(&[When::Common, When::Usual]).with(&[])
}

fn installs(edition: Edition) -> Vec<Install> {
    let install = |parts: Parts, weight: i32| {
        let (has, lacks): (Vec<_>, Vec<_>) = LIST.iter().partition(|listed| parts.has(listed.part));
        let unused_entries = lacks.iter().flat_map(|listed| listed.entries).copied();
        Install {
            parts: Vec::from_iter(has.iter().map(|listed| listed.part as u8)).leak(),
            unused_entries: Vec::from_iter(unused_entries).leak(),
            weight,
        }
    };
    let (small, plain) = (install(small_parts(), 4), install(plain_parts(), 3));
    if edition == Edition::Tiny { vec![small] } else { vec![small, plain] }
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
