//! Register allocation and instruction selection, done together.
//!
//! `emit` can write any SSA instruction for (almost) any placing of its values, so the length of
//! the code is a function of the placing. `search` looks for the shortest, over the whole program
//! at once: wherever a function's parameters and results end up is its calling convention.

mod arithmetic;
mod check;
mod emit;
mod emitter;
mod liveness;
mod moves;
mod proposal;
mod search;

use crate::Options;
use crate::data::Data;
use crate::installs::{self, Installs};
use crate::profile::{self, Heat};
use crate::program::Plan;
use crate::scalar::Symbol;
use crate::shrink;
use crate::ssa::{BlockId, Op, Program};
use crate::stages::Stages;
use crate::x86::{ALL_REGISTERS, Block, End, FLAGS, Mask, Reg};
use anyhow::{Context, Result};
use emitter::Emitter;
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
    groups: Vec<Symbol>,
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
) -> Result<Vec<Block>> {
    let problem = Problem::new(program, plan, data, options);
    let mut placing = search::search(&problem)?;
    let slots = pack_slots(program, &mut placing);
    check::check(&problem, &placing)?;
    let blocks = write_program(&problem, &placing, plan, stages)?;
    data.slots = slots;
    Ok(blocks)
}

impl<'a> Problem<'a> {
    fn new(program: &'a Program, plan: &Plan, data: &'a Data, options: Options) -> Self {
        let (groups, liveness) =
            (crate::groups::assign(program, plan, options), Liveness::new(program));
        let installs = installs::of_blocks(program, plan, options);
        let heats = Vec::from_iter(
            program.functions.iter().map(|function| profile::heats(function, options)),
        );
        let worth = |step: &Step| {
            let installs = installs.get(&(step.function, step.block)).copied().unwrap_or_default();
            Worth {
                installs,
                weight: installs.weight(options),
                heat: heats[step.function][step.block],
            }
        };
        let worths = liveness.steps.iter().map(worth).collect();
        Self { program, data, liveness, groups, worths, options }
    }
}

fn write_program(
    problem: &Problem,
    placing: &Placing,
    plan: &Plan,
    stages: &mut Stages,
) -> Result<Vec<Block>> {
    let mut written: Vec<Vec<Block>> = Vec::new();
    for function in 0..problem.program.functions.len() {
        let (mut blocks, live_at_return) = write_function(problem, placing, function)?;
        stages.note_blocks("allocate", &blocks);
        if problem.options.is_countable {
            profile::make_countable(&mut blocks);
        } else {
            shrink::polish(&mut blocks, live_at_return);
            let sole = sole_callees(problem, plan, function);
            let mut taken = 0;
            while shrink::inline::take_in_a_callee(
                &mut blocks,
                &mut written,
                &sole,
                taken,
                problem.options,
            ) {
                taken += 1;
            }
            if taken > 0 {
                shrink::polish(&mut blocks, live_at_return);
            }
        }
        written.push(blocks);
    }
    Ok(written.concat())
}

/// Those that are called from one place, which is in `caller`.
fn sole_callees(problem: &Problem, plan: &Plan, caller: usize) -> Vec<usize> {
    let Liveness { calls_of, steps, .. } = &problem.liveness;
    let is_sole = |&callee: &usize| {
        matches!(calls_of[callee][..], [call] if steps[call].function == caller)
            && !plan.exported.contains(&problem.program.functions[callee].name)
    };
    (0..caller).filter(is_sole).collect()
}

/// Lets functions that are never active together share slots. Gives how many there are.
fn pack_slots(program: &Program, placing: &mut Placing) -> u16 {
    let mut ends = vec![0; program.functions.len()];
    for (location, &owner) in placing.locations.iter().zip(&program.owners) {
        if let Location::Slot(slot) = location {
            ends[owner] = ends[owner].max(slot + 1);
        }
    }
    for (id, function) in program.functions.iter().enumerate() {
        let callees = function.insts().filter_map(|inst| match inst.op {
            Op::Call(callee) => program.conventions[&callee].function,
            _ => None,
        });
        let first = callees.map(|callee| ends[callee]).max().unwrap_or(0);
        placing.first_slots.get_or_insert_default().push(first);
        ends[id] += first;
    }
    ends.into_iter().max().unwrap_or(0)
}

/// Also gives what is live when it returns.
fn write_function(
    problem: &Problem,
    placing: &Placing,
    function: usize,
) -> Result<(Vec<Block>, Mask)> {
    let section = problem.groups[function];
    let label = |id: BlockId| problem.program.functions[function].label(id);
    let mut emitter = Emitter::new(problem, placing);
    let (mut blocks, mut insts) = (Vec::new(), Vec::new());
    for index in problem.liveness.spans[function].clone() {
        let (step, worth) = (&problem.liveness.steps[index], problem.worths[index]);
        emitter.step(step).context("the search left an instruction without code")?;
        insts.extend(&emitter.out);
        let end = match &step.inst.op {
            Op::Jump(target) => End::Jump(label(*target)),
            Op::Branch(_, yes, no) => End::Branch(emitter.cc, label(*yes), label(*no)),
            Op::Return(_) => End::Return,
            Op::Unreachable => End::Unreachable,
            _ => continue,
        };
        let (label, insts) = (label(blocks.len()), std::mem::take(&mut insts));
        blocks.push(Block {
            label,
            section,
            heat: worth.heat,
            installs: worth.installs,
            insts,
            end,
        });
    }
    let convention = problem.program.convention(function);
    let results = emitter.registers_of(&convention.results) | convention.flag.map_or(0, |_| FLAGS);
    Ok((blocks, results | ALL_REGISTERS & !placing.clobbers[function]))
}
