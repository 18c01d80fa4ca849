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
    let (core_parts, unused_entries) = options
        .installs
        .first()
        .map_or((&[][..], &[][..]), |core| (core.parts, core.unused_entries));
    let mut pending: VecDeque<(usize, BlockId, Symbol)> = VecDeque::new();
    let entries = program
        .functions
        .iter()
        .enumerate()
        .filter(|(_, function)| plan.exported.contains(&function.name));
    for (id, function) in entries {
        match unused_entries.contains(&function.name.as_str()) {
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
                    if section == CORE && !core_parts.contains(&part) =>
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
