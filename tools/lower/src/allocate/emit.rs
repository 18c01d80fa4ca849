//! The code for one SSA instruction, given where its values are.
//!
//! Each method gives None if the placing leaves no way, which happens only with registers in use.

use super::emitter::Emitter;
use super::liveness::Step;
use super::moves::Move;
use crate::routines::Place;
use crate::scalar::{Alu, Cc, Segment, Symbol, Width};
use crate::shrink::{merge_pairs, use_dead_registers};
use crate::ssa::{Address, Comparison, Condition, Op, Operand, Value};
use crate::x86::{ALL_REGISTERS, Arg, Inst, Mem, Reg};

impl Emitter<'_> {
    fn arg(&mut self, operand: Operand) -> Option<Arg> {
        Some(match operand {
            Operand::Value(value) => self.place(value),
            Operand::Constant(constant) => Arg::Imm(constant),
            Operand::Undefined => Arg::number(0),
            Operand::Memory(Address { segment, base, at, volatile, .. }) => {
                // BP pairs with SI but not with BX.
                let pointers: &[Reg] =
                    if segment == Segment::Frame { &[Reg::Si] } else { &Reg::POINTERS };
                let base = match base {
                    Some(base) => Some(self.in_register(self.place(base), pointers)?),
                    None => None,
                };
                Arg::Mem(Mem { volatile, ..self.memory(segment, base, at) })
            }
        })
    }

    pub fn step(&mut self, step: &Step) -> Option<()> {
        self.out.clear();
        self.saved = 0;
        // What other functions keep follows from their code, but a gateway is told.
        let kept = match self.problem.program.functions[step.function].is_gateway {
            true => ALL_REGISTERS & !self.placing.clobbers[step.function],
            false => 0,
        };
        self.through = kept | self.registers(step.through.iter().copied());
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
                live_after = kept | self.registers_of(&convention.results);
            }
            Op::Branch(Condition::Returned(cc), ..) => self.cc = *cc,
            Op::GetDs => self.out.push(Inst::GetDs(self.place(step.defines[0]))),
            Op::Unreachable => {}
            _ => {
                let left = self.arg(operands[0])?;
                let right = self.arg(operands.get(1).copied().unwrap_or(Operand::Undefined))?;
                match step.defines {
                    [result] => self.compute(op, *result, left, right)?,
                    [_, _] if *op == Op::LongMultiply => {
                        self.long_multiply(step.defines, left, right)?
                    }
                    [_, _] => self.divide(step.defines, left, right)?,
                    _ => self.effect(op, operands[0], left, right)?,
                }
            }
        }
        merge_pairs(&mut self.out);
        use_dead_registers(&mut self.out, live_after);
        (kept == 0 || self.clobbers() & kept == 0).then_some(())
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
        let writes = convention.function.map_or(convention.clobbers, |id| self.clobbered_by(id));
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
                let from = match left {
                    _ if left == Arg::number(0) => Arg::Reg(Reg::ZERO),
                    Arg::Imm(_) => Arg::Reg(self.in_register(left, &Reg::WORDS)?),
                    _ => left,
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
        if let Some((high, bound)) = high_bytes(how, width, self.cc, left, right) {
            let cc = match (self.cc, bound) {
                (Cc::B, 1) | (Cc::Be, 0) => Cc::E,
                (Cc::Ae, 1) | (Cc::A, 0) => Cc::Ne,
                (cc, _) => cc,
            };
            let bound = Arg::number(if cc == self.cc { bound } else { 0 });
            return self.compare(Comparison { how, width: Width::Byte, cc }, high, bound);
        }
        match left {
            Arg::Reg(_) if how == Alu::Cmp && right == Arg::number(0) => {
                self.alu(Alu::Test, width, left, left)
            }
            _ => self.alu(how, width, left, right),
        }
    }
}

/// Both of them, where the low bytes can't change the outcome of a comparison of words.
fn high_bytes(how: Alu, width: Width, cc: Cc, left: Arg, right: Arg) -> Option<(Arg, u16)> {
    let [low, high] = right.as_number()?.to_le_bytes();
    let is_decided = matches!((cc, low), (Cc::B | Cc::Ae, 0) | (Cc::A | Cc::Be, 0xFF));
    (is_decided && (how, width) == (Alu::Cmp, Width::Word))
        .then_some((left.halves()?[1], high.into()))
}
