//! LLVM's arithmetic and its intrinsics, from the few operations that the 8086 is good at.

use super::conditions::{Truth, compare};
use super::translator::Translator;
use super::{Op, Operand, Value};
use crate::llvm::{Arithmetic, Type, Typed};
use crate::refusal::refuse;
use crate::scalar::{Alu, Cc, Shift, Width};
use anyhow::Result;

const ZERO: Operand = Operand::number(0);
const ONE: Operand = Operand::number(1);

fn is_negative(width: Width, number: Operand) -> Truth {
    compare(Cc::L, width, number, ZERO)
}

impl Translator<'_> {
    pub fn arithmetic(
        &mut self,
        operation: Arithmetic,
        ty: &Type,
        left: Operand,
        right: Operand,
    ) -> Result<Operand> {
        let width = ty.width()?;
        Ok(match operation {
            Arithmetic::Alu(Alu::Add | Alu::Sub) if *ty == Type::BOOL => {
                self.alu(Alu::Xor, width, left, right)
            }
            Arithmetic::Multiply if *ty == Type::BOOL => self.alu(Alu::And, width, left, right),
            Arithmetic::Alu(alu) => self.alu(alu, width, left, right),
            Arithmetic::Shift(shift) => self.shift(shift, width, left, right),
            Arithmetic::Multiply => self.compute(width, Op::Multiply(width), vec![left, right]),
            Arithmetic::Divide => self.pair(width, Op::Divide, left, right)[0],
            Arithmetic::Remainder => self.pair(width, Op::Divide, left, right)[1],
            Arithmetic::SignedDivide | Arithmetic::SignedRemainder => {
                let [top, bottom] =
                    [left, right].map(|number| self.with_sign_of(width, number, number));
                let [quotient, remainder] = self.pair(width, Op::Divide, top, bottom);
                let signs = self.alu(Alu::Xor, width, left, right);
                match operation {
                    Arithmetic::SignedDivide => self.with_sign_of(width, quotient, signs),
                    _ => self.with_sign_of(width, remainder, left),
                }
            }
        })
    }

    pub fn alu(&mut self, alu: Alu, width: Width, left: Operand, right: Operand) -> Operand {
        self.compute(width, Op::Alu(alu), vec![left, right])
    }

    pub fn shift(&mut self, shift: Shift, width: Width, value: Operand, count: Operand) -> Operand {
        self.compute(width, Op::Shift(shift), vec![value, count])
    }

    fn pair(&mut self, width: Width, op: Op, left: Operand, right: Operand) -> [Operand; 2] {
        let results = [(); 2].map(|()| self.function.new_value(width));
        self.push(&results, op, vec![left, right]);
        results.map(Operand::Value)
    }

    pub fn choose(&mut self, width: Width, truth: Truth, choices: [Operand; 2]) -> Operand {
        let result = self.function.new_value(width);
        self.select(&[result], truth, &choices);
        Operand::Value(result)
    }

    /// It is negated if `sign` is negative.
    fn with_sign_of(&mut self, width: Width, number: Operand, sign: Operand) -> Operand {
        let negated = self.alu(Alu::Sub, width, ZERO, number);
        self.choose(width, is_negative(width, sign), [negated, number])
    }

    /// Adds up neighbouring fields of one bit, then of two, and so on.
    fn count_ones(&mut self, width: Width, value: Operand) -> Operand {
        let fields = [(1, 0x5555), (2, 0x3333), (4, 0x0F0F), (8, 0x00FF)];
        let fitting = fields.into_iter().filter(|&(bits, _)| bits < 8 * width.bytes());
        fitting.fold(value, |counts, (bits, mask)| {
            let mask = Operand::number(mask & width.all_ones());
            let moved = self.shift(Shift::Shr, width, counts, Operand::number(bits));
            let [low, high] = [counts, moved].map(|it| self.alu(Alu::And, width, it, mask));
            self.alu(Alu::Add, width, low, high)
        })
    }

    /// `name` lacks its `llvm.` and its types.
    pub fn intrinsic(&mut self, results: &[Value], name: &str, arguments: &[Typed]) -> Result<()> {
        let operand = |index: usize| {
            arguments.get(index).map_or(ZERO, |argument| self.scalar(&argument.operand))
        };
        let [left, right, count] = [0, 1, 2].map(operand);
        let width = arguments.first().map_or(Ok(Width::Word), |first| first.ty.width())?;
        let is = |cc: Cc| compare(cc, width, left, right);
        let pair = vec![left, right];
        match name {
            "umin" => self.select(results, is(Cc::B), &pair),
            "umax" => self.select(results, is(Cc::A), &pair),
            "smin" => self.select(results, is(Cc::L), &pair),
            "smax" => self.select(results, is(Cc::G), &pair),
            "usub.sat" => self.push(results, Op::Saturating(Alu::Sub), pair),
            "uadd.sat" => self.push(results, Op::Saturating(Alu::Add), pair),
            "ucmp" | "scmp" => {
                let (less, order) =
                    (if name == "ucmp" { Cc::B } else { Cc::L }, self.function.widths[results[0]]);
                let differs = self.choose(order, is(Cc::Ne), [ONE, ZERO]);
                self.select(results, is(less), &[Operand::number(order.all_ones()), differs]);
            }
            "sadd.sat" | "ssub.sat" => {
                let (result, overflows) = self.with_overflow(&name[..4], width, left, right)?;
                let most = width.all_ones() >> 1;
                let limit = self.choose(
                    width,
                    is_negative(width, left),
                    [most + 1, most].map(Operand::number),
                );
                self.select(results, overflows, &[limit, result]);
            }
            _ if let Some(operation) = name.strip_suffix(".with.overflow") => {
                let (result, overflows) = self.with_overflow(operation, width, left, right)?;
                self.copy(results, vec![result]);
                self.select(&results[1..], overflows, &[ONE, ZERO]);
            }
            "abs" => {
                let result = self.with_sign_of(width, left, left);
                self.copy(results, vec![result]);
            }
            // LLVM also makes it of `x & (x - 1) != 0`.
            "ctpop" => {
                let count = self.count_ones(width, left);
                self.copy(results, vec![count]);
            }
            "bswap" => {
                let [low, high] = [Op::LowByte, Op::HighByte]
                    .map(|half| self.compute(Width::Byte, half, vec![left]));
                self.push(results, Op::Join, vec![high, low]);
            }
            "fshl" | "fshr" => {
                let result = self.funnel_shift(name == "fshl", width, [left, right], count);
                self.copy(results, vec![result]);
            }
            _ => refuse!(
                "the intrinsic `{name}` is unknown",
                "write it out as a loop, or with plain operations"
            ),
        }
        Ok(())
    }

    fn with_overflow(
        &mut self,
        operation: &str,
        width: Width,
        left: Operand,
        right: Operand,
    ) -> Result<(Operand, Truth)> {
        let alu = if operation.ends_with("add") { Alu::Add } else { Alu::Sub };
        let result = self.alu(alu, width, left, right);
        Ok(match (operation, width) {
            ("uadd", _) => (result, compare(Cc::B, width, result, right)),
            ("usub", _) => (result, compare(Cc::B, width, left, right)),
            // The sign has changed, though the other operand pulled the same way.
            ("sadd" | "ssub", _) => {
                let change = self.alu(Alu::Xor, width, left, result);
                let pull =
                    self.alu(Alu::Xor, width, right, if alu == Alu::Add { result } else { left });
                (result, is_negative(width, self.alu(Alu::And, width, change, pull)))
            }
            ("umul", Width::Word) => {
                let [low, high] = self.pair(width, Op::LongMultiply, left, right);
                (low, compare(Cc::Ne, width, high, ZERO))
            }
            ("umul", Width::Byte) => {
                let product = self.compute(Width::Word, Op::Multiply(width), vec![left, right]);
                let [low, high] = [Op::LowByte, Op::HighByte]
                    .map(|half| self.compute(width, half, vec![product]));
                (low, compare(Cc::Ne, width, high, ZERO))
            }
            _ => {
                refuse!("the overflow of `{operation}` can't be told", "multiply unsigned numbers")
            }
        })
    }

    /// Shifts both as one number, and keeps the half that the bits move into.
    fn funnel_shift(
        &mut self,
        is_left: bool,
        width: Width,
        [high, low]: [Operand; 2],
        count: Operand,
    ) -> Operand {
        let last_bit = Operand::number(8 * width.bytes() - 1);
        if high == low {
            let count = if is_left { count } else { self.alu(Alu::Sub, width, ZERO, count) };
            let count = self.alu(Alu::And, width, count, last_bit);
            return self.shift(Shift::Rol, width, high, count);
        }
        let [(way, kept), (other_way, other)] = match is_left {
            true => [(Shift::Shl, high), (Shift::Shr, low)],
            false => [(Shift::Shr, low), (Shift::Shl, high)],
        };
        let count = self.alu(Alu::And, width, count, last_bit);
        let rest = self.alu(Alu::Xor, width, count, last_bit);
        let (kept, other) =
            (self.shift(way, width, kept, count), self.shift(other_way, width, other, ONE));
        let other = self.shift(other_way, width, other, rest);
        self.alu(Alu::Or, width, kept, other)
    }
}
