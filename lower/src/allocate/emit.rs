//! The code for one SSA instruction, given where its values are.
//!
//! Each method gives None if the placing leaves no way, which happens only with registers in use.

use super::liveness::Step;
use super::moves::Move;
use super::{Location, Problem};
use crate::Cpu;
use crate::scalar::{Alu, Cc, Constant, Segment, Shift, Symbol, Width};
use crate::shrink::use_dead_registers;
use crate::ssa::{Address, Comparison, Condition, Op, Operand, Value};
use crate::x86::{Arg, Inst, Mask, Mem, Reg, Unary};

pub struct Emitter<'a> {
    problem: &'a Problem<'a>,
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

    fn memory(&self, segment: Segment, base: Option<Reg>, at: Constant) -> Mem {
        Mem { segment, base, at, near: segment == Segment::Data && self.problem.data.is_near(at) }
    }

    fn place(&self, value: Value) -> Arg {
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

    fn compute(&mut self, op: &Op, result: Value, left: Arg, right: Arg) -> Option<()> {
        let (to, width) = (self.place(result), self.problem.function.widths[result]);
        match *op {
            Op::Copy => self.mov(width, to, left),
            Op::Alu(alu) => self.binary(alu, width, to, left, right),
            Op::Saturating(alu) => {
                let (left, right) =
                    if alu.commutes() && to == right { (right, left) } else { (left, right) };
                let place = self.workplace(width, to, left, right)?;
                let by = self.beside(width, place, right)?;
                let limit = if alu == Alu::Add { width.all_ones() } else { 0 };
                self.out.extend([
                    Inst::Alu(alu, width, place, by),
                    Inst::SetOnCarry(width, place, limit),
                ]);
                self.mov(width, to, place)
            }
            Op::Shift(shift) => self.shift(shift, width, to, left, right),
            Op::Multiply(factors) => {
                let product = Move { width, to, from: Arg::Reg(Reg::accumulator(width)) };
                let swap = right == Arg::Reg(Reg::accumulator(factors))
                    || matches!(right, Arg::Imm(_)) && left != Arg::Reg(Reg::accumulator(factors));
                let (left, right) = if swap { (right, left) } else { (left, right) };
                self.with_accumulator(Unary::Mul, factors, left, right, product)
            }
            Op::Divide | Op::Remainder => {
                let rest = if width == Width::Byte { Reg::Ah } else { Reg::Dx };
                let from = Arg::Reg(if *op == Op::Divide { Reg::accumulator(width) } else { rest });
                self.with_accumulator(Unary::Div, width, left, right, Move { width, to, from })
            }
            Op::LowByte | Op::HighByte => {
                let halves = left
                    .halves()
                    .or_else(|| Arg::Reg(self.in_register(left, &Reg::SPLITTABLE)?).halves())?;
                self.mov(width, to, halves[usize::from(*op == Op::HighByte)])
            }
            Op::ExtendSmall if to != Arg::Reg(Reg::Ax) => self.join(to, left, Arg::number(0)),
            Op::ExtendSmall | Op::SignExtend => {
                let extended = Move { width, to, from: Arg::Reg(Reg::Ax) };
                self.fixed(vec![Move::to_register(Reg::Al, left)], &[Inst::Cbw], vec![extended])
            }
            Op::Join => self.join(to, left, right),
            _ => unreachable!("{op:?} does not outlive the SSA passes"),
        }
    }

    fn join(&mut self, to: Arg, low: Arg, high: Arg) -> Option<()> {
        // A register that only the two bytes occupy will do as well as an empty one.
        let is_spare = |reg: &Reg| reg.mask() & self.through == 0;
        let holder = if let Arg::Reg(reg) = low { Some(reg.word()).filter(is_spare) } else { None };
        let word = match to.halves() {
            Some(_) => to,
            None => Arg::Reg(holder.or_else(|| Reg::SPLITTABLE.into_iter().find(is_spare))?),
        };
        let halves = word.halves()?.into_iter().zip([low, high]);
        self.parallel(halves.map(|(to, from)| Move { width: Width::Byte, to, from }).collect())?;
        self.mov(Width::Word, to, word)
    }

    /// `to = to op from`, in its shortest spelling.
    fn alu(&mut self, alu: Alu, width: Width, to: Arg, from: Arg) -> Option<()> {
        let from = self.beside(width, to, from)?;
        let ones = width.all_ones();
        let neutral = if alu == Alu::And { 0xFF } else { 0 };
        let is_bitwise =
            matches!(alu, Alu::And | Alu::Or | Alu::Xor | Alu::Test) && width == Width::Word;
        let step = |unary: Unary| Inst::Unary(unary, width, to);
        let is_word_register = width == Width::Word && !to.is_memory();
        match (alu, from.as_number(), to.halves()) {
            (Alu::Add, Some(1), _) => self.out.push(step(Unary::Inc)),
            (Alu::Add, Some(2), _) if is_word_register => self.out.extend([step(Unary::Inc); 2]),
            (Alu::Add, Some(number), _) if number == ones => self.out.push(step(Unary::Dec)),
            (Alu::Add, Some(0xFFFE), _) if is_word_register => {
                self.out.extend([step(Unary::Dec); 2])
            }
            (Alu::Xor, Some(number), _) if number == ones => self.out.push(step(Unary::Not)),
            (_, Some(number), Some([low, _])) if is_bitwise && number >> 8 == neutral => {
                self.out.push(Inst::Alu(alu, Width::Byte, low, Arg::number(number & 0xFF)));
            }
            (_, Some(number), Some([_, high])) if is_bitwise && number & 0xFF == neutral => {
                self.out.push(Inst::Alu(alu, Width::Byte, high, Arg::number(number >> 8)));
            }
            _ => self.out.push(Inst::Alu(alu, width, to, from)),
        }
        Some(())
    }

    /// Where to build a result that starts as `first` and must not disturb `later`.
    fn workplace(&mut self, width: Width, to: Arg, first: Arg, later: Arg) -> Option<Arg> {
        let disturbs = |place: Arg| place.writes() & later.reads() != 0;
        let is_spent = matches!(first, Arg::Reg(reg) if reg.mask() & self.through == 0);
        let place = match to {
            _ if to == first => to,
            Arg::Reg(_) if !disturbs(to) => to,
            _ if is_spent => first,
            _ => Arg::Reg(self.scratch(Reg::all(width))?),
        };
        self.busy |= place.writes();
        self.mov(width, place, first)?;
        Some(place)
    }

    fn binary(&mut self, alu: Alu, width: Width, to: Arg, left: Arg, right: Arg) -> Option<()> {
        let swap = alu.commutes() && to != left && to.reads() & right.reads() != 0
            || alu.commutes() && to == right;
        let (left, right) = if swap { (right, left) } else { (left, right) };
        match (alu, to, left, right) {
            (Alu::Add, Arg::Reg(sum), Arg::Reg(base), Arg::Imm(at))
                if sum != base && Reg::POINTERS.contains(&base) =>
            {
                self.out.push(Inst::Lea(sum, self.memory(Segment::Data, Some(base), at)));
                Some(())
            }
            (Alu::Sub, ..) if left == Arg::number(0) || to == right && to != left => {
                let place = self.workplace(width, to, right, left)?;
                self.out.push(Inst::Unary(Unary::Neg, width, place));
                if left != Arg::number(0) {
                    self.alu(Alu::Add, width, place, left)?;
                }
                self.mov(width, to, place)
            }
            _ => {
                let place = self.workplace(width, to, left, right)?;
                self.alu(alu, width, place, right)?;
                self.mov(width, to, place)
            }
        }
    }

    fn shift(&mut self, shift: Shift, width: Width, to: Arg, value: Arg, count: Arg) -> Option<()> {
        let cl = Arg::Reg(Reg::Cl);
        let cl_is_free = (self.busy | to.writes()) & Reg::Cl.mask() == 0;
        let (by, times) = match count.as_number() {
            Some(_) if self.problem.options.cpu == Cpu::I80186 => (count, 1),
            Some(times) if times < 3 || !cl_is_free => (Arg::number(1), times),
            _ => {
                let low = match count {
                    Arg::Reg(reg) if reg.width() == Width::Word => count.halves()?[0],
                    _ => count,
                };
                self.in_register(low, &[Reg::Cl])?;
                (cl, 1)
            }
        };
        let place = self
            .workplace(width, to, value, by)
            .filter(|place| place.writes() & by.reads() == 0)?;
        self.out.extend((0..times).map(|_| Inst::Shift(shift, width, place, by)));
        self.mov(width, to, place)
    }

    fn with_accumulator(
        &mut self,
        unary: Unary,
        width: Width,
        left: Arg,
        mut right: Arg,
        result: Move,
    ) -> Option<()> {
        let mut inputs = vec![Move::to_register(Reg::accumulator(width), left)];
        if unary == Unary::Div {
            let upper = if width == Width::Byte { Reg::Ah } else { Reg::Dx };
            inputs.push(Move::to_register(upper, Arg::number(0)));
        }
        if matches!(right, Arg::Imm(_))
            || inputs.iter().any(|input| input.to.writes() & right.reads() != 0)
        {
            let spare = if width == Width::Byte { Reg::Cl } else { Reg::Cx };
            inputs.push(Move::to_register(spare, right));
            right = Arg::Reg(spare);
        }
        self.fixed(inputs, &[Inst::Unary(unary, width, right)], vec![result])
    }
}
