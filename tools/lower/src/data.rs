//! Where variables, locals, spill slots and constants lie.
//!
//! DI is 0, so each of the first 128 bytes of the data segment is a byte cheaper to reach. The
//! variables in section `.near` go there. The variable named `FRAME` is what lies above BP on the
//! stack. Below BP lie the locals, if the segments are apart, and then the spill slots.
//!
//! In one segment, the first bytes are the PSP. There the near variables are the most used ones that
//! start as zeros, and they lie above BP, at `near_variables`.

use crate::Segments;
use crate::addresses::Addresses;
use crate::llvm::{Datum, Global, Module};
use crate::program::{Plan, callees};
use crate::refusal::refuse;
use crate::scalar::{Constant, Segment, Symbol};
use crate::ssa::{Operand, Program};
use crate::x86::Anchor;
use anyhow::Result;
use std::cmp::Reverse;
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
    /// Those that lie among the variables, and the variables that start as zeros.
    pub locals: Vec<Local>,
    pub above_frame: Vec<Local>,
    anchor: Anchor,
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
            locals: place_locals(plan, addresses, |_| true),
            above_frame: Vec::new(),
            anchor: if segments == Segments::One { Anchor::Bp } else { Anchor::Di },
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

    /// For one segment: chooses the near variables, and takes all zeros out of the program's file.
    pub fn arrange_by_use(&mut self, program: &Program, plan: &Plan, addresses: &Addresses) {
        let is_zeros = |global: &mut &Global| {
            global.section.is_none()
                && global.contents.iter().all(|it| matches!(it, Datum::Byte(0)))
        };
        let globals =
            self.far.extract_if(.., is_zeros).chain(self.constants.extract_if(.., is_zeros));
        let globals = Vec::from_iter(globals.map(|global| (global.name, global.size())));
        let locals =
            self.locals.iter().map(|local| (local.name, local.room.end - local.room.start));
        let (mut all, uses) = (Vec::from_iter(locals.chain(globals.clone())), count_uses(program));
        all.retain(|&(name, bytes)| uses.contains_key(&name) && bytes > 0);
        all.sort_by_key(|&(name, bytes)| Reverse(1000 * uses[&name] / usize::from(bytes)));
        for (name, bytes) in all {
            if end_of(&self.above_frame) + bytes <= NEAR_BYTES {
                append(&mut self.above_frame, name, bytes);
                self.near_sizes.insert(name, bytes);
            }
        }
        let is_far = |name: Symbol| !self.near_sizes.contains_key(&name);
        self.locals = place_locals(plan, addresses, is_far);
        for (name, bytes) in globals.into_iter().filter(|global| is_far(global.0)) {
            append(&mut self.locals, name, bytes);
        }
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

    /// The register from which a signed byte reaches it, wherever its variable lies among the near.
    pub fn anchor_of(&self, address: Constant) -> Option<Anchor> {
        let size = *self.near_sizes.get(&address.symbol?)?;
        (-(NEAR_BYTES as i16)..size as i16)
            .contains(&(address.offset as i16))
            .then_some(self.anchor)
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

pub fn end_of(locals: &[Local]) -> u16 {
    locals.iter().map(|local| local.room.end).max().unwrap_or(0)
}

fn append(locals: &mut Vec<Local>, name: Symbol, bytes: u16) {
    let start = end_of(locals);
    locals.push(Local { name, room: start..start + bytes });
}

/// How many instructions reach into each variable.
fn count_uses(program: &Program) -> UstrMap<usize> {
    let (mut uses, insts) =
        (UstrMap::default(), program.functions.iter().flat_map(|it| it.insts()));
    for operand in insts.flat_map(|inst| &inst.operands) {
        if let Operand::Memory(address) = operand
            && let Some(name) = address.at.symbol
        {
            *uses.entry(name).or_default() += 1;
        }
    }
    uses
}

/// A function's lie beyond those of its callees.
fn place_locals(
    plan: &Plan,
    addresses: &Addresses,
    is_wanted: impl Fn(Symbol) -> bool,
) -> Vec<Local> {
    let (mut locals, mut ends) = (Vec::new(), UstrMap::<u16>::default());
    for function in &plan.callees_first {
        let mut end =
            callees(function).filter_map(|callee| ends.get(&callee).copied()).max().unwrap_or(0);
        for (name, bytes) in addresses.locals(function).into_iter().filter(|it| is_wanted(it.0)) {
            locals.push(Local { name, room: end..end + bytes });
            end += bytes;
        }
        ends.insert(function.name, end);
    }
    locals
}
