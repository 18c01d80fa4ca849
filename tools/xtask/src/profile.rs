//! `make profile`: where the benchmark's instructions go, counted from QEMU's trace of each one.

use crate::bench::{Way, with_ansi, workloads};
use anyhow::{Context, Result};
use rig::{Address, Agent};
use std::collections::BTreeMap;
use std::fs;
use xtask::Build;

/// The trace takes some 80 bytes for each instruction.
const BYTES_TRACED: usize = 8192;

pub fn print(build: &Build) -> Result<()> {
    let dos = &mut with_ansi(build).start()?;
    let instance = dos.vector(0x29).0;
    let code = dos.word(Address(instance, build.resident.address("serve.enter_segment")?));
    let agent = Address(dos.segment, 0).linear();
    let mut starts = BTreeMap::from([
        (0, "DOS".to_owned()),
        (agent, String::new()),
        (0xC0000, "BIOS".to_owned()),
    ]);
    starts.insert(agent + usize::from(Agent::ROUTINES.start), "the benchmark".into());
    for symbol in build.resident.symbols().iter().filter(|symbol| !symbol.name.starts_with("..")) {
        let name = symbol.name.trim_start_matches('_').split(['@', '~']).next().unwrap_or_default();
        starts.insert(
            Address(if symbol.is_code { code } else { instance }, symbol.address).linear(),
            name.into(),
        );
    }
    // The switch has two names, by QEMU's version.
    dos.monitor("singlestep on");
    dos.monitor("one-insn-per-tb on");
    for (name, data) in workloads()? {
        let data = &data[..BYTES_TRACED.min(data.len())];
        for way in Way::ALL {
            let registers = way.prepare(dos, data);
            let trace = dos.folder().join(format!("{name}{way:?}"));
            dos.load(&way.routine());
            dos.monitor(&format!("logfile {}", trace.display()));
            dos.monitor("log exec,nochain");
            dos.run(&way.routine(), registers);
            dos.monitor("log none");

            let mut counts = Vec::from_iter(count(&fs::read_to_string(&trace)?, &starts)?);
            counts.retain(|(name, _)| !name.is_empty());
            let total: usize = counts.iter().map(|(_, count)| count).sum();
            println!(
                "\n{name} {way:?}: {:.1} instructions per byte",
                total as f64 / data.len() as f64
            );
            counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            for (function, count) in
                counts.into_iter().filter(|&(_, count)| count * 10 > data.len())
            {
                println!("{:8.1}  {function}", count as f64 / data.len() as f64);
            }
            fs::remove_file(trace)?;
        }
    }
    Ok(())
}

/// A line of the trace holds `[segment base/linear address/...]`.
fn count<'a>(trace: &str, starts: &'a BTreeMap<usize, String>) -> Result<BTreeMap<&'a str, usize>> {
    let mut counts = BTreeMap::new();
    for line in trace.lines().filter(|line| line.starts_with("Trace")) {
        let address =
            usize::from_str_radix(line.split('/').nth(1).context("an unknown kind of trace")?, 16)?;
        let (_, name) = starts.range(..=address).next_back().context("no symbol")?;
        *counts.entry(name.as_str()).or_default() += 1;
    }
    Ok(counts)
}
