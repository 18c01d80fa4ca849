//! Sorts functions into layers, by the parts that they are there for.
//!
//! Each layer is compiled in turn, and knows only the layers that are in memory whenever it is. So a
//! change in one part's functions leaves the code of an install without that part as it was. To
//! call into any other layer, it goes through a gateway (`ssa::gateways`).

use crate::Options;
use crate::program::{OVERLAY, Plan};
use crate::scalar::{Cc, Symbol};
use crate::ssa::{BlockId, Condition, Gateways, Op, Program};
use std::collections::{BTreeMap, BTreeSet};

/// A bit for each part, and for each entry point, that the smallest install lacks.
type PartSet = u128;
const FIRST_ENTRY_BIT: usize = 64;
/// The overlay counts as one more part.
const IN_OVERLAY: PartSet = 1 << (PartSet::BITS - 1);

/// It follows the name of the function that a gateway leads to.
const GATEWAY: &str = "~from";

/// Code is reached only if all the parts of one of these sets are in.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Needs(BTreeSet<PartSet>);

impl Needs {
    fn are_met_by(&self, parts: PartSet) -> bool {
        self.0.iter().any(|needed| needed & !parts == 0)
    }

    fn imply(&self, other: &Self) -> bool {
        self.0.iter().all(|&parts| other.are_met_by(parts))
    }

    /// False if that adds nothing.
    fn allow(&mut self, parts: PartSet) -> bool {
        let is_new = !self.are_met_by(parts);
        if is_new {
            self.0.retain(|known| parts & !known != 0);
            self.0.insert(parts);
        }
        is_new
    }
}

/// A layer comes after all that are in memory whenever it is.
pub struct Layers {
    needs: Vec<Needs>,
    /// Each function's layer.
    pub of: Vec<usize>,
    /// Each layer's functions: callees first, and otherwise by name, so that no other layer has a say.
    pub members: Vec<Vec<usize>>,
}

impl Layers {
    pub fn new(program: &Program, plan: &Plan, options: Options) -> Self {
        let of_functions = needs_of_functions(program, plan, options);
        let distinct = BTreeSet::from_iter(&of_functions);
        let mut needs = Vec::from_iter(distinct.iter().copied().cloned());
        needs.sort_by_key(|own| distinct.iter().filter(|other| own.imply(other)).count());
        let position = |own: &Needs| needs.iter().take_while(|&other| other != own).count();
        let of = of_functions.iter().map(position).collect();
        let mut layers = Self { members: vec![Vec::new(); needs.len()], needs, of };
        let mut by_name = Vec::from_iter(0..program.functions.len());
        by_name.sort_by_key(|&function| program.functions[function].name);
        for function in by_name {
            layers.enlist(program, function);
        }
        layers
    }

    fn enlist(&mut self, program: &Program, function: usize) {
        let layer = self.of[function];
        if !self.members[layer].contains(&function) {
            for callee in program.callees(function) {
                if self.of[callee] == layer {
                    self.enlist(program, callee);
                }
            }
            self.members[layer].push(function);
        }
    }

    /// One for each function that a layer calls but must not know.
    pub fn gateways(&self, program: &Program) -> Gateways {
        let name = |function: usize| program.functions[function].name;
        let mut gateways = Gateways::new();
        for (caller, &layer) in self.of.iter().enumerate() {
            let is_known = |callee: usize| self.needs[layer].imply(&self.needs[self.of[callee]]);
            for callee in program.callees(caller).filter(|&callee| !is_known(callee)) {
                let gateway = format!("{}{GATEWAY}{}", name(callee), self.section(program, layer));
                gateways.entry(name(callee)).or_default().insert(name(caller), gateway.into());
            }
        }
        gateways
    }

    pub fn section(&self, program: &Program, layer: usize) -> Symbol {
        if self.needs[layer].0.contains(&IN_OVERLAY) {
            return OVERLAY.into();
        }
        let last = self.members[layer].last().filter(|_| layer != 0);
        last.map_or(".text".into(), |&last| {
            format!(".text.{}", program.functions[last].name).into()
        })
    }
}

fn needs_of_functions(program: &Program, plan: &Plan, options: Options) -> Vec<Needs> {
    let (core_parts, unused) = options
        .installs
        .first()
        .map_or((&[][..], &[][..]), |core| (core.parts, core.unused_entries));
    let mut pending: Vec<(usize, BlockId, PartSet)> = Vec::new();
    for (id, function) in program.functions.iter().enumerate() {
        let index = unused.iter().position(|&entry| entry == function.name.as_str());
        let parts = index.map_or(0, |index| 1 << (FIRST_ENTRY_BIT + index));
        pending.extend(plan.exported.contains(&function.name).then_some((id, 0, parts)));
    }
    let mut of_blocks: BTreeMap<(usize, BlockId), Needs> = BTreeMap::new();
    while let Some((function, block, parts)) = pending.pop() {
        if !of_blocks.entry((function, block)).or_default().allow(parts) {
            continue;
        }
        for inst in &program.functions[function].blocks[block].insts {
            match inst.op {
                Op::Call(callee) => {
                    let parts = if plan.starts_overlay(behind_gateway(callee)) {
                        parts | IN_OVERLAY
                    } else {
                        parts
                    };
                    pending.extend(program.conventions[&callee].function.map(|id| (id, 0, parts)))
                }
                Op::Branch(Condition::Returned(Cc::With(part)), with, without)
                | Op::Branch(Condition::Returned(Cc::Without(part)), without, with)
                    if !core_parts.contains(&part) =>
                {
                    pending
                        .extend([(function, with, parts | 1 << part), (function, without, parts)])
                }
                _ => pending.extend(inst.successors().into_iter().map(|to| (function, to, parts))),
            }
        }
    }
    (0..program.functions.len()).map(|id| of_blocks.remove(&(id, 0)).unwrap_or_default()).collect()
}

/// The function that a call leads to in the end.
fn behind_gateway(callee: Symbol) -> Symbol {
    callee.split_once(GATEWAY).map_or(callee, |(function, _)| function.into())
}
