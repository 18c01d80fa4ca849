//! The project's commands. The Makefile is their front door.

mod bench;
mod bench_history;
mod demo;
mod dist;
mod profile;
mod recorded;
mod size;
mod train;
mod workload;

use anyhow::{Result, bail, ensure};
use std::fs;
use std::path::PathBuf;
use xtask::toolchain::root;
use xtask::{Build, Edition};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
    match arguments[..] {
        ["stages", function] => return print_stages(function),
        ["train"] => {
            let (full, tiny) = rayon::join(
                || train::write_profile(Edition::Full),
                || train::write_profile(Edition::Tiny),
            );
            return full.and(tiny);
        }
        _ => {}
    }
    let (build, tiny) = rayon::join(|| build(Edition::Full), || build(Edition::Tiny));
    let (build, tiny) = (build?, tiny?);
    match arguments[..] {
        ["build"] => Ok(()),
        ["size"] => {
            size::print(&build, &tiny);
            Ok(())
        }
        ["demo"] => demo::show(&build),
        ["dist"] => dist::pack(&build, &tiny),
        ["bench"] => bench_history::print(&build).and(bench::print(&build, &tiny, &[])),
        ["bench", "history"] => bench_history::print(&build),
        ["bench", ref switches @ ..] => bench::print(&build, &tiny, switches),
        ["profile", bench::TINY] => profile::print(&tiny, ""),
        ["profile", ref switches @ ..] => profile::print(&build, &switches.join(" ")),
        _ => bail!(
            "usage: xtask build | size | demo | dist | bench [SWITCHES...] | profile [SWITCHES] | train | stages FUNCTION"
        ),
    }
}

/// Of the driver's function, or else of the installer's.
fn print_stages(function: &str) -> Result<()> {
    let edition = Edition::Full;
    let mut text = xtask::resident_program(edition, &edition.resident_ir()?).stages(function)?;
    if text.is_empty() {
        text = xtask::installer_program(edition, &edition.installer_ir()?).stages(function)?;
    }
    ensure!(!text.is_empty(), "there is no function {function}; `make size` lists some names");
    print!("{text}");
    Ok(())
}

fn dist_folder() -> Result<PathBuf> {
    let folder = root().join("dist");
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn build(edition: Edition) -> Result<Build> {
    let build = xtask::build(edition)?;
    fs::write(dist_folder()?.join(edition.file_name()), &build.program)?;
    Ok(build)
}
