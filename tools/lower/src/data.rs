//! Where variables, spill slots and constants lie.
//!
//! DI is 0, so each of the first 128 bytes of the data segment is a byte cheaper to reach. The
//! variables in section `.near` go there. Spill slots lie on the stack, below BP; the variable
//! named `FRAME` is what lies above it.

use crate::Segments;
use crate::llvm::{Global, Module};
use crate::scalar::{Constant, Segment, Symbol};
use anyhow::{Result, ensure};

pub const SLOTS: &str = "spill_slots";
pub const FRAME: &str = "FRAME";
pub const NEAR_BYTES: u16 = 128;

pub struct Data<'a> {
    pub near: Vec<&'a Global>,
    pub far: Vec<&'a Global>,
    pub constants: Vec<&'a Global>,
    /// Constants in section `.equ`: numbers that Rust hands to the assembly.
    pub equates: Vec<&'a Global>,
    /// Locals whose address is taken, with their sizes.
    pub locals: Vec<(Symbol, u16)>,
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
        Self { near, far, constants, equates, locals: vec![], slots: 0, slots_symbol, segments }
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

    pub fn new_local(&mut self, size: u16) -> Result<Constant> {
        ensure!(
            self.segments == Segments::One,
            "a local has its address taken, which is not re-entrant"
        );
        let symbol = format!("local@{}", self.locals.len()).into();
        self.locals.push((symbol, size));
        Ok(Constant::address(symbol))
    }
}
