//! What the code for one SSA instruction is written into, and where it finds each value.

use super::{Location, Placing, Problem};
use crate::routines::Place;
use crate::scalar::{Cc, Constant, Segment, Width};
use crate::ssa::Value;
use crate::x86::{Arg, Inst, Mask, Mem, Reg};

pub struct Emitter<'a> {
    pub problem: &'a Problem<'a>,
    pub placing: &'a Placing,
    pub out: Vec<Inst>,
    /// What a branch must test after this code.
    pub cc: Cc,
    /// Registers that live on past this step.
    pub through: Mask,
    /// Registers that are not free for scratch.
    pub busy: Mask,
    /// Registers that this step pushes and pops.
    pub saved: Mask,
}

impl<'a> Emitter<'a> {
    pub fn new(problem: &'a Problem, placing: &'a Placing) -> Self {
        Self { problem, placing, out: Vec::new(), cc: Cc::E, through: 0, busy: 0, saved: 0 }
    }

    pub fn clobbers(&self) -> Mask {
        self.out.iter().fold(0, |all, inst| all | inst.writes()) & !self.saved
    }

    /// What a call of a Rust function may change. A gateway could not save half of a word.
    pub fn clobbered_by(&self, function: usize) -> Mask {
        let (program, clobbers) = (self.problem.program, self.placing.clobbers[function]);
        if !program.functions[function].is_gateway {
            return clobbers;
        }
        let results = self.registers_of(&program.convention(function).results);
        let words = Reg::WORDS.into_iter().map(Reg::mask).filter(|word| word & results != 0);
        words.fold(clobbers, |all, word| all | word)
    }

    pub fn registers(&self, values: impl Iterator<Item = Value>) -> Mask {
        values.fold(0, |all, value| match self.placing.locations[value] {
            Location::Reg(reg) => all | reg.mask(),
            _ => all,
        })
    }

    pub fn memory(&self, segment: Segment, base: Option<Reg>, at: Constant) -> Mem {
        let near = self.problem.data.anchor_of(at).filter(|_| segment == Segment::Data);
        Mem { segment, base, at, near, volatile: false }
    }

    pub fn place(&self, value: Value) -> Arg {
        match (self.placing.locations[value], self.problem.liveness.homes[value]) {
            (Location::Reg(reg), _) => Arg::Reg(reg),
            (Location::Slot(slot), _) => {
                let owner = self.problem.program.owners[value];
                let at = match &self.placing.first_slots {
                    Some(firsts) => self.problem.data.slot(firsts[owner] + slot),
                    // The name keeps the slots of different functions apart.
                    None => {
                        Constant::address(self.problem.program.functions[owner].name).plus(2 * slot)
                    }
                };
                Arg::Mem(self.memory(Segment::Frame, None, at))
            }
            (Location::Home, home) => {
                let home = home.expect("only a value with a home is placed there");
                Arg::Mem(self.memory(home.segment, None, home.at))
            }
        }
    }

    /// Where to write a value; nowhere if nothing reads it.
    pub fn destination(&self, place: Place) -> Option<(Width, Arg)> {
        match place {
            Place::Fixed(reg) => Some((reg.width(), Arg::Reg(reg))),
            Place::Chosen(value) => self.problem.liveness.is_used[value]
                .then(|| (self.problem.program.widths[value], self.place(value))),
        }
    }

    pub fn registers_of(&self, places: &[Place]) -> Mask {
        let destinations = places.iter().filter_map(|&place| self.destination(place));
        destinations.fold(0, |all, (_, to)| all | to.writes())
    }
}
