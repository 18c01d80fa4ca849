//! The length of each instruction, as nasm will encode it.

use super::{Anchor, Arg, Inst, Mem, Reg, Unary};
use crate::scalar::{Alu, Cc, Constant, Segment, Width};

fn fits_signed_byte(value: Constant) -> bool {
    value.as_number().is_some_and(|number| i8::try_from(number as i16).is_ok())
}

impl Mem {
    fn prefix_size(self) -> usize {
        matches!(self.segment, Segment::Code | Segment::Extra).into()
    }

    /// Whether it is written with a byte's displacement. DI pairs only with BX, and BP with SI.
    pub(super) fn is_short(self) -> bool {
        match self.segment {
            Segment::Frame => fits_signed_byte(Constant::number(self.at.offset)),
            _ => matches!(
                (self.near, self.base),
                (Some(_), None)
                    | (Some(Anchor::Di), Some(Reg::Bx))
                    | (Some(Anchor::Bp), Some(Reg::Si))
            ),
        }
    }

    /// Whether a move to or from the accumulator can do without a ModRM byte.
    pub(super) fn suits_accumulator(self) -> bool {
        self.base.is_none() && self.segment != Segment::Frame
    }
}

impl Arg {
    /// The ModRM byte with its displacement and prefix.
    fn size(self) -> usize {
        let Self::Mem(mem) = self else { return 1 };
        let displacement = match mem.base {
            Some(_) if mem.at.as_number() == Some(0) => 0,
            _ if mem.is_short() => 1,
            Some(_) if fits_signed_byte(mem.at) => 1,
            _ => 2,
        };
        1 + displacement + mem.prefix_size()
    }
}

impl Inst {
    pub fn size(self) -> usize {
        use Arg::{Imm, Mem as Memory, Reg as Register};
        let bytes = |width: Width| usize::from(width.bytes());
        match self {
            Self::Mov(_, Register(Reg::Al | Reg::Ax), Memory(mem))
            | Self::Mov(_, Memory(mem), Register(Reg::Al | Reg::Ax))
                if mem.suits_accumulator() =>
            {
                3 + mem.prefix_size()
            }
            Self::Mov(width, Register(_), Imm(_)) => 1 + bytes(width),
            Self::Mov(width, to, Imm(_)) => 1 + to.size() + bytes(width),
            Self::Alu(_, width, Register(Reg::Al | Reg::Ax), Imm(_)) => 1 + bytes(width),
            Self::Alu(alu, width, to, Imm(value)) => {
                let is_short = alu != Alu::Test && fits_signed_byte(value);
                1 + to.size() + if is_short { 1 } else { bytes(width) }
            }
            Self::Mov(_, to, from) | Self::Alu(_, _, to, from) => 1 + to.size().max(from.size()),
            Self::Unary(Unary::Inc | Unary::Dec, Width::Word, Register(_)) => 1,
            Self::Xchg(Reg::Ax, Register(_)) | Self::Xchg(_, Register(Reg::Ax)) => 1,
            Self::Shift(_, _, arg, count) if count.as_number().is_some_and(|n| n != 1) => {
                2 + arg.size()
            }
            Self::Unary(_, _, arg)
            | Self::Shift(_, _, arg, _)
            | Self::Xchg(_, arg)
            | Self::SetEs(arg)
            | Self::GetDs(arg) => 1 + arg.size(),
            Self::SetOnCarry(width, to, value) => {
                2 + Self::Mov(width, to, Arg::number(value)).size()
            }
            Self::AddCarry(width, to) => Self::Alu(Alu::Add, width, to, Arg::number(0)).size(),
            Self::Lea(_, mem) | Self::Les(_, mem) => 1 + Memory(mem).size(),
            Self::MoveByXchg { .. } | Self::Cbw | Self::Push(_) | Self::Pop(_) => 1,
            Self::Assert(Cc::B | Cc::Be | Cc::Ae) => 1,
            Self::Assert(_) | Self::Aam => 2,
            Self::Call { .. } => 3,
        }
    }

    pub fn total_size(insts: &[Self]) -> usize {
        insts.iter().map(|inst| inst.size()).sum()
    }
}

#[cfg(test)]
mod tests;
