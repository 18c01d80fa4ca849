//! Where variables, spill slots and constants lie.
//!
//! BP points into the middle of the first 256 bytes of variables, so that each of those is one
//! byte cheaper to reach. A variable in section `.data.first` leads them.

use crate::Segments;
use crate::llvm::{Global, Module};
use crate::scalar::{Constant, Segment, Symbol};

pub const SLOTS: &str = "spill_slots";
pub const NEAR_BYTES: u16 = 256;
/// The part of the near bytes that variables may take; the slots have the rest.
const NEAR_VARIABLES: u16 = 160;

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
    pub segments: Segments,
}

impl<'a> Data<'a> {
    pub fn new(module: &'a Module, segments: Segments) -> Self {
        let (constants, mut variables): (Vec<_>, Vec<_>) =
            module.globals.iter().partition(|global| global.constant);
        let (equates, constants) =
            constants.into_iter().partition(|global| global.section == Some(".equ".into()));
        variables
            .sort_by_key(|global| (global.section != Some(".data.first".into()), global.size()));
        let mut total = 0;
        let (near, far) = variables.into_iter().partition(|global| {
            total += global.size();
            total <= NEAR_VARIABLES
        });
        let slots_symbol = SLOTS.into();
        Self { near, far, constants, equates, locals: vec![], slots: 0, slots_symbol, segments }
    }

    pub fn is_near(&self, address: Constant) -> bool {
        address.symbol.is_some_and(|symbol| {
            symbol == self.slots_symbol || self.near.iter().any(|global| global.name == symbol)
        })
    }

    pub fn slot(&self, index: u16) -> Constant {
        Constant::address(self.slots_symbol).plus(2 * index)
    }

    pub fn segment_of(&self, address: Constant) -> Segment {
        let is_constant = self.constants.iter().any(|global| Some(global.name) == address.symbol);
        if is_constant && self.segments == Segments::Apart { Segment::Code } else { Segment::Data }
    }

    pub fn new_local(&mut self, size: u16) -> Constant {
        let symbol = format!("local@{}", self.locals.len()).into();
        self.locals.push((symbol, size));
        Constant::address(symbol)
    }
}
