//! Where variables, spill slots and constants lie.
//!
//! DI is 0, so each of the first 128 bytes of the data segment is a byte cheaper to reach. The
//! variables in section `.near` go there. Spill slots lie on the stack, below BP; the variable
//! named `FRAME` is what lies above it.

use crate::Segments;
use crate::llvm::{Function, Global, Module};
use crate::program::callees;
use crate::scalar::{Constant, Segment, Symbol};
use anyhow::{Result, ensure};
use std::ops::Range;
use ustr::UstrMap;

pub const SLOTS: &str = "spill_slots";
pub const FRAME: &str = "FRAME";
pub const NEAR_BYTES: u16 = 128;

/// One whose address is taken. Functions that are never active together share the room.
pub struct Local {
    pub name: Symbol,
    pub room: Range<u16>,
}

pub struct Data<'a> {
    pub near: Vec<&'a Global>,
    pub far: Vec<&'a Global>,
    pub constants: Vec<&'a Global>,
    /// Constants in section `.equ`: numbers that Rust hands to the assembly.
    pub equates: Vec<&'a Global>,
    pub locals: Vec<Local>,
    /// For each function so far: where its locals, which lie above those of its callees, end.
    local_ends: UstrMap<u16>,
    next_local: u16,
    pub slots: u16,
    slots_symbol: Symbol,
    segments: Segments,
}

impl<'a> Data<'a> {
    pub fn new(module: &'a Module, segments: Segments) -> Self {
        let (constants, variables): (Vec<_>, Vec<_>) =
            module.globals.iter().partition(|global| global.constant);
        let (equates, constants) =
            constants.into_iter().partition(|global| global.section == Some(".equ".into()));
        let (near, far) =
            variables.into_iter().partition(|global| global.section == Some(".near".into()));
        let slots_symbol = SLOTS.into();
        Self {
            near,
            far,
            constants,
            equates,
            locals: vec![],
            local_ends: UstrMap::default(),
            next_local: 0,
            slots: 0,
            slots_symbol,
            segments,
        }
    }

    pub fn is_near(&self, address: Constant) -> bool {
        self.near.iter().any(|global| Some(global.name) == address.symbol)
    }

    pub fn slot(&self, index: u16) -> Constant {
        Constant::address(self.slots_symbol).plus(2 * index)
    }

    pub fn segment_of(&self, address: Constant) -> Segment {
        let is_constant = self.constants.iter().any(|global| Some(global.name) == address.symbol);
        match address.symbol {
            Some(symbol) if symbol == FRAME => Segment::Frame,
            _ if is_constant && self.segments == Segments::Apart => Segment::Code,
            _ => Segment::Data,
        }
    }

    /// Gives `translate` the room for a function's locals. Its callees must have had theirs.
    pub fn with_locals_of<T>(
        &mut self,
        function: &Function,
        translate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let ends = callees(function).filter_map(|callee| self.local_ends.get(&callee).copied());
        self.next_local = ends.max().unwrap_or(0);
        let translated = translate(self);
        self.local_ends.insert(function.name, self.next_local);
        translated
    }

    pub fn new_local(&mut self, symbol: Symbol, size: u16) -> Result<Constant> {
        ensure!(
            self.segments == Segments::One,
            "a local has its address taken, which is not re-entrant"
        );
        let start = self.next_local;
        self.next_local += size;
        self.locals.push(Local { name: symbol, room: start..self.next_local });
        Ok(Constant::address(symbol))
    }
}
