//! Where variables, locals, spill slots and constants lie.
//!
//! DI is 0, so each of the first 128 bytes of the data segment is a byte cheaper to reach. The
//! variables in section `.near` go there. The variable named `FRAME` is what lies above BP on the
//! stack. Below BP lie the locals, if the segments are apart, and then the spill slots.

use crate::Segments;
use crate::addresses::Addresses;
use crate::llvm::{Datum, Global, Module};
use crate::program::{Plan, callees};
use crate::refusal::refuse;
use crate::scalar::{Constant, Segment, Symbol};
use anyhow::Result;
use std::ops::Range;
use ustr::UstrMap;

const FRAME: &str = "FRAME";
const NEAR_BYTES: u16 = 128;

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
    /// Those that lie among the variables.
    pub locals: Vec<Local>,
    pub slots: u16,
    frame_local_bytes: u16,
    near_sizes: UstrMap<u16>,
    /// What is not in the data segment. For the frame, it has the offset from BP.
    elsewhere: UstrMap<(Segment, Constant)>,
}

impl<'a> Data<'a> {
    pub fn new(
        module: &'a Module,
        plan: &Plan,
        addresses: &Addresses,
        segments: Segments,
    ) -> Result<Self> {
        let (constants, variables): (Vec<_>, Vec<_>) =
            module.globals.iter().partition(|global| global.constant);
        let (equates, constants): (_, Vec<_>) =
            constants.into_iter().partition(|global| global.section == Some(".equ".into()));
        let (near, far): (Vec<_>, _) =
            variables.into_iter().partition(|global| global.section == Some(".near".into()));
        let mut data = Self {
            near_sizes: near.iter().map(|global| (global.name, global.size())).collect(),
            elsewhere: UstrMap::from_iter([(FRAME.into(), (Segment::Frame, Constant::number(0)))]),
            near,
            far,
            constants,
            equates,
            locals: place_locals(plan, addresses),
            slots: 0,
            frame_local_bytes: 0,
        };
        if segments == Segments::Apart {
            for Local { name, room } in std::mem::take(&mut data.locals) {
                data.elsewhere
                    .insert(name, (Segment::Frame, Constant::number(room.end.wrapping_neg())));
                data.frame_local_bytes = data.frame_local_bytes.max(room.end);
            }
            let in_code =
                |global: &&Global| (global.name, (Segment::Code, Constant::address(global.name)));
            data.elsewhere.extend(data.constants.iter().map(in_code));
        }
        data.check(module)?;
        Ok(data)
    }

    fn check(&self, module: &Module) -> Result<()> {
        let near: u16 = self.near_sizes.values().sum();
        if near > NEAR_BYTES {
            refuse!(
                "the near variables take {near} bytes of {NEAR_BYTES}",
                "take `.near` from some"
            );
        }
        for global in &module.globals {
            let escapes = |datum: &Datum| matches!(*datum, Datum::Word(word) if self.locate(word).0 != Segment::Data);
            if global.contents.iter().any(escapes) {
                let place = module.place_of_use(global.name);
                let (place, name) =
                    (place.unwrap_or("the data".into()), crate::plain_name(&global.name));
                refuse!(
                    "{place}: `{name}` holds the address of a constant, which no pointer can reach",
                    "make it one array of arrays"
                );
            }
        }
        Ok(())
    }

    /// Whether a signed byte holds the address, wherever its variable lies among the near ones.
    pub fn is_near(&self, address: Constant) -> bool {
        let size = address.symbol.and_then(|symbol| self.near_sizes.get(&symbol));
        size.is_some_and(|&size| {
            (-(NEAR_BYTES as i16)..size as i16).contains(&(address.offset as i16))
        })
    }

    /// Its offset from BP.
    pub fn slot(&self, index: u16) -> Constant {
        Constant::number((self.frame_local_bytes + 2 * (index + 1)).wrapping_neg())
    }

    pub fn bytes_below_frame(&self) -> u16 {
        self.frame_local_bytes.next_multiple_of(2) + 2 * self.slots
    }

    /// The segment of an address, and the address within that.
    pub fn locate(&self, address: Constant) -> (Segment, Constant) {
        match address.symbol.and_then(|symbol| self.elsewhere.get(&symbol)) {
            Some(&(segment, start)) => (segment, start.plus(address.offset)),
            None => (Segment::Data, address),
        }
    }
}

/// A function's lie beyond those of its callees.
fn place_locals(plan: &Plan, addresses: &Addresses) -> Vec<Local> {
    let (mut locals, mut ends) = (Vec::new(), UstrMap::<u16>::default());
    for function in &plan.callees_first {
        let mut end =
            callees(function).filter_map(|callee| ends.get(&callee).copied()).max().unwrap_or(0);
        for (name, bytes) in addresses.locals(function) {
            locals.push(Local { name, room: end..end + bytes });
            end += bytes;
        }
        ends.insert(function.name, end);
    }
    locals
}
