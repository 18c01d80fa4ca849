//! Locals have fixed addresses, which LLVM does not know. So a parameter through which every caller
//! passes the same local, or the same field of one, is a constant, and need not be passed.
//!
//! With the segments apart, no pointer can reach a local or a constant. Where callers pass different
//! ones, the parameter points to a local of the callee's, which they fill before the call, and read
//! back after it.

use crate::Segments;
use crate::llvm::{Function, Kind, Module, Operand, Referent};
use crate::scalar::{Constant, Symbol};
use std::collections::{BTreeMap, BTreeSet};

const MOST_COPIED_BYTES: u16 = 32;

/// A function and the index of a parameter.
type Key = (Symbol, usize);

#[derive(Default)]
pub struct Addresses {
    /// None where the callers differ, or pass no constant.
    of_parameters: BTreeMap<Key, Option<Constant>>,
    copied: BTreeMap<Key, Referent>,
    /// The locals and constants that no pointer can reach.
    out_of_reach: BTreeSet<Symbol>,
}

pub fn of_local(function: &Function, name: Symbol) -> Symbol {
    format!("{}~local~{}", function.name, name.replace(|c: char| !c.is_alphanumeric(), ".")).into()
}

impl Addresses {
    pub fn new(module: &Module, callees_first: &[&Function], segments: Segments) -> Self {
        let (mut all, is_apart) = (Self::default(), segments == Segments::Apart);
        let constants = module.globals.iter().filter(|global| is_apart && global.constant);
        all.out_of_reach.extend(constants.map(|global| global.name));
        let mut to_copy = BTreeSet::new();
        for &function in callees_first.iter().rev() {
            for (index, parameter) in function.parameters.iter().enumerate() {
                let key = (function.name, index);
                if let Some(referent) =
                    parameter.referent.filter(|referent| referent.bytes <= MOST_COPIED_BYTES)
                    && to_copy.contains(&key)
                    && all.of_parameter(key).is_none()
                {
                    all.of_parameters
                        .insert(key, Some(Constant::address(of_local(function, parameter.name))));
                    all.copied.insert(key, referent);
                }
            }
            let locals = all.locals(function).into_iter().filter(|_| is_apart);
            all.out_of_reach.extend(locals.map(|(name, _)| name));
            for instruction in function.instructions() {
                let Kind::Call(callee, arguments) = &instruction.kind else { continue };
                for (index, argument) in arguments.iter().enumerate() {
                    let passed = all.resolve(function, &argument.operand);
                    to_copy.extend(
                        all.is_out_of_reach(function, &argument.operand)
                            .then_some((*callee, index)),
                    );
                    let known = all.of_parameters.entry((*callee, index)).or_insert(passed);
                    *known = known.filter(|_| *known == passed);
                }
            }
        }
        all
    }

    pub fn of_parameter(&self, key: Key) -> Option<Constant> {
        self.of_parameters.get(&key).copied().flatten().filter(|at| at.symbol.is_some())
    }

    /// What a call must copy for this parameter.
    pub fn copied(&self, key: Key) -> Option<Referent> {
        self.copied.get(&key).copied()
    }

    /// Each with its size.
    pub fn locals(&self, function: &Function) -> Vec<(Symbol, u16)> {
        let copies = function.parameters.iter().enumerate().filter_map(|(index, parameter)| {
            Some((parameter.name, self.copied((function.name, index))?.bytes))
        });
        let own = function.instructions().filter_map(|instruction| match instruction.kind {
            Kind::Allocate(bytes) => Some((instruction.name?, bytes)),
            _ => None,
        });
        copies.chain(own).map(|(name, bytes)| (of_local(function, name), bytes)).collect()
    }

    pub fn is_out_of_reach(&self, function: &Function, pointer: &Operand) -> bool {
        self.object(function, pointer).is_some_and(|object| self.out_of_reach.contains(&object))
    }

    /// The local or global that a pointer leads into, by whatever index.
    pub fn object(&self, function: &Function, pointer: &Operand) -> Option<Symbol> {
        match definition(function, pointer) {
            Some(Kind::Offset(base, _)) => self.object(function, base),
            _ => self.resolve(function, pointer)?.symbol,
        }
    }

    fn resolve(&self, function: &Function, operand: &Operand) -> Option<Constant> {
        let name = match operand {
            Operand::Constant(constant) => return Some(*constant),
            Operand::Local(name) => *name,
            _ => return None,
        };
        if let Some(index) = function.parameters.iter().position(|parameter| parameter.name == name)
        {
            return self.of_parameter((function.name, index));
        }
        match definition(function, operand)? {
            Kind::Allocate(_) => Some(Constant::address(of_local(function, name))),
            Kind::Offset(base, indices) => {
                indices.iter().try_fold(self.resolve(function, base)?, |at, (index, stride)| {
                    let index = self.resolve(function, &index.operand)?.as_number()?;
                    Some(at.plus(index.wrapping_mul(*stride)))
                })
            }
            _ => None,
        }
    }
}

fn definition<'a>(function: &'a Function, operand: &Operand) -> Option<&'a Kind> {
    let Operand::Local(name) = operand else { return None };
    Some(&function.instructions().find(|instruction| instruction.name == Some(*name))?.kind)
}
