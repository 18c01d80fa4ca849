//! The code for one SSA instruction, given where its values are.
//!
//! Each method gives None if the placing leaves no way, which happens only with registers in use.

use super::liveness::Step;
use super::moves::Move;
use super::{Location, Problem};
use crate::scalar::{Alu, Cc, Constant, Segment, Symbol, Width};
use crate::shrink::use_dead_registers;
use crate::ssa::{Address, Comparison, Condition, Op, Operand, Value};
use crate::x86::{Arg, Inst, Mask, Mem, Reg};

pub struct Emitter<'a> {
    pub problem: &'a Problem<'a>,
    locations: &'a [Location],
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
    pub fn new(problem: &'a Problem, locations: &'a [Location]) -> Self {
        Self { problem, locations, out: Vec::new(), cc: Cc::E, through: 0, busy: 0, saved: 0 }
    }

    pub fn clobbers(&self) -> Mask {
        self.out.iter().fold(0, |all, inst| all | inst.writes()) & !self.saved
    }

    fn registers(&self, values: impl Iterator<Item = Value>) -> Mask {
        values.fold(0, |all, value| match self.locations[value] {
            Location::Reg(reg) => all | reg.mask(),
            _ => all,
        })
    }

    pub fn memory(&self, segment: Segment, base: Option<Reg>, at: Constant) -> Mem {
        Mem { segment, base, at, near: segment == Segment::Data && self.problem.data.is_near(at) }
    }

    pub fn place(&self, value: Value) -> Arg {
        match (self.locations[value], self.problem.liveness.homes[value]) {
            (Location::Reg(reg), _) => Arg::Reg(reg),
            (Location::Slot(slot), _) => {
                let at = self.problem.data.slot(self.problem.first_slot + slot);
                Arg::Mem(self.memory(Segment::Data, None, at))
            }
            (Location::Home, home) => {
                let home = home.expect("only a value with a home is placed there");
                Arg::Mem(self.memory(home.segment, None, home.at))
            }
        }
    }

    /// Where to write a value; nowhere if nothing reads it.
    pub fn destination(&self, value: Value) -> Option<Arg> {
        self.problem.liveness.is_used[value].then(|| self.place(value))
    }

    fn arg(&mut self, operand: Operand) -> Option<Arg> {
        Some(match operand {
            Operand::Value(value) => self.place(value),
            Operand::Constant(constant) => Arg::Imm(constant),
            Operand::Undefined => Arg::number(0),
            Operand::Memory(Address { segment, base, at, .. }) => {
                let base = match base {
                    Some(base) => Some(self.in_register(self.place(base), &Reg::POINTERS)?),
                    None => None,
                };
                Arg::Mem(self.memory(segment, base, at))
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
                let widths = &self.problem.function.widths;
                let targets = step
                    .defines
                    .iter()
                    .map(|&value| Some((widths[value], self.destination(value)?)));
                self.parallel(self.moves(targets, operands))?;
            }
            Op::Return => {
                let results = &self.problem.results;
                self.parallel(self.moves(
                    results.iter().map(|&reg| Some((reg.width(), Arg::Reg(reg)))),
                    operands,
                ))?;
                live_after = results.iter().map(|reg| reg.mask()).sum();
            }
            Op::Unreachable => {}
            _ => {
                let left = self.arg(operands[0])?;
                let right = self.arg(operands.get(1).copied().unwrap_or(Operand::Undefined))?;
                match step.defines {
                    [result] => self.compute(op, *result, left, right)?,
                    _ => self.effect(op, operands[0], left, right)?,
                }
            }
        }
        use_dead_registers(&mut self.out, live_after);
        Some(())
    }

    fn moves(
        &self,
        targets: impl Iterator<Item = Option<(Width, Arg)>>,
        sources: &[Operand],
    ) -> Vec<Move> {
        let pair = |(target, source): (Option<(Width, Arg)>, &Operand)| {
            let from = match *source {
                Operand::Value(value) => self.place(value),
                Operand::Constant(constant) => Arg::Imm(constant),
                Operand::Undefined => return None,
                Operand::Memory(_) => {
                    unreachable!("loads are folded into simple instructions only")
                }
            };
            target.map(|(width, to)| Move { width, to, from })
        };
        targets.zip(sources).filter_map(pair).collect()
    }

    fn call(&mut self, callee: Symbol, arguments: &[Operand], results: &[Value]) -> Option<()> {
        let convention = &self.problem.callees[&callee];
        let inputs = self.moves(convention.parameters.iter().copied(), arguments);
        let uses_es = if convention.segment_argument.is_some() { crate::x86::ES } else { 0 };
        let reads = inputs.iter().fold(uses_es, |all, input| all | input.to.writes());
        let outputs = results.iter().zip(&convention.results).filter_map(|(&value, &reg)| {
            Some(Move { width: reg.width(), to: self.destination(value)?, from: Arg::Reg(reg) })
        });
        self.fixed(
            inputs,
            &[Inst::Call { callee, reads, writes: convention.clobbers }],
            outputs.collect(),
        )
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
