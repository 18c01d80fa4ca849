//! The common choices of parts. A byte costs the more, the more of them have it.

use crate::Options;
use crate::profile;
use crate::program::Plan;
use crate::scalar::Cc;
use crate::ssa::{BlockId, Condition, Op, Program};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug)]
pub struct Install {
    pub parts: &'static [u8],
    /// The entry points that nothing calls in it.
    pub unused_entries: &'static [&'static str],
    /// What each of its bytes costs, where a byte of the program's file costs 1.
    pub weight: i32,
}

impl Install {
    /// None unless the condition asks about a part.
    pub(crate) fn answer(&self, cc: Cc) -> Option<bool> {
        match cc {
            Cc::With(part) => Some(self.parts.contains(&part)),
            Cc::Without(part) => Some(!self.parts.contains(&part)),
            _ => None,
        }
    }
}

/// Which of `Options::installs` have some code: a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Installs(pub u8);

impl Installs {
    pub const NONE: Self = Self(0);

    pub fn has(self, index: usize) -> bool {
        self.0 >> index & 1 != 0
    }

    pub fn covers(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub fn weight(self, options: Options) -> i32 {
        let having = options.installs.iter().enumerate().filter(|&(index, _)| self.has(index));
        1 + having.map(|(_, install)| install.weight).sum::<i32>()
    }

    /// What so many bytes of their code cost, as [`profile::Heat`] counts.
    pub fn cost(self, bytes: i32, options: Options) -> i32 {
        bytes * profile::BYTE * self.weight(options) / Self::heaviest(options)
    }

    pub fn heaviest(options: Options) -> i32 {
        Self(u8::MAX).weight(options)
    }
}

/// By function and block.
pub fn of_blocks(
    program: &Program,
    plan: &Plan,
    options: Options,
) -> BTreeMap<(usize, BlockId), Installs> {
    let mut found: BTreeMap<(usize, BlockId), Installs> = BTreeMap::new();
    for (index, install) in options.installs.iter().enumerate() {
        let is_entry = |id: &usize| {
            let name = program.functions[*id].name;
            plan.exported.contains(&name) && !install.unused_entries.contains(&name.as_str())
        };
        let mut pending =
            Vec::from_iter((0..program.functions.len()).filter(is_entry).map(|id| (id, 0)));
        while let Some((function, block)) = pending.pop() {
            let installs = found.entry((function, block)).or_default();
            if installs.has(index) {
                continue;
            }
            installs.0 |= 1 << index;
            for inst in &program.functions[function].blocks[block].insts {
                match inst.op {
                    Op::Call(callee) => {
                        pending.extend(program.conventions[&callee].function.map(|id| (id, 0)))
                    }
                    Op::Branch(Condition::Returned(cc), yes, no)
                        if let Some(holds) = install.answer(cc) =>
                    {
                        pending.push((function, if holds { yes } else { no }))
                    }
                    _ => pending.extend(inst.successors().into_iter().map(|next| (function, next))),
                }
            }
        }
    }
    found
}
