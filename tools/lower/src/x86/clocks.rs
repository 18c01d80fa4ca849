//! The time of each instruction, by the 8086's manual.

use super::{Arg, Inst, Mem, Reg, Unary};
use crate::scalar::{Segment, Width};

pub const JUMP_CLOCKS: i32 = 15;
/// With the return.
pub const CALL_CLOCKS: i32 = 27;
/// What a conditional jump takes more when it is taken.
pub const TAKEN_CLOCKS: i32 = 12;

impl Mem {
    fn prefix_clocks(self) -> i32 {
        if matches!(self.segment, Segment::Code | Segment::Extra) { 2 } else { 0 }
    }

    /// To work out the address.
    fn clocks(self) -> i32 {
        let registers = i32::from(self.base.is_some())
            + i32::from(self.segment == Segment::Frame || self.is_short());
        let address = match registers {
            0 => 6,
            1 if self.base.is_some() && self.at.as_number() == Some(0) => 5,
            1 => 9,
            _ => 11,
        };
        address + self.prefix_clocks()
    }
}

impl Inst {
    pub fn clocks(self) -> i32 {
        use Arg::{Imm, Mem as Memory, Reg as Register};
        let either = |arg: Arg, in_register: i32, in_memory: i32| {
            if let Memory(mem) = arg { in_memory + mem.clocks() } else { in_register }
        };
        match self {
            Self::Mov(_, Register(Reg::Al | Reg::Ax), Memory(mem))
            | Self::Mov(_, Memory(mem), Register(Reg::Al | Reg::Ax))
                if mem.suits_accumulator() =>
            {
                10 + mem.prefix_clocks()
            }
            Self::Mov(_, to, Imm(_)) => either(to, 4, 10),
            Self::Mov(_, Memory(to), _) => 9 + to.clocks(),
            Self::GetDs(to) => either(to, 2, 9),
            Self::Mov(_, _, from) | Self::SetEs(from) => either(from, 2, 8),
            Self::Alu(alu, _, Memory(to), _) => {
                to.clocks() + if alu.stores_result() { 16 } else { 10 }
            }
            Self::Alu(_, _, _, Imm(_)) => 4,
            Self::Alu(_, _, _, from) => either(from, 3, 9),
            Self::Unary(Unary::Mul | Unary::Div, Width::Byte, by) => either(by, 75, 81),
            Self::Unary(Unary::Mul | Unary::Div, Width::Word, by) => either(by, 130, 136),
            Self::Unary(_, _, arg) => either(arg, 3, 15),
            Self::Shift(_, _, arg, count) if count == Arg::number(1) => either(arg, 2, 15),
            // Four bits are taken for granted.
            Self::Shift(_, _, arg, _) => either(arg, 24, 36),
            Self::Xchg(_, other) => either(other, 4, 17),
            Self::Lea(_, mem) => 2 + mem.clocks(),
            Self::Les(_, mem) => 16 + mem.clocks(),
            // There is seldom a carry.
            Self::SetOnCarry(..) => 4 + TAKEN_CLOCKS,
            Self::AddCarry(_, to) => either(to, 4, 17),
            Self::MoveByXchg { .. } | Self::Cbw | Self::Assert(_) => 3,
            Self::Aam => 83,
            Self::Push(_) => 11,
            Self::Pop(_) => 8,
            Self::Call { .. } => CALL_CLOCKS,
        }
    }
}
