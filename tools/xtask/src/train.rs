//! `make train`: counts how often the benchmark runs each block, and keeps that as the profile by
//! which the back end weighs clocks against bytes.

use crate::profile::Profiler;
use crate::workload::{self, Way, Workload};
use anyhow::Result;
use std::collections::BTreeMap;
use std::fs;
use xtask::Edition;
use xtask::toolchain::with_includes;

/// Switches, how much their workloads count, and those.
type Exercise = (&'static str, f64, Vec<Workload>);

fn exercises(edition: Edition) -> Result<Vec<Exercise>> {
    let by = |way: Way| {
        Ok::<_, anyhow::Error>(Vec::from_iter(
            workload::for_clocks()?.into_iter().filter(|workload| workload.way == way),
        ))
    };
    let art = || {
        let is_art = |workload: &Workload| workload.name.starts_with("Art");
        workload::for_clocks().map(|all| Vec::from_iter(all.into_iter().filter(is_art)))
    };
    Ok(match edition {
        // Every write reaches it by INT 29h.
        Edition::Tiny => vec![("", 2.5, by(Way::Int29)?)],
        _ => vec![
            ("", 1.0, workload::for_clocks()?),
            ("", 0.5, workload::control_characters()),
            ("SMALL", 0.5, by(Way::Int29)?),
            ("SLOW", 0.5, by(Way::Raw)?),
            ("/SB", 0.3, by(Way::Raw)?),
            ("V+ U+", 1.0, workload::sessions()?),
            ("FULL", 0.4, art()?),
        ],
    })
}

pub fn write_profile(edition: Edition) -> Result<()> {
    let (build, mut millionths) =
        (xtask::build_countable(edition)?, BTreeMap::<String, f64>::new());
    for (switches, weight, workloads) in exercises(edition)? {
        let mut profiler = Profiler::new(&build, switches)?;
        for mut workload in workloads {
            workload.data.truncate(workload.bytes_to_count());
            let counts = profiler.count(&workload)?;
            let clocks: f64 = counts.values().map(|count| count.clocks).sum();
            for (address, symbol) in &profiler.symbols {
                let runs = counts.get(address).map_or(0.0, |count| count.runs);
                *millionths.entry(symbol.name.into()).or_default() += weight * 1e6 * runs / clocks;
            }
        }
    }
    let at_labels =
        millionths.into_iter().map(|(label, share)| (label, share.round() as u32)).collect();
    let ir = edition.resident_ir()?;
    let program = xtask::resident_program(edition, &ir);
    let profile =
        lower::write_profile(&ir, &with_includes(&program.assembly)?, program.options, &at_labels)?;
    Ok(fs::write(edition.profile(), profile)?)
}
