//! `make profile`: where the XT's clocks go in each of the benchmark's workloads.

use crate::bench::{XT_SYSTEMS, with_ansi};
use crate::workload;
use ansi::parts::{LIST, Parts};
use anyhow::{Context, Result, ensure};
use rig::mame::PROFILE_PORT;
use rig::{Address, Machine};
use std::collections::BTreeMap;
use std::fs;
use xtask::Build;

/// Counting slows the emulator down a hundred times.
const BYTES_COUNTED: usize = 1024;
/// In the settings, which start an instance.
const PARTS_FIELD: u16 = 8;

pub fn print(build: &Build, switches: &str) -> Result<()> {
    let machine = Machine::Xt("vga", XT_SYSTEMS[0]);
    ensure!(machine.is_available(), "the XT's ROMs or its DOS are not in the cache");
    let dos = &mut with_ansi(machine, build, switches).start()?;
    let instance = dos.vector(0x29).0;
    let (bits, mut parts) =
        (dos.read(Address(instance, PARTS_FIELD), size_of::<Parts>()), Parts::NONE);
    LIST.iter()
        .enumerate()
        .for_each(|(bit, listed)| parts.set(listed.part, bits[bit / 8] >> (bit % 8) & 1 != 0));
    let symbols = build.resident.symbols(&parts);
    let field = symbols.iter().find(|symbol| symbol.name == "ENTER_SEGMENT");
    let code = dos.word(Address(instance, field.context("no code segment")?.offset));
    let mut starts = BTreeMap::from([
        (0, "DOS"),
        (Address(dos.segment, 0).linear(), "the benchmark"),
        (0xC0000, "BIOS"),
    ]);
    for symbol in &symbols {
        starts.insert(
            Address(if symbol.is_code { code } else { instance }, symbol.offset).linear(),
            symbol.function(),
        );
    }
    let workloads = if switches == "V+ U+" { workload::sessions() } else { workload::for_clocks() };
    for mut workload in workloads? {
        workload.data.truncate(BYTES_COUNTED);
        let registers = workload.prepare(dos);
        dos.run(
            &format!(
                "mov al, 1\nout {PROFILE_PORT}, al\n{}\nmov al, 0\nout {PROFILE_PORT}, al",
                workload.routine()
            ),
            registers,
        );
        let mut clocks: BTreeMap<&str, f64> = BTreeMap::new();
        for (address, spent) in fs::read_to_string(dos.folder().join("profile"))?
            .lines()
            .filter_map(|line| line.split_once(' '))
        {
            let (_, name) =
                starts.range(..=address.parse::<usize>()?).next_back().context("no symbol")?;
            *clocks.entry(name).or_default() += spent.parse::<f64>()? / workload.data.len() as f64;
        }
        println!("\n{}: {:.0} clocks per byte", workload.name, clocks.values().sum::<f64>());
        let mut clocks = Vec::from_iter(clocks.into_iter().filter(|&(_, spent)| spent >= 2.0));
        clocks.sort_by(|one, other| other.1.total_cmp(&one.1));
        clocks.iter().for_each(|(function, spent)| println!("{spent:8.0}  {function}"));
    }
    Ok(())
}
