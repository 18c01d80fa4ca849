//! Register allocation and instruction selection, done together.
//!
//! `emit` can write any SSA instruction for (almost) any placing of its values, so the length of
//! the code is a function of the placing. `search` looks for the shortest. Callees go first, and
//! wherever a function's parameters end up is its calling convention.

mod arithmetic;
mod emit;
mod liveness;
mod moves;
mod search;

use crate::Options;
use crate::data::Data;
use crate::program::Plan;
use crate::routines::{Convention, Conventions};
use crate::scalar::{Symbol, Width};
use crate::shrink;
use crate::ssa::{BlockId, Condition, Function, Op, Stores};
use crate::x86::{ALL_REGISTERS, Block, ES, End, Mask, Reg};
use anyhow::{Context, Result, ensure};
use emit::Emitter;
use liveness::Liveness;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Location {
    Reg(Reg),
    Slot(u16),
    /// In the variable that it was loaded from, which does not change while it lives.
    Home,
}

/// What stays the same throughout the search.
struct Problem<'a> {
    function: &'a Function,
    callees: &'a Conventions,
    data: &'a Data<'a>,
    liveness: Liveness<'a>,
    results: Vec<Reg>,
    first_slot: u16,
    hot: bool,
    call_sites: usize,
    options: Options,
}

pub fn allocate(
    function: &Function,
    callees: &Conventions,
    plan: &Plan,
    data: &mut Data,
    options: Options,
) -> Result<(Vec<Block>, Convention)> {
    let parameters = &function.blocks[0].parameters;
    ensure!(
        parameters.is_empty() || !plan.exported.contains(&function.name),
        "an entry point has parameters"
    );
    let callee_slots = function.insts().filter_map(|inst| match inst.op {
        Op::Call(callee) => Some(callees[&callee].slots),
        _ => None,
    });
    let problem = Problem {
        function,
        callees,
        data,
        liveness: Liveness::new(function, callees),
        results: result_registers(&function.results)?,
        first_slot: callee_slots.max().unwrap_or(0),
        hot: plan.is_hot(function.name),
        call_sites: plan.call_sites(function.name),
        options,
    };
    let locations = search::search(&problem)?;
    let mut emitter = Emitter::new(&problem, &locations);
    let (mut blocks, clobbers) = write_blocks(&problem, &mut emitter, plan)?;
    let results: Mask = problem.results.iter().map(|reg| reg.mask()).sum();
    shrink::polish(&mut blocks, results | ALL_REGISTERS & !clobbers);

    let slots = locations.iter().filter_map(|location| match location {
        Location::Slot(slot) => Some(slot + 1),
        _ => None,
    });
    let convention = Convention {
        parameters: parameters
            .iter()
            .map(|&value| Some((function.widths[value], emitter.destination(value)?)))
            .collect(),
        segment_argument: None,
        results: problem.results.clone(),
        clobbers: clobbers | results,
        stores: Stores::of(function, callees),
        slots: problem.first_slot + slots.max().unwrap_or(0),
    };
    data.slots = data.slots.max(convention.slots);
    Ok((blocks, convention))
}

fn result_registers(widths: &[Width]) -> Result<Vec<Reg>> {
    let mut taken = 0;
    let mut next = |width: &Width| {
        let reg = *Reg::all(*width).iter().find(|reg| reg.mask() & taken == 0)?;
        taken |= reg.mask();
        Some(reg)
    };
    widths.iter().map(|width| next(width).context("too many results")).collect()
}

/// The function's code, and the registers that it does not preserve.
fn write_blocks(
    problem: &Problem,
    emitter: &mut Emitter,
    plan: &Plan,
) -> Result<(Vec<Block>, Mask)> {
    let name = problem.function.name;
    let section = plan.section(name).context("nothing reaches it")?;
    let label = |id: BlockId| if id == 0 { name } else { Symbol::from(&format!("{name}~{id}")) };
    let (mut blocks, mut insts, mut clobbers) = (Vec::new(), Vec::new(), 0);
    for step in &problem.liveness.steps {
        emitter.step(step).context("the search left an instruction without code")?;
        insts.extend(&emitter.out);
        clobbers |= emitter.clobbers();
        let end = match &step.inst.op {
            Op::Jump(target) => End::Jump(label(*target)),
            Op::Branch(Condition::Is(_), yes, no) => {
                End::Branch(emitter.cc, label(*yes), label(*no))
            }
            Op::Return => End::Return,
            Op::Unreachable => End::Unreachable,
            _ => continue,
        };
        let (label, insts) = (label(blocks.len()), std::mem::take(&mut insts));
        blocks.push(Block { label, section, hot: problem.hot, insts, end });
    }
    Ok((blocks, clobbers & (ALL_REGISTERS | ES)))
}
