//! The code for instructions that compute a value.

use super::emitter::Emitter;
use super::moves::Move;
use crate::Cpu;
use crate::routines::Place;
use crate::scalar::{Alu, Segment, Shift, Width};
use crate::ssa::{Op, Value};
use crate::x86::{Arg, Inst, Mem, Reg, Unary};

impl Emitter<'_> {
    pub fn compute(&mut self, op: &Op, result: Value, left: Arg, right: Arg) -> Option<()> {
        let (to, width) = (self.place(result), self.problem.program.widths[result]);
        match *op {
            Op::Copy => self.mov(width, to, left),
            Op::Alu(alu) => self.binary(alu, width, to, left, right),
            Op::Saturating(alu) => {
                let (left, right) =
                    if alu.commutes() && to == right { (right, left) } else { (left, right) };
                let place = self.workplace(width, to, left, right)?;
                let by = self.beside(width, place, right)?;
                let limit = if alu == Alu::Add { width.all_ones() } else { 0 };
                let stop = match (alu, by.as_number()) {
                    (Alu::Sub, Some(1)) => Inst::AddCarry(width, place),
                    _ => Inst::SetOnCarry(width, place, limit),
                };
                self.out.extend([Inst::Alu(alu, width, place, by), stop]);
                self.mov(width, to, place)
            }
            Op::Shift(shift) => self.shift(shift, width, to, left, right),
            Op::Multiply(factors) => {
                let product = Move { width, to, from: Arg::Reg(Reg::accumulator(width)) };
                let swap = right == Arg::Reg(Reg::accumulator(factors))
                    || matches!(right, Arg::Imm(_)) && left != Arg::Reg(Reg::accumulator(factors));
                let (left, right) = if swap { (right, left) } else { (left, right) };
                self.with_accumulator(Unary::Mul, factors, left, right, vec![product])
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

    pub fn divide(&mut self, results: &[Value], left: Arg, right: Arg) -> Option<()> {
        let width = self.problem.program.widths[results[0]];
        let from = |registers: [Reg; 2]| self.receive(results, &registers.map(Place::Fixed));
        if width == Width::Byte && right == Arg::number(10) {
            let outputs = from([Reg::Ah, Reg::Al]);
            return self.fixed(vec![Move::to_register(Reg::Al, left)], &[Inst::Aam], outputs);
        }
        let outputs =
            from(if width == Width::Byte { [Reg::Al, Reg::Ah] } else { [Reg::Ax, Reg::Dx] });
        self.with_accumulator(Unary::Div, width, left, right, outputs)
    }

    pub fn long_multiply(&mut self, results: &[Value], left: Arg, right: Arg) -> Option<()> {
        let outputs = self.receive(results, &[Reg::Ax, Reg::Dx].map(Place::Fixed));
        self.with_accumulator(Unary::Mul, Width::Word, left, right, outputs)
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
    pub fn alu(&mut self, alu: Alu, width: Width, to: Arg, from: Arg) -> Option<()> {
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
        let swap = alu.commutes() && to != left && (to == right || to.reads() & right.reads() != 0);
        let (left, right) = if swap { (right, left) } else { (left, right) };
        match (alu, to, left, right) {
            (Alu::Add, Arg::Reg(sum), Arg::Reg(base), Arg::Imm(at))
                if sum != base && Reg::POINTERS.contains(&base) =>
            {
                self.out.push(Inst::Lea(
                    sum,
                    Mem { near: None, ..self.memory(Segment::Data, Some(base), at) },
                ));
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
        results: Vec<Move>,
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
        self.fixed(inputs, &[Inst::Unary(unary, width, right)], results)
    }
}
