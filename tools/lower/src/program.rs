//! Whole-program facts: what is reachable, and in which order to compile it.

use crate::llvm::{Function, Kind, Module};
use crate::refusal::refuse;
use crate::scalar::Symbol;
use anyhow::{Context, Result};
use std::collections::BTreeSet;

/// The section for the functions that name it, and for all code and constants that only they lead to.
pub const OVERLAY: &str = ".overlay";

/// rustc exports it, but nothing may call it.
const PANIC_HANDLER: &str = "rust_begin_unwind";

pub struct Plan<'a> {
    module: &'a Module,
    pub callees_first: Vec<&'a Function>,
    pub exported: BTreeSet<Symbol>,
}

impl<'a> Plan<'a> {
    pub fn new(module: &'a Module) -> Result<Self> {
        let entries = module
            .functions
            .iter()
            .filter(|function| function.exported && !function.name.contains(PANIC_HANDLER));
        let exported: BTreeSet<Symbol> = entries.map(|function| function.name).collect();
        let mut plan = Self { module, callees_first: vec![], exported };
        for name in plan.exported.clone() {
            plan.order(name, &mut Vec::new())?;
        }
        Ok(plan)
    }

    /// Whether the source has put this function into the overlay.
    pub fn starts_overlay(&self, name: Symbol) -> bool {
        self.function(name).is_some_and(|function| function.section == Some(OVERLAY.into()))
    }

    fn function(&self, name: Symbol) -> Option<&'a Function> {
        self.module.functions.iter().find(|function| function.name == name)
    }

    fn order(&mut self, name: Symbol, callers: &mut Vec<Symbol>) -> Result<()> {
        let done = self.callees_first.iter().any(|function| function.name == name);
        let Some(function) = self.function(name).filter(|_| !done) else { return Ok(()) };
        callers.push(name);
        for instruction in function.instructions() {
            let Kind::Call(callee, _) = instruction.kind else { continue };
            check_call(callee, callers).with_context(|| function.place_of(Some(instruction)))?;
            self.order(callee, callers)?;
        }
        callers.pop();
        self.callees_first.push(function);
        Ok(())
    }
}

pub fn is_panic(callee: &str) -> bool {
    ["panic", "_fail", "llvm.trap"].iter().any(|word| callee.contains(word))
}

fn check_call(callee: Symbol, callers: &[Symbol]) -> Result<()> {
    let name = crate::plain_name(&callee);
    if is_panic(name) {
        refuse!(
            "this may panic, by `{name}`",
            "use `get`, a `checked_` or `wrapping_` operation, or a range that the compiler can see"
        );
    } else if callers.contains(&callee) {
        refuse!("`{name}` is recursive", "write a loop");
    }
    Ok(())
}

pub fn callees(function: &Function) -> impl Iterator<Item = Symbol> {
    function.instructions().filter_map(|instruction| match instruction.kind {
        Kind::Call(callee, _) => Some(callee),
        _ => None,
    })
}
