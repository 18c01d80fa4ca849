//! Simulated annealing over the places of all values.

use super::emitter::Emitter;
use super::liveness::Step;
use super::proposal::Proposer;
use super::{Location, Placing, Problem};
use crate::scalar::Width;
use crate::ssa::Op;
use crate::x86::{ALL_REGISTERS, Arg, Inst, Mask, Reg};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::mem::replace;

/// Costs are in sixteenths of a byte, which leaves room for mere preferences.
const BYTE: i32 = 16;
/// In hot code.
const CLOCK: i32 = 4;
const TRIES_PER_VALUE_AND_EFFORT: usize = 25;
const FIRST_TEMPERATURE: i32 = 3 * BYTE;

pub fn search(problem: &Problem) -> Result<Placing> {
    let mut search = Search::new(problem).context("an instruction has no code")?;
    let tries = search.proposer.values.len() * problem.options.effort * TRIES_PER_VALUE_AND_EFFORT;
    for left in (0..tries).rev() {
        let temperature = (FIRST_TEMPERATURE as usize * left / tries) as i32;
        // Two dice make large steps uphill rare, without floating point that could vary by host.
        let rng = &mut search.proposer.rng;
        let allowance = rng.i32(0..=temperature) * rng.i32(0..=8) / 5;
        let change = search.proposer.propose().and_then(|()| search.price_proposal());
        if change.is_some_and(|change| change <= allowance) { search.keep() } else { search.undo() }
    }
    Ok(search.proposer.placing)
}

#[derive(Clone, Copy, Default)]
struct Price {
    cost: i32,
    clobbers: Mask,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    proposer: Proposer<'a>,
    /// For each step.
    prices: Vec<Price>,
    /// What the proposal under way has replaced, by step and by function.
    old_prices: Vec<(usize, Price)>,
    old_clobbers: Vec<(usize, Mask)>,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem) -> Option<Self> {
        let prices = vec![Price::default(); problem.liveness.steps.len()];
        let proposer = Proposer::all_in_memory(problem)?;
        let mut search =
            Self { problem, proposer, prices, old_prices: vec![], old_clobbers: vec![] };
        search.reprice((0..search.prices.len()).collect())?;
        search.keep();
        Some(search)
    }

    fn keep(&mut self) {
        self.proposer.moved.clear();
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
        for (index, &(value, old)) in moved.iter().enumerate() {
            if moved[..index].iter().all(|earlier| earlier.0 != value) {
                change += place_cost(placing.locations[value]) - place_cost(old);
            }
        }
        let steps = moved.iter().flat_map(|moved| &self.problem.liveness.steps_of[moved.0]);
        Some(change + self.reprice(steps.copied().collect())?)
    }

    /// Callees' steps come first, so a change in what one clobbers reaches its callers in time.
    fn reprice(&mut self, mut stale: BTreeSet<usize>) -> Option<i32> {
        let (problem, mut change) = (self.problem, 0);
        while let Some(&first) = stale.first() {
            let function = problem.liveness.steps[first].function;
            let span = problem.liveness.spans[function].clone();
            let mut emitter = Emitter::new(problem, &self.proposer.placing);
            let later = stale.split_off(&span.end);
            for step in replace(&mut stale, later) {
                let price =
                    price(&mut emitter, &problem.liveness.steps[step], problem.is_rare[step])?;
                change += price.cost - self.prices[step].cost;
                self.old_prices.push((step, replace(&mut self.prices[step], price)));
            }
            let convention = problem.program.convention(function);
            let written = self.prices[span].iter().fold(0, |all, price| all | price.clobbers);
            let clobbers =
                written | convention.clobbers | emitter.registers_of(&convention.results);
            let old = replace(&mut self.proposer.placing.clobbers[function], clobbers);
            if old != clobbers {
                self.old_clobbers.push((function, old));
                stale.extend(&problem.liveness.calls_of[function]);
            }
        }
        Some(change)
    }
}

/// What a place costs beyond the code: slots take room, and code that keeps to the same few
/// registers has more to share.
fn place_cost(location: Location) -> i32 {
    match location {
        Location::Home | Location::Reg(Reg::Al | Reg::Ax) => 0,
        Location::Slot(slot) => BYTE + i32::from(slot),
        Location::Reg(reg) => 1 + (reg.word() as i32 - Reg::Ax as i32) / 2,
    }
}

fn price(emitter: &mut Emitter, step: &Step, is_rare: bool) -> Option<Price> {
    emitter.step(step)?;
    let becomes_xor = |inst: &&Inst| matches!(inst, Inst::Mov(Width::Word, Arg::Reg(_), zero) if *zero == Arg::number(0));
    let bytes = Inst::total_size(&emitter.out) - emitter.out.iter().filter(becomes_xor).count();
    let needs_a_jump = step.alone_in_block && matches!(step.inst.op, Op::Jump(_)) && bytes > 0;
    let mut cost = BYTE * (bytes + usize::from(needs_a_jump)) as i32;
    if is_rare {
        cost /= 2;
    } else if emitter.problem.is_hot[step.function] {
        cost += emitter.out.iter().map(|inst| CLOCK * inst.rough_clocks()).sum::<i32>();
    }
    Some(Price { cost, clobbers: emitter.clobbers() & ALL_REGISTERS })
}
