//! `make profile`: where the XT's clocks go in each of the benchmark's workloads.

use crate::bench::{XT_SYSTEMS, with_ansi};
use crate::workload::{self, Workload};
use anyhow::{Context, Result, ensure};
use rig::mame::PROFILE_PORT;
use rig::{Address, Dos, Machine};
use std::collections::BTreeMap;
use std::fs;
use xtask::Build;
use xtask::resident::Symbol;

/// An XT with the driver installed.
pub struct Profiler<'a> {
    dos: Dos,
    /// Each with its linear address.
    pub symbols: Vec<(usize, Symbol<'a>)>,
}

/// Of the instruction at one address.
pub struct Count {
    pub clocks: f64,
    pub runs: f64,
}

impl<'a> Profiler<'a> {
    pub fn new(build: &'a Build, switches: &str) -> Result<Self> {
        let machine = Machine::Xt("vga", XT_SYSTEMS[0]);
        ensure!(machine.is_available(), "the XT's ROMs or its DOS are not in the cache");
        let mut dos = with_ansi(machine, build, switches).start()?;
        let instance = dos.vector(0x29).0;
        let symbols = build.resident.symbols(&dos.parts_of(instance));
        let field = symbols.iter().find(|symbol| symbol.name == "ENTER_SEGMENT");
        let code = dos.word(Address(instance, field.context("no code segment")?.offset));
        let placed = |symbol: Symbol<'a>| {
            (Address(if symbol.is_code { code } else { instance }, symbol.offset).linear(), symbol)
        };
        Ok(Self { dos, symbols: symbols.into_iter().map(placed).collect() })
    }

    /// By linear address.
    pub fn count(&mut self, workload: &Workload) -> Result<BTreeMap<usize, Count>> {
        let registers = workload.prepare(&mut self.dos);
        let switch = |is_on: u8| format!("mov al, {is_on}\nout {PROFILE_PORT}, al");
        self.dos.run(&[switch(1), workload.routine(), switch(0)].join("\n"), registers);
        let read = |line: &str| {
            let [address, clocks, runs] = Vec::from_iter(line.split(' '))[..] else {
                anyhow::bail!("a cut line")
            };
            Ok((address.parse()?, Count { clocks: clocks.parse()?, runs: runs.parse()? }))
        };
        fs::read_to_string(self.dos.folder().join("profile"))?.lines().map(read).collect()
    }
}

pub fn print(build: &Build, switches: &str) -> Result<()> {
    let mut profiler = Profiler::new(build, switches)?;
    let others = [
        (0, "DOS"),
        (Address(profiler.dos.segment, 0).linear(), "the benchmark"),
        (0xC0000, "BIOS"),
    ];
    let own = profiler.symbols.iter().map(|(address, symbol)| (*address, symbol.function()));
    let starts = BTreeMap::from_iter(others.into_iter().chain(own));
    let workloads = if switches == "V+ U+" { workload::sessions() } else { workload::for_clocks() };
    for mut workload in workloads? {
        workload.data.truncate(workload.bytes_to_count());
        let mut clocks: BTreeMap<&str, f64> = BTreeMap::new();
        for (address, count) in profiler.count(&workload)? {
            let (_, name) = starts.range(..=address).next_back().context("no symbol")?;
            *clocks.entry(name).or_default() += count.clocks / workload.data.len() as f64;
        }
        println!("\n{}: {:.0} clocks per byte", workload.name, clocks.values().sum::<f64>());
        let mut clocks = Vec::from_iter(clocks.into_iter().filter(|&(_, spent)| spent >= 2.0));
        clocks.sort_by(|one, other| other.1.total_cmp(&one.1));
        clocks.iter().for_each(|(function, spent)| println!("{spent:8.0}  {function}"));
    }
    Ok(())
}
