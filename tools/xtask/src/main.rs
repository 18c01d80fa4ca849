//! The project's commands. The Makefile is their front door.

mod bench;
mod demo;
mod dist;
mod profile;
mod size;

use anyhow::{Result, bail};
use std::fs;
use std::path::{Path, PathBuf};
use xtask::toolchain::root;
use xtask::{Build, Cpu};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let build = build(Cpu::I8086, "ANSI.COM")?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["build"] => Ok(()),
        ["size"] => size::print(&build),
        ["demo"] => demo::show(&build),
        ["dist"] => dist::pack(&build),
        ["bench"] => bench::print(&build, None),
        ["bench", peers] => bench::print(&build, Some(Path::new(peers))),
        ["profile"] => profile::print(&build),
        _ => bail!("usage: xtask build | size | demo | dist | bench [PEERS] | profile"),
    }
}

fn dist_folder() -> Result<PathBuf> {
    let folder = root().join("dist");
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn build(cpu: Cpu, name: &str) -> Result<Build> {
    let build = xtask::build(cpu, &root().join(format!("target/dos/{cpu:?}")))?;
    fs::write(dist_folder()?.join(name), &build.program)?;
    Ok(build)
}
