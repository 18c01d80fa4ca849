//! 8086 instructions: what each reads and writes, how long it is and how it is spelled.

mod clocks;
mod registers;
mod size;
mod syntax;

pub use clocks::{CALL_CLOCKS, JUMP_CLOCKS, TAKEN_CLOCKS};
pub use registers::{ALL_REGISTERS, ES, FLAGS, Mask, Reg};

use crate::installs::Installs;
use crate::profile::Heat;
use crate::scalar::{Alu, Cc, Constant, Segment, Shift, Symbol, Width};
use std::collections::BTreeSet;

/// A register that never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Anchor {
    Di,
    Bp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mem {
    pub segment: Segment,
    pub base: Option<Reg>,
    pub at: Constant,
    /// For a variable within a byte's reach of that register.
    pub near: Option<Anchor>,
    /// No access may be added, dropped, split, joined or moved past another such.
    pub volatile: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Arg {
    Reg(Reg),
    Mem(Mem),
    Imm(Constant),
}

impl Arg {
    pub const fn number(value: u16) -> Self {
        Self::Imm(Constant::number(value))
    }

    pub fn as_number(self) -> Option<u16> {
        if let Self::Imm(constant) = self { constant.as_number() } else { None }
    }

    pub fn is_memory(self) -> bool {
        matches!(self, Self::Mem(_))
    }

    /// The registers that reading it needs.
    pub fn reads(self) -> Mask {
        match self {
            Self::Reg(reg) => reg.mask(),
            Self::Mem(mem) => {
                mem.base.map_or(0, Reg::mask) | if mem.segment == Segment::Extra { ES } else { 0 }
            }
            Self::Imm(_) => 0,
        }
    }

    /// The register that writing it changes.
    pub fn writes(self) -> Mask {
        if let Self::Reg(reg) = self { reg.mask() } else { 0 }
    }

    /// A word's low and high bytes. SI, DI and addresses have none.
    pub fn halves(self) -> Option<[Self; 2]> {
        Some(match self {
            Self::Reg(reg) => reg.halves()?.map(Self::Reg),
            Self::Mem(mem) => [self, Self::Mem(Mem { at: mem.at.plus(1), ..mem })],
            Self::Imm(word) => {
                word.as_number()?.to_le_bytes().map(|byte| Self::number(byte.into()))
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unary {
    Inc,
    Dec,
    Neg,
    Not,
    Mul,
    Div,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Inst {
    Mov(Width, Arg, Arg),
    Alu(Alu, Width, Arg, Arg),
    Unary(Unary, Width, Arg),
    Shift(Shift, Width, Arg, Arg),
    Xchg(Reg, Arg),
    /// A one-byte `xchg ax, r` that stands for a move whose source is not needed again.
    MoveByXchg {
        to: Reg,
        from: Reg,
    },
    Lea(Reg, Mem),
    /// A `mov` of a number, with a `jnc` over it.
    SetOnCarry(Width, Arg, u16),
    /// Adds the carry, and so takes back a `sub` of 1 from 0.
    AddCarry(Width, Arg),
    Les(Reg, Mem),
    Cbw,
    /// Divides AL by ten: the quotient in AH, the remainder in AL.
    Aam,
    /// Sets the flags so that an unsigned condition holds.
    Assert(Cc),
    Push(Reg),
    Pop(Reg),
    SetEs(Arg),
    GetDs(Arg),
    /// The masks hold within one function; they mean nothing once code is shared.
    Call {
        callee: Symbol,
        reads: Mask,
        writes: Mask,
    },
}

impl Inst {
    pub fn reads(self) -> Mask {
        let wide = |width: Width| if width == Width::Word { Reg::Dx.mask() } else { 0 };
        match self {
            Self::Mov(_, to, from) => to.reads() & !to.writes() | from.reads(),
            Self::Alu(Alu::Xor, _, left, right) if left == right => 0,
            Self::Alu(_, _, left, right) | Self::Shift(_, _, left, right) => {
                left.reads() | right.reads()
            }
            Self::Unary(Unary::Mul, width, by) => Reg::accumulator(width).mask() | by.reads(),
            Self::Unary(Unary::Div, width, by) => Reg::Ax.mask() | wide(width) | by.reads(),
            Self::Unary(_, _, arg) | Self::SetEs(arg) => arg.reads(),
            Self::GetDs(to) => to.reads() & !to.writes(),
            Self::Xchg(reg, other) => reg.mask() | other.reads(),
            Self::MoveByXchg { from, .. } => from.mask(),
            Self::Lea(_, mem) | Self::Les(_, mem) => Arg::Mem(mem).reads(),
            Self::SetOnCarry(_, to, _) | Self::AddCarry(_, to) => to.reads() | FLAGS,
            Self::Cbw | Self::Aam => Reg::Al.mask(),
            Self::Push(reg) => reg.mask(),
            Self::Pop(_) | Self::Assert(_) => 0,
            Self::Call { reads, .. } => reads,
        }
    }

    /// The registers that it changes, and the flags if it changes any of them.
    pub fn writes(self) -> Mask {
        match self {
            Self::Mov(_, to, _)
            | Self::GetDs(to)
            | Self::SetOnCarry(_, to, _)
            | Self::Unary(Unary::Not, _, to) => to.writes(),
            Self::Les(reg, _) => reg.mask() | ES,
            Self::Alu(alu, ..) if !alu.stores_result() => FLAGS,
            Self::Unary(Unary::Mul | Unary::Div, Width::Byte, _) => Reg::Ax.mask() | FLAGS,
            Self::Unary(Unary::Mul | Unary::Div, ..) => Reg::Ax.mask() | Reg::Dx.mask() | FLAGS,
            Self::Alu(_, _, to, _)
            | Self::Unary(_, _, to)
            | Self::Shift(_, _, to, _)
            | Self::AddCarry(_, to) => to.writes() | FLAGS,
            Self::Xchg(reg, other) => reg.mask() | other.writes(),
            Self::MoveByXchg { to, from } => to.word().mask() | from.word().mask(),
            Self::Lea(reg, _) | Self::Pop(reg) => reg.mask(),
            Self::Cbw => Reg::Ah.mask(),
            Self::Aam => Reg::Ax.mask() | FLAGS,
            Self::Assert(_) => FLAGS,
            Self::Push(_) => 0,
            Self::SetEs(_) => ES,
            Self::Call { writes, .. } => writes | FLAGS,
        }
    }

    pub fn is_volatile(self) -> bool {
        let is = |arg: Arg| matches!(arg, Arg::Mem(mem) if mem.volatile);
        match self {
            Self::Mov(_, one, other) | Self::Alu(_, _, one, other) => is(one) || is(other),
            _ => self.stored().is_some_and(|(_, mem)| mem.volatile),
        }
    }

    /// The memory that it writes, unless it is a call.
    pub fn stored(self) -> Option<(Width, Mem)> {
        match self {
            Self::Alu(alu, width, Arg::Mem(to), _) if alu.stores_result() => Some((width, to)),
            Self::Unary(Unary::Mul | Unary::Div, ..) => None,
            Self::Mov(width, Arg::Mem(to), _)
            | Self::SetOnCarry(width, Arg::Mem(to), _)
            | Self::AddCarry(width, Arg::Mem(to))
            | Self::Unary(_, width, Arg::Mem(to))
            | Self::Shift(_, width, Arg::Mem(to), _) => Some((width, to)),
            Self::GetDs(Arg::Mem(to)) => Some((Width::Word, to)),
            Self::Xchg(reg, Arg::Mem(to)) => Some((reg.width(), to)),
            _ => None,
        }
    }

    pub fn only_sets_flags(self) -> bool {
        self.writes() == FLAGS && !self.may_write_memory() && !self.is_volatile()
    }

    pub fn may_write_memory(self) -> bool {
        self.stored().is_some() || matches!(self, Self::Call { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum End {
    Jump(Symbol),
    Branch(Cc, Symbol, Symbol),
    Return,
    Unreachable,
}

impl End {
    pub fn reads(self) -> Mask {
        if matches!(self, Self::Branch(cc, ..) if !cc.tests_a_part()) { FLAGS } else { 0 }
    }

    pub fn targets(mut self) -> Vec<Symbol> {
        self.targets_mut().into_iter().map(|target| *target).collect()
    }

    pub fn targets_mut(&mut self) -> Vec<&mut Symbol> {
        match self {
            Self::Jump(target) => vec![target],
            Self::Branch(_, yes, no) => vec![yes, no],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub label: Symbol,
    pub heat: Heat,
    pub installs: Installs,
    pub insts: Vec<Inst>,
    pub end: End,
}

impl Block {
    pub fn callees(&self) -> impl Iterator<Item = Symbol> {
        self.insts.iter().filter_map(|inst| match inst {
            Inst::Call { callee, .. } => Some(*callee),
            _ => None,
        })
    }
}

/// One layer's code.
pub struct Section {
    pub name: Symbol,
    /// The labels that are reached from outside.
    pub entries: BTreeSet<Symbol>,
    pub blocks: Vec<Block>,
}

/// Code in its final order.
#[derive(Clone, Copy)]
pub enum Line {
    Label(Symbol),
    Inst(Inst),
    Jump(Option<Cc>, Symbol),
    Return,
}
