//! The subset of LLVM IR that the back end knows, and its parser.

mod instructions;
mod module;
mod tokens;

pub use module::parse;

use crate::scalar::{Alu, Cc, Constant, Shift, Symbol, Width};
use anyhow::{Result, bail};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    Int(u16),
    Array(u16, Box<Type>),
    Struct(Vec<Type>),
}

impl Type {
    pub const POINTER: Self = Self::Int(16);
    pub const BOOL: Self = Self::Int(1);

    pub fn width(&self) -> Result<Width> {
        match self {
            Self::Int(1 | 8) => Ok(Width::Byte),
            Self::Int(16) => Ok(Width::Word),
            _ => bail!("no register holds a {self:?}"),
        }
    }

    /// LLVM copies small structs as such integers.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Int(32 | 48 | 64))
    }

    /// The registers that a value of this type takes.
    pub fn widths(&self) -> Result<Vec<Width>> {
        match self {
            Self::Void => Ok(Vec::new()),
            Self::Struct(fields) => fields.iter().map(Self::width).collect(),
            Self::Int(bits) if self.is_wide() => Ok(vec![Width::Word; usize::from(bits / 16)]),
            _ => Ok(vec![self.width()?]),
        }
    }

    pub fn size(&self) -> Result<u16> {
        match self {
            Self::Array(count, element) => Ok(count * element.size()?),
            Self::Struct(fields) => {
                let place = |end: u16, field: &Self| {
                    Ok(end.next_multiple_of(field.alignment()) + field.size()?)
                };
                fields.iter().try_fold(0, place).map(|end| end.next_multiple_of(self.alignment()))
            }
            Self::Int(bits) if self.is_wide() => Ok(bits / 8),
            _ => Ok(self.width()?.bytes()),
        }
    }

    fn alignment(&self) -> u16 {
        match self {
            Self::Array(_, element) => element.alignment(),
            Self::Struct(fields) => fields.iter().map(Self::alignment).max().unwrap_or(1),
            Self::Int(9..) => 2,
            _ => 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Local(Symbol),
    Constant(Constant),
    Undefined,
    Aggregate(Vec<Operand>),
}

#[derive(Clone, Debug)]
pub struct Typed {
    pub ty: Type,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Alu(Alu),
    Shift(Shift),
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Arithmetic(Arithmetic, Operand, Operand),
    Compare(Cc, Typed, Operand),
    /// Changes the width, or nothing. `lossless` is LLVM's `nuw` or `nneg`.
    Convert {
        from: Typed,
        signed: bool,
        lossless: bool,
    },
    Select(Operand, Operand, Operand),
    Load {
        address: Operand,
        volatile: bool,
    },
    Store {
        value: Typed,
        address: Operand,
    },
    /// A base plus indices, each with its stride.
    Offset(Operand, Vec<(Typed, u16)>),
    Allocate(u16),
    Call(Symbol, Vec<Typed>),
    Phi(Vec<(Operand, Symbol)>),
    Extract(Typed, usize),
    Insert(Operand, Operand, usize),
    Jump(Symbol),
    Branch(Operand, Symbol, Symbol),
    Switch {
        value: Typed,
        cases: Vec<(u16, Symbol)>,
        default: Symbol,
    },
    Return(Option<Typed>),
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub name: Option<Symbol>,
    pub ty: Type,
    pub kind: Kind,
}

pub struct Block {
    pub label: Symbol,
    pub instructions: Vec<Instruction>,
}

pub struct Function {
    pub name: Symbol,
    pub exported: bool,
    pub parameters: Vec<(Symbol, Type)>,
    pub result: Type,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
pub enum Datum {
    Byte(u8),
    Word(Constant),
}

pub struct Global {
    pub name: Symbol,
    pub constant: bool,
    pub section: Option<Symbol>,
    pub contents: Vec<Datum>,
}

impl Global {
    pub fn size(&self) -> u16 {
        self.contents.iter().map(|datum| if let Datum::Byte(_) = datum { 1 } else { 2 }).sum()
    }
}

#[derive(Default)]
pub struct Module {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
}
