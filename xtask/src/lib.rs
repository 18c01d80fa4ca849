//! Builds ANSI.COM: rustc, `lower`, nasm and ld, once for each of its two programs.

pub mod resident;
pub mod toolchain;

use anyhow::Result;
use lower::{Cpu, Options};
use resident::Resident;
use std::fs;
use std::path::Path;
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
    let options = Options { cpu, separate_code: true, effort: RESIDENT_EFFORT, seed: 1 };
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
        options: Options { separate_code: false, effort: INSTALLER_EFFORT, ..options },
    };
    Ok(Build { program: flat_binary(&installer.link(folder)?)?, resident })
}
