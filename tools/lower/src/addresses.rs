//! Locals have fixed addresses, which LLVM does not know. So a parameter through which every caller
//! passes the same local, or the same field of one, is a constant, and need not be passed.

use crate::llvm::{Function, Kind, Operand};
use crate::scalar::{Constant, Symbol};
use std::collections::BTreeMap;

/// By function and parameter. None where the callers differ, or pass no constant.
pub struct Addresses(BTreeMap<(Symbol, usize), Option<Constant>>);

pub fn of_local(function: &Function, name: Symbol) -> Symbol {
    format!("{}~local~{}", function.name, name.replace(|c: char| !c.is_alphanumeric(), ".")).into()
}

impl Addresses {
    pub fn new(callees_first: &[&Function]) -> Self {
        let mut all = Self(BTreeMap::new());
        for caller in callees_first.iter().rev() {
            for instruction in caller.blocks.iter().flat_map(|block| &block.instructions) {
                let Kind::Call(callee, arguments) = &instruction.kind else { continue };
                for (index, argument) in arguments.iter().enumerate() {
                    let passed = all.resolve(caller, &argument.operand);
                    let known = all.0.entry((*callee, index)).or_insert(passed);
                    *known = known.filter(|_| *known == passed);
                }
            }
        }
        all
    }

    pub fn of_parameter(&self, function: &Function, index: usize) -> Option<Constant> {
        self.0.get(&(function.name, index)).copied().flatten().filter(|at| at.symbol.is_some())
    }

    fn resolve(&self, function: &Function, operand: &Operand) -> Option<Constant> {
        let name = match operand {
            Operand::Constant(constant) => return Some(*constant),
            Operand::Local(name) => *name,
            _ => return None,
        };
        if let Some(index) = function.parameters.iter().position(|parameter| parameter.0 == name) {
            return self.of_parameter(function, index);
        }
        let mut instructions = function.blocks.iter().flat_map(|block| &block.instructions);
        match &instructions.find(|instruction| instruction.name == Some(name))?.kind {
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
