//! Whole-program facts: what is reachable, in which order to compile it, and where it goes.
//!
//! `#[link_section = ".part.NAME"]` makes a function an entry to a part that can be left out.
//! Whatever only that part reaches goes with it. `".hot"` asks for speed before size.

use crate::llvm::{Datum, Function, Kind, Module};
use crate::scalar::Symbol;
use anyhow::{Result, ensure};
use std::collections::{BTreeMap, BTreeSet};

pub const CORE: &str = ".text";
/// rustc exports it, but nothing may call it.
const PANIC_HANDLER: &str = "rust_begin_unwind";

pub struct Plan<'a> {
    module: &'a Module,
    pub callees_first: Vec<&'a Function>,
    pub exported: BTreeSet<Symbol>,
    sections: BTreeMap<Symbol, Symbol>,
}

impl<'a> Plan<'a> {
    pub fn new(module: &'a Module) -> Result<Self> {
        let entries = module
            .functions
            .iter()
            .filter(|function| function.exported && !function.name.contains(PANIC_HANDLER));
        let exported: BTreeSet<Symbol> = entries.map(|function| function.name).collect();
        let mut plan = Self { module, callees_first: vec![], exported, sections: BTreeMap::new() };
        let globals = module.globals.iter().filter(|global| global.exported);
        for name in plan.exported.clone().into_iter().chain(globals.map(|global| global.name)) {
            plan.order(name, &mut Vec::new())?;
            plan.place(name, CORE.into());
        }
        Ok(plan)
    }

    fn function(&self, name: Symbol) -> Option<&'a Function> {
        self.module.functions.iter().find(|function| function.name == name)
    }

    /// None for what nothing reaches.
    pub fn section(&self, name: Symbol) -> Option<Symbol> {
        self.sections.get(&name).copied()
    }

    pub fn is_hot(&self, name: Symbol) -> bool {
        self.function(name).and_then(|function| function.section) == Some(".hot".into())
    }

    fn order(&mut self, name: Symbol, callers: &mut Vec<Symbol>) -> Result<()> {
        ensure!(!name.contains("panic"), "a panic path is left: {callers:?} calls {name}");
        ensure!(!callers.contains(&name), "recursion: {callers:?} calls {name}");
        let done = self.callees_first.iter().any(|function| function.name == name);
        let Some(function) = self.function(name).filter(|_| !done) else { return Ok(()) };
        callers.push(name);
        for callee in callees(function) {
            self.order(callee, callers)?;
        }
        callers.pop();
        self.callees_first.push(function);
        Ok(())
    }

    fn place(&mut self, name: Symbol, user: Symbol) {
        let function = self.function(name);
        let part = function.and_then(|f| f.section).filter(|s| s.starts_with(".part."));
        let shared = self.section(name).is_some_and(|section| section != user);
        let section = part.unwrap_or(if shared { CORE.into() } else { user });
        if self.sections.insert(name, section) == Some(section) {
            return;
        }
        let mut references = function.map_or(Vec::new(), |function| function.references.clone());
        for global in self.module.globals.iter().filter(|global| global.name == name) {
            references.extend(global.contents.iter().filter_map(|datum| match datum {
                Datum::Word(word) => word.symbol,
                Datum::Byte(_) => None,
            }));
        }
        for reference in references {
            self.place(reference, section);
        }
    }
}

fn callees(function: &Function) -> impl Iterator<Item = Symbol> {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    instructions.filter_map(|instruction| match instruction.kind {
        Kind::Call(callee, _) => Some(callee),
        _ => None,
    })
}
