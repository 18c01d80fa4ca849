//! Builds ANSI.COM: rustc, `lower`, nasm and ld, once for each of its two programs.

pub mod manual;
pub mod resident;
pub mod toolchain;

use anyhow::Result;
pub use lower::Cpu;
use lower::{Options, Segments};
use resident::Resident;
use std::fs;
use std::path::{Path, PathBuf};
use toolchain::{Program, compile, flat_binary, root};

/// Every byte of the resident program counts; the installer's hardly do.
const RESIDENT_EFFORT: usize = 100;
const INSTALLER_EFFORT: usize = 5;

pub struct Build {
    pub program: Vec<u8>,
    pub resident: Resident,
}

/// Leaves its intermediate files, nasm's listings among them, in `folder`.
pub fn build(cpu: Cpu, folder: &Path) -> Result<Build> {
    let options = Options { cpu, segments: Segments::Apart, effort: RESIDENT_EFFORT, seed: 4 };
    let resident = Program {
        ir: &compile("ansi", "resident")?,
        assembly: root().join("asm/resident.asm"),
        linker_script: root().join("resident.ld"),
        options,
    };
    let resident = Resident::read(&resident.link(folder)?)?;
    fs::write(folder.join("resident-image.asm"), resident.as_assembly()?)?;
    let installer = Program {
        ir: &compile("ansi", "installer")?,
        assembly: root().join("asm/installer.asm"),
        linker_script: root().join("linker.ld"),
        options: Options { segments: Segments::One, effort: INSTALLER_EFFORT, ..options },
    };
    Ok(Build { program: flat_binary(&installer.link(folder)?)?, resident })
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
