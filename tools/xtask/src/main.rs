//! The project's commands. The Makefile is their front door.

mod bench;
mod demo;
mod dist;
mod profile;
mod size;
mod workload;

use anyhow::{Result, bail};
use std::fs;
use std::path::PathBuf;
use xtask::toolchain::root;
use xtask::{Build, Cpu};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let build = build(Cpu::I8086, "ANSI.COM")?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["build"] => Ok(()),
        ["size"] => {
            size::print(&build);
            Ok(())
        }
        ["demo"] => demo::show(&build),
        ["dist"] => dist::pack(&build),
        ["bench", ref switches @ ..] => bench::print(&build, switches),
        ["profile", ref switches @ ..] => profile::print(&build, &switches.join(" ")),
        _ => bail!(
            "usage: xtask build | size | demo | dist | bench [SWITCHES...] | profile [SWITCHES]"
        ),
    }
}

fn dist_folder() -> Result<PathBuf> {
    let folder = root().join("dist");
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn build(cpu: Cpu, name: &str) -> Result<Build> {
    let build = xtask::build(cpu)?;
    fs::write(dist_folder()?.join(name), &build.program)?;
    Ok(build)
}
