//! nasm's spelling of each instruction.

use super::{Anchor, Arg, Block, Inst, Line, Mem, Reg};
use crate::scalar::{Cc, Constant, Segment, Width};
use std::fmt::{Debug, Display, Formatter, Result};

impl Display for Constant {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let offset = self.offset as i16;
        match self.symbol {
            Some(symbol) if offset == 0 => write!(out, "${symbol}"),
            Some(symbol) => write!(out, "${symbol}{offset:+}"),
            None => write!(out, "{offset}"),
        }
    }
}

impl Mem {
    fn text(self, is_short: bool) -> String {
        let base = self.base.map_or(String::new(), |base| base.name() + "+");
        match self.segment {
            Segment::Frame => format!("[bp+{base}{}]", self.at),
            Segment::Data if is_short && self.near == Some(Anchor::Bp) => {
                format!("[byte bp+{base}{}-near_variables]", self.at)
            }
            Segment::Data if is_short => format!("[byte {base}di+{}]", self.at),
            Segment::Data => format!("[{base}{}]", self.at),
            Segment::Code => format!("[cs:{base}{}]", self.at),
            Segment::Extra => format!("[es:{base}{}]", self.at),
        }
    }
}

impl Arg {
    fn text(self, width: Width) -> String {
        match self {
            Self::Reg(reg) => reg.name(),
            Self::Mem(mem) => format!("{} {}", mnemonic(width), mem.text(mem.is_short())),
            Self::Imm(value) if width == Width::Byte => (value.offset as u8).to_string(),
            Self::Imm(value) => value.to_string(),
        }
    }
}

fn mnemonic(name: impl Debug) -> String {
    format!("{name:?}").to_lowercase()
}

impl Display for Inst {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            // The accumulator's own form is as short as going through DI, and faster on an 8088.
            Self::Mov(_, Arg::Reg(to @ (Reg::Al | Reg::Ax)), Arg::Mem(from))
                if from.suits_accumulator() =>
            {
                write!(out, "mov {}, {}", to.name(), from.text(false))
            }
            Self::Mov(_, Arg::Mem(to), Arg::Reg(from @ (Reg::Al | Reg::Ax)))
                if to.suits_accumulator() =>
            {
                write!(out, "mov {}, {}", to.text(false), from.name())
            }
            Self::Mov(width, to, from) => {
                write!(out, "mov {}, {}", to.text(width), from.text(width))
            }
            Self::Alu(alu, width, to, from) => {
                write!(out, "{} {}, {}", mnemonic(alu), to.text(width), from.text(width))
            }
            Self::Unary(unary, width, arg) => {
                write!(out, "{} {}", mnemonic(unary), arg.text(width))
            }
            Self::Shift(shift, width, arg, count) => {
                write!(out, "{} {}, {}", mnemonic(shift), arg.text(width), count.text(Width::Byte))
            }
            Self::Xchg(reg, other) => {
                write!(out, "xchg {}, {}", reg.name(), other.text(reg.width()))
            }
            Self::MoveByXchg { to, from } => {
                write!(out, "xchg {}, {}", to.word().name(), from.word().name())
            }
            Self::Lea(reg, mem) => write!(out, "lea {}, {}", reg.name(), mem.text(mem.is_short())),
            Self::Les(reg, mem) => write!(out, "les {}, {}", reg.name(), mem.text(mem.is_short())),
            Self::SetOnCarry(width, to, value) => {
                write!(
                    out,
                    "jnc short $ + {}\n    {}",
                    self.size(),
                    Self::Mov(width, to, Arg::number(value))
                )
            }
            Self::AddCarry(width, to) => write!(out, "adc {}, 0", to.text(width)),
            Self::Cbw => write!(out, "cbw"),
            Self::Aam => write!(out, "aam"),
            Self::Assert(Cc::B | Cc::Be) => write!(out, "stc"),
            Self::Assert(Cc::Ae) => write!(out, "clc"),
            Self::Assert(Cc::E) => write!(out, "cmp sp, sp"),
            Self::Assert(_) => write!(out, "test sp, sp"),
            Self::Push(reg) => write!(out, "push {}", reg.name()),
            Self::Pop(reg) => write!(out, "pop {}", reg.name()),
            Self::SetEs(from) => write!(out, "mov es, {}", from.text(Width::Word)),
            Self::GetDs(to) => write!(out, "mov {}, ds", to.text(Width::Word)),
            Self::Call { callee, .. } => write!(out, "call ${callee}"),
        }
    }
}

impl Display for Line {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            Self::Label(label) => write!(out, "${label}:"),
            Self::Inst(inst) => write!(out, "    {inst}"),
            Self::Jump(Some(Cc::With(part)), target) => {
                write!(out, "    JUMP_WITH {part}, ${target}")
            }
            Self::Jump(Some(Cc::Without(part)), target) => {
                write!(out, "    JUMP_WITHOUT {part}, ${target}")
            }
            Self::Jump(Some(cc), target) => write!(out, "    j{} ${target}", mnemonic(cc)),
            Self::Jump(None, target) => write!(out, "    jmp ${target}"),
            Self::Return => write!(out, "    ret"),
        }
    }
}

impl Display for Block {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "{}:", self.label)?;
        self.insts.iter().try_for_each(|inst| writeln!(out, "    {inst}"))?;
        writeln!(out, "    {:?}", self.end)
    }
}
