//! Sorts functions into sections: the core, and one for each optional part.
//!
//! What is really left out is decided byte by byte when the program is linked. The sections only
//! keep together what will stay together, so that its jumps are short.

use crate::Options;
use crate::program::Plan;
use crate::scalar::{Cc, Symbol};
use crate::ssa::{BlockId, Condition, Op, Program};
use std::collections::{BTreeSet, VecDeque};

pub const CORE: &str = ".text";

/// Gives each function's section: that of the first way to it, with those in the core tried first.
pub fn assign(program: &Program, plan: &Plan, options: Options) -> Vec<Symbol> {
    let mut sections = vec![None; program.functions.len()];
    let mut pending: VecDeque<(usize, BlockId, Symbol)> = VecDeque::new();
    let entries = program
        .functions
        .iter()
        .enumerate()
        .filter(|(_, function)| plan.exported.contains(&function.name));
    for (id, function) in entries {
        match options.optional_entries.contains(&function.name.as_str()) {
            true => pending.push_back((id, 0, format!("{CORE}.{}", function.name).into())),
            false => pending.push_front((id, 0, CORE.into())),
        }
    }
    let mut seen = BTreeSet::new();
    while let Some((function, block, section)) = pending.pop_front() {
        if !seen.insert((function, block)) {
            continue;
        }
        sections[function].get_or_insert(section);
        for inst in &program.functions[function].blocks[block].insts {
            match inst.op {
                Op::Call(callee) => {
                    if let Some(callee) = program.conventions[&callee].function {
                        pending.push_front((callee, 0, section));
                    }
                }
                Op::Branch(Condition::Returned(Cc::With(part)), with, without)
                | Op::Branch(Condition::Returned(Cc::Without(part)), without, with)
                    if section == CORE && !options.usual_parts.contains(&part) =>
                {
                    pending.push_front((function, without, section));
                    pending.push_back((function, with, format!("{CORE}.part{part}").into()));
                }
                _ => inst
                    .successors()
                    .into_iter()
                    .for_each(|next| pending.push_front((function, next, section))),
            }
        }
    }
    sections.into_iter().map(|section| section.unwrap_or(CORE.into())).collect()
}

/// The blocks, by function and number, that a program without its rare parts has.
pub fn everyday_blocks(
    program: &Program,
    plan: &Plan,
    options: Options,
) -> BTreeSet<(usize, BlockId)> {
    let is_entry = |id: &usize| {
        let name = program.functions[*id].name;
        plan.exported.contains(&name) && !options.rare_entries.contains(&name.as_str())
    };
    let mut pending =
        Vec::from_iter((0..program.functions.len()).filter(is_entry).map(|id| (id, 0)));
    let mut seen = BTreeSet::new();
    while let Some((function, block)) = pending.pop() {
        if !seen.insert((function, block)) {
            continue;
        }
        for inst in &program.functions[function].blocks[block].insts {
            match inst.op {
                Op::Call(callee) => {
                    pending.extend(program.conventions[&callee].function.map(|id| (id, 0)))
                }
                Op::Branch(Condition::Returned(Cc::With(part)), _, without)
                | Op::Branch(Condition::Returned(Cc::Without(part)), without, _)
                    if options.rare_parts.contains(&part) =>
                {
                    pending.push((function, without))
                }
                _ => pending.extend(inst.successors().into_iter().map(|next| (function, next))),
            }
        }
    }
    seen
}
