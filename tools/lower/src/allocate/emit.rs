//! The code for one SSA instruction, given where its values are.
//!
//! Each method gives None if the placing leaves no way, which happens only with registers in use.

use super::liveness::Step;
use super::moves::Move;
use super::{Location, Placing, Problem};
use crate::Segments;
use crate::routines::Place;
use crate::scalar::{Alu, Cc, Constant, Segment, Symbol, Width};
use crate::shrink::{merge_pairs, use_dead_registers};
use crate::ssa::{Address, Comparison, Condition, Op, Operand, Value};
use crate::x86::{Arg, Inst, Mask, Mem, Reg};

pub struct Emitter<'a> {
    pub problem: &'a Problem<'a>,
    placing: &'a Placing,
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

    fn registers(&self, values: impl Iterator<Item = Value>) -> Mask {
        values.fold(0, |all, value| match self.placing.locations[value] {
            Location::Reg(reg) => all | reg.mask(),
            _ => all,
        })
    }

    pub fn memory(&self, segment: Segment, base: Option<Reg>, at: Constant) -> Mem {
        let (data, is_variable) = (self.problem.data, segment == Segment::Data);
        let needs_ss = is_variable && data.segments == Segments::Apart;
        Mem { segment, base, at, near: is_variable && data.is_near(at), needs_ss }
    }

    pub fn place(&self, value: Value) -> Arg {
        match (self.placing.locations[value], self.problem.liveness.homes[value]) {
            (Location::Reg(reg), _) => Arg::Reg(reg),
            (Location::Slot(slot), _) => {
                let first = self.placing.first_slots[self.problem.program.owners[value]];
                let at = self.problem.data.slot(first + slot);
                Arg::Mem(self.memory(Segment::Data, None, at))
            }
            (Location::Home, home) => {
                let home = home.expect("only a value with a home is placed there");
                Arg::Mem(self.memory(home.segment, None, home.at))
            }
        }
    }

    /// Where to write a value; nowhere if nothing reads it.
    fn destination(&self, place: Place) -> Option<(Width, Arg)> {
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

    fn arg(&mut self, operand: Operand) -> Option<Arg> {
        Some(match operand {
            Operand::Value(value) => self.place(value),
            Operand::Constant(constant) => Arg::Imm(constant),
            Operand::Undefined => Arg::number(0),
            Operand::Memory(Address { segment, base, at, volatile, .. }) => {
                let base = match base {
                    Some(base) => Some(self.in_register(self.place(base), &Reg::POINTERS)?),
                    None => None,
                };
                // Later passes remember what near variables hold.
                let mem = self.memory(segment, base, at);
                Arg::Mem(Mem { near: mem.near && !volatile, ..mem })
            }
        })
    }

    pub fn step(&mut self, step: &Step) -> Option<()> {
        self.out.clear();
        self.saved = 0;
        self.through = self.registers(step.through.iter().copied());
        self.busy = self.through | self.registers(step.inst.uses());
        let (op, operands) = (&step.inst.op, &step.inst.operands[..]);
        let mut live_after = self.through | self.registers(step.defines.iter().copied());
        match op {
            Op::Call(callee) => self.call(*callee, operands, step.defines)?,
            Op::Jump(_) => {
                self.parallel(
                    self.moves(step.defines.iter().copied().map(Place::Chosen), operands),
                )?;
            }
            Op::Return(truth) => {
                let convention = self.problem.program.convention(step.function);
                self.parallel(self.moves(convention.results.iter().copied(), operands))?;
                let flag = convention.flag.zip(*truth);
                self.out
                    .extend(flag.map(|(cc, is)| Inst::Assert(if is { cc } else { cc.negated() })));
                live_after = self.registers_of(&convention.results);
            }
            Op::Branch(Condition::Returned(cc), ..) => self.cc = *cc,
            Op::Unreachable => {}
            _ => {
                let left = self.arg(operands[0])?;
                let right = self.arg(operands.get(1).copied().unwrap_or(Operand::Undefined))?;
                match step.defines {
                    [result] => self.compute(op, *result, left, right)?,
                    [_, _] => self.divide(step.defines, left, right)?,
                    _ => self.effect(op, operands[0], left, right)?,
                }
            }
        }
        merge_pairs(&mut self.out);
        use_dead_registers(&mut self.out, live_after);
        Some(())
    }

    fn moves(&self, targets: impl Iterator<Item = Place>, sources: &[Operand]) -> Vec<Move> {
        let pair = |(target, source): (Place, &Operand)| {
            let from = match *source {
                Operand::Value(value) => self.place(value),
                Operand::Constant(constant) => Arg::Imm(constant),
                Operand::Undefined => return None,
                Operand::Memory(_) => {
                    unreachable!("loads are folded into simple instructions only")
                }
            };
            self.destination(target).map(|(width, to)| Move { width, to, from })
        };
        targets.zip(sources).filter_map(pair).collect()
    }

    /// The moves that take results from where they are left.
    pub fn receive(&self, results: &[Value], sources: &[Place]) -> Vec<Move> {
        let take = |(&value, &source): (&Value, &Place)| {
            let (width, to) = self.destination(Place::Chosen(value))?;
            Some(Move { width, to, from: self.destination(source)?.1 })
        };
        results.iter().zip(sources).filter_map(take).collect()
    }

    fn call(&mut self, callee: Symbol, arguments: &[Operand], results: &[Value]) -> Option<()> {
        let convention = &self.problem.program.conventions[&callee];
        let inputs = self.moves(convention.parameters.iter().copied(), arguments);
        let uses_es = if convention.segment_argument.is_some() { crate::x86::ES } else { 0 };
        let reads = inputs.iter().fold(uses_es, |all, input| all | input.to.writes());
        let outputs = self.receive(results, &convention.results);
        let writes =
            convention.function.map_or(convention.clobbers, |id| self.placing.clobbers[id]);
        self.fixed(inputs, &[Inst::Call { callee, reads, writes }], outputs)
    }

    fn effect(&mut self, op: &Op, first: Operand, left: Arg, right: Arg) -> Option<()> {
        match (op, first) {
            (Op::Store, Operand::Memory(address)) => self.mov(address.width, left, right),
            (Op::Update(alu), Operand::Memory(address)) => {
                self.alu(*alu, address.width, left, right)
            }
            (Op::Branch(Condition::Is(comparison), ..), _) => {
                self.compare(*comparison, left, right)
            }
            (Op::SetEs, _) => {
                let from = if let Arg::Imm(_) = left {
                    Arg::Reg(self.in_register(left, &Reg::WORDS)?)
                } else {
                    left
                };
                self.out.push(Inst::SetEs(from));
                Some(())
            }
            _ => unreachable!("{op:?} does not outlive the SSA passes"),
        }
    }

    fn compare(
        &mut self,
        Comparison { how, width, cc }: Comparison,
        mut left: Arg,
        mut right: Arg,
    ) -> Option<()> {
        self.cc = cc;
        if let Arg::Imm(_) = left {
            (left, right, self.cc) = (right, left, cc.swapped());
        }
        if let Arg::Imm(_) = left {
            left = Arg::Reg(self.in_register(left, Reg::all(width))?);
        }
        match left {
            Arg::Reg(_) if how == Alu::Cmp && right == Arg::number(0) => {
                self.alu(Alu::Test, width, left, left)
            }
            _ => self.alu(how, width, left, right),
        }
    }
}
