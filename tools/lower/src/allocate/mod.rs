//! Register allocation and instruction selection, done together.
//!
//! `emit` can write any SSA instruction for (almost) any placing of its values, so the length of
//! the code is a function of the placing. `search` looks for the shortest, over a whole layer
//! at once: wherever a function's parameters and results end up is its calling convention.

mod arithmetic;
mod check;
mod emit;
mod emitter;
mod liveness;
mod moves;
mod proposal;
mod search;
mod write;

use crate::Options;
use crate::data::Data;
use crate::installs::{self, Installs};
use crate::layers::Layers;
use crate::profile::{self, Heat};
use crate::program::Plan;
use crate::ssa::Program;
use crate::stages::Stages;
use crate::x86::{Mask, Reg, Section};
use anyhow::Result;
use liveness::{Liveness, Step};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Location {
    Reg(Reg),
    /// Counted from its function's first.
    Slot(u16),
    /// In the variable that it was loaded from, which does not change while it lives.
    Home,
}

/// What a step's bytes and clocks count for.
#[derive(Clone, Copy)]
struct Worth {
    installs: Installs,
    weight: i32,
    heat: Heat,
}

/// What stays the same throughout the search.
struct Problem<'a> {
    program: &'a Program,
    data: &'a Data<'a>,
    liveness: Liveness<'a>,
    layers: Layers,
    /// For each value: the layer whose search places it.
    placed_by: Vec<usize>,
    /// For each step.
    worths: Vec<Worth>,
    options: Options,
}

#[derive(Clone)]
struct Placing {
    /// For each value.
    locations: Vec<Location>,
    /// For each function: the registers that it does not preserve.
    clobbers: Vec<Mask>,
    /// For each function, once the search is over. Its slots lie beyond those of its callees.
    first_slots: Option<Vec<u16>>,
}

pub fn allocate(
    program: &Program,
    plan: &Plan,
    data: &mut Data,
    options: Options,
    stages: &mut Stages,
) -> Result<Vec<Section>> {
    let problem = Problem::new(program, plan, data, options);
    let mut placing = search::search(&problem)?;
    let slots = pack_slots(program, &mut placing);
    check::check(&problem, &placing)?;
    let sections = write::sections(&problem, &placing, plan, stages)?;
    data.slots = slots;
    Ok(sections)
}

impl<'a> Problem<'a> {
    fn new(program: &'a Program, plan: &Plan, data: &'a Data, options: Options) -> Self {
        let (layers, mut liveness) = (Layers::new(program, plan, options), Liveness::new(program));
        let installs = installs::of_blocks(program, plan, options);
        let mut heats = Vec::from_iter(
            program.functions.iter().map(|function| profile::heats(function, options)),
        );
        let mut placed_by = Vec::from_iter(program.owners.iter().map(|&owner| layers.of[owner]));
        for (id, _) in program.functions.iter().enumerate().filter(|(_, it)| it.is_gateway) {
            let calls = || liveness.calls_of[id].iter().map(|&call| &liveness.steps[call]);
            let all = calls().map(|call| heats[call.function][call.block].all).sum();
            heats[id].fill(Heat { all, yes: 0 });
            // All of a gateway's callers are in one layer.
            if let Some(call) = calls().next() {
                let layer = layers.of[call.function];
                program.convention(id).values().for_each(|value| placed_by[value] = layer);
            }
        }
        liveness.hide_later_layers(program, &layers, &placed_by);
        let worth = |step: &Step| {
            let installs = installs.get(&(step.function, step.block)).copied().unwrap_or_default();
            Worth {
                installs,
                weight: installs.weight(options),
                heat: heats[step.function][step.block],
            }
        };
        let worths = liveness.steps.iter().map(worth).collect();
        Self { program, data, liveness, layers, placed_by, worths, options }
    }
}

/// Lets functions that are never active together share slots. Gives how many there are.
fn pack_slots(program: &Program, placing: &mut Placing) -> u16 {
    let mut ends = vec![0; program.functions.len()];
    for (location, &owner) in placing.locations.iter().zip(&program.owners) {
        if let Location::Slot(slot) = location {
            ends[owner] = ends[owner].max(slot + 1);
        }
    }
    for id in 0..program.functions.len() {
        let first = program.callees(id).map(|callee| ends[callee]).max().unwrap_or(0);
        placing.first_slots.get_or_insert_default().push(first);
        ends[id] += first;
    }
    ends.into_iter().max().unwrap_or(0)
}
