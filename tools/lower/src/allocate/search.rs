//! Simulated annealing over the places of all values, a layer at a time.

use super::emitter::Emitter;
use super::liveness::Step;
use super::proposal::Proposer;
use super::{Location, Placing, Problem, Worth};
use crate::installs::Installs;
use crate::profile;
use crate::scalar::Width;
use crate::ssa::Op;
use crate::x86::{ALL_REGISTERS, Arg, Inst, JUMP_CLOCKS, Mask, Reg};
use anyhow::{Context, Result};
use std::mem::{replace, take};

/// What a byte costs that every install has. It leaves room for lesser bytes, and mere preferences.
const BYTE: i32 = 64;
const PREFERENCE: i32 = BYTE / 16;
const TRIES_PER_VALUE_AND_EFFORT: usize = 25;
const FIRST_TEMPERATURE: usize = 3 * BYTE as usize;

pub fn search(problem: &Problem) -> Result<Placing> {
    let (program, functions) = (problem.program, 0..problem.program.functions.len());
    let mut placing = Placing {
        locations: vec![Location::Home; program.widths.len()],
        // For a gateway this is what its callers are promised.
        clobbers: functions.map(|id| program.convention(id).clobbers | Reg::Ax.mask()).collect(),
        first_slots: None,
    };
    for layer in 0..problem.layers.members.len() {
        anneal(problem, layer, &mut placing)?;
        relieve_gateways(problem, layer, &mut placing);
    }
    Ok(placing)
}

/// Lets each gateway that the layer calls change the registers which turn out not to be needed.
fn relieve_gateways(problem: &Problem, layer: usize, placing: &mut Placing) {
    let Problem { program, liveness, layers, .. } = problem;
    for (id, _) in program.functions.iter().enumerate().filter(|(_, it)| it.is_gateway) {
        let (mut emitter, mut needed) = (Emitter::new(problem, placing), None);
        let calls = liveness.calls_of[id].iter().map(|&call| &liveness.steps[call]);
        for call in calls.filter(|call| layers.of[call.function] == layer) {
            emitter.step(call);
            *needed.get_or_insert(0) |=
                (emitter.through | !placing.clobbers[call.function]) & !emitter.saved;
        }
        if let Some(needed) = needed {
            placing.clobbers[id] = emitter.clobbered_by(id) | ALL_REGISTERS & !needed;
        }
    }
}

fn anneal(problem: &Problem, layer: usize, placing: &mut Placing) -> Result<()> {
    let mut search = Search::new(problem, layer, placing)?;
    let tries = search.proposer.values.len() * problem.options.effort * TRIES_PER_VALUE_AND_EFFORT;
    for left in (0..tries).rev() {
        let value = search.proposer.pick();
        // Light code is as warm for its weight as heavy code is.
        let temperature =
            (FIRST_TEMPERATURE * left / tries) as i32 * search.weights[value] / search.heaviest;
        // Two dice make large steps uphill rare, without floating point that could vary by host.
        let rng = &mut search.proposer.rng;
        let allowance = rng.i32(0..=temperature) * rng.i32(0..=8) / 5;
        let change = search.proposer.propose(value).and_then(|()| search.price_proposal());
        if change.is_some_and(|change| change <= allowance) { search.keep() } else { search.undo() }
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Price {
    cost: i32,
    clobbers: Mask,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    layer: usize,
    proposer: Proposer<'a>,
    heaviest: i32,
    /// For each value: that of the heaviest step that has to do with it.
    weights: Vec<i32>,
    /// For each step.
    prices: Vec<Price>,
    /// The steps to price again, the last first.
    stale: Vec<usize>,
    out: Vec<Inst>,
    /// What the proposal under way has replaced, by step and by function.
    old_prices: Vec<(usize, Price)>,
    old_clobbers: Vec<(usize, Mask)>,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, layer: usize, placing: &'a mut Placing) -> Result<Self> {
        let heaviest = Installs::heaviest(problem.options);
        // A byte takes about four clocks.
        let with_heat = |worth: Worth| worth.weight + 4 * worth.heat.all * heaviest / profile::BYTE;
        let weight =
            |steps: &Vec<usize>| steps.iter().map(|&step| with_heat(problem.worths[step])).max();
        let spans =
            problem.layers.members[layer].iter().map(|&id| problem.liveness.spans[id].clone());
        let mut search = Self {
            problem,
            layer,
            proposer: Proposer::all_in_memory(problem, layer, placing),
            heaviest,
            weights: problem
                .liveness
                .steps_of
                .iter()
                .map(|steps| weight(steps).unwrap_or(1))
                .collect(),
            prices: vec![Price::default(); problem.liveness.steps.len()],
            stale: spans.flatten().collect(),
            out: Vec::new(),
            old_prices: Vec::new(),
            old_clobbers: Vec::new(),
        };
        search.reprice().with_context(|| {
            let step = &problem.liveness.steps[search.stale[search.stale.len() - 1]];
            format!(
                "in {}, there is no code for {}",
                problem.program.functions[step.function].name, step.inst
            )
        })?;
        search.keep();
        Ok(search)
    }

    fn keep(&mut self) {
        self.proposer.keep();
        self.old_prices.clear();
        self.old_clobbers.clear();
    }

    fn undo(&mut self) {
        self.proposer.undo();
        for (step, price) in self.old_prices.drain(..) {
            self.prices[step] = price;
        }
        for (function, clobbers) in self.old_clobbers.drain(..) {
            self.proposer.placing.clobbers[function] = clobbers;
        }
    }

    /// The change in cost.
    fn price_proposal(&mut self) -> Option<i32> {
        let Proposer { moved, placing, .. } = &self.proposer;
        let mut change = 0;
        self.stale.clear();
        for (index, &(value, old)) in moved.iter().enumerate() {
            let new = placing.locations[value];
            if new != old && moved[..index].iter().all(|earlier| earlier.0 != value) {
                let cost = |place: Location| {
                    place_cost(
                        place,
                        PREFERENCE * self.weights[value].min(self.heaviest) / self.heaviest,
                    )
                };
                change += cost(new) - cost(old);
                self.stale.extend(&self.problem.liveness.steps_of[value]);
            }
        }
        Some(change + self.reprice()?)
    }

    /// Callees' steps come first, so a change in what one clobbers reaches its callers in time.
    fn reprice(&mut self) -> Option<i32> {
        let (problem, mut change) = (self.problem, 0);
        let sort = |stale: &mut Vec<usize>| {
            stale.sort_unstable_by(|one, other| other.cmp(one));
            stale.dedup();
        };
        sort(&mut self.stale);
        while let Some(&first) = self.stale.last() {
            let function = problem.liveness.steps[first].function;
            let span = problem.liveness.spans[function].clone();
            let mut emitter = Emitter::new(problem, self.proposer.placing);
            emitter.out = take(&mut self.out);
            while let Some(&step) = self.stale.last().filter(|&&step| step < span.end) {
                let worth = problem.worths[step];
                let price =
                    price(&mut emitter, &problem.liveness.steps[step], worth, self.heaviest)?;
                self.stale.pop();
                change += price.cost - self.prices[step].cost;
                self.old_prices.push((step, replace(&mut self.prices[step], price)));
            }
            let convention = problem.program.convention(function);
            let written = self.prices[span].iter().fold(0, |all, price| all | price.clobbers);
            let clobbers =
                written | convention.clobbers | emitter.registers_of(&convention.results);
            self.out = emitter.out;
            if problem.program.functions[function].is_gateway {
                continue;
            }
            let old = replace(&mut self.proposer.placing.clobbers[function], clobbers);
            if old != clobbers {
                self.old_clobbers.push((function, old));
                let is_in_layer = |call: &&usize| {
                    problem.layers.of[problem.liveness.steps[**call].function] == self.layer
                };
                self.stale.extend(problem.liveness.calls_of[function].iter().filter(is_in_layer));
                sort(&mut self.stale);
            }
        }
        Some(change)
    }
}

/// What a place costs beyond the code: slots take stack in every install, and code that keeps to
/// the same few registers has more to share.
fn place_cost(location: Location, preference: i32) -> i32 {
    match location {
        Location::Home | Location::Reg(Reg::Al | Reg::Ax) => 0,
        Location::Slot(slot) => BYTE + PREFERENCE * i32::from(slot),
        Location::Reg(reg) => preference * (1 + (reg.word() as i32 - Reg::Ax as i32) / 2),
    }
}

fn price(emitter: &mut Emitter, step: &Step, worth: Worth, heaviest: i32) -> Option<Price> {
    emitter.step(step)?;
    let becomes_xor = |inst: &&Inst| matches!(inst, Inst::Mov(Width::Word, Arg::Reg(_), zero) if *zero == Arg::number(0));
    let bytes = Inst::total_size(&emitter.out) - emitter.out.iter().filter(becomes_xor).count();
    let needs_a_jump = step.alone_in_block && matches!(step.inst.op, Op::Jump(_)) && bytes > 0;
    let mut cost = BYTE * (bytes + usize::from(needs_a_jump)) as i32 * worth.weight / heaviest;
    if worth.heat.all != 0 {
        let clocks = emitter.out.iter().map(|inst| inst.clocks()).sum::<i32>()
            + if needs_a_jump { JUMP_CLOCKS / 2 } else { 0 };
        cost += clocks * worth.heat.all / (profile::BYTE / BYTE);
    }
    Some(Price { cost, clobbers: emitter.clobbers() & ALL_REGISTERS })
}
