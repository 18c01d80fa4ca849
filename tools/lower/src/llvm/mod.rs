//! The subset of LLVM IR that the back end knows, and its parser.

mod instructions;
mod module;
pub mod places;
mod tags;
mod tokens;

pub use module::parse;

use crate::refusal::{USE_PLAIN_INTEGERS, refuse};
use crate::scalar::{Alu, Cc, Constant, Shift, Symbol, Width};
use anyhow::Result;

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
            _ => refuse!("no register holds a {self:?}", USE_PLAIN_INTEGERS),
        }
    }

    /// LLVM copies small structs as such integers.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Int(24 | 32 | 40 | 48 | 56 | 64))
    }

    /// The registers that a value of this type takes. A wide integer's last may be half empty.
    pub fn widths(&self) -> Result<Vec<Width>> {
        match self {
            Self::Void => Ok(Vec::new()),
            Self::Struct(fields) => fields.iter().map(Self::width).collect(),
            Self::Int(bits) if self.is_wide() => {
                Ok(vec![Width::Word; usize::from(bits.div_ceil(16))])
            }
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
    SignedDivide,
    SignedRemainder,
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
        volatile: bool,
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

impl Kind {
    /// The operands that may be pointers.
    pub fn pointers(&self) -> Vec<&Operand> {
        match self {
            Self::Arithmetic(_, one, other)
            | Self::Select(_, one, other)
            | Self::Insert(one, other, _) => vec![one, other],
            Self::Compare(_, one, other) | Self::Store { value: one, address: other, .. } => {
                vec![&one.operand, other]
            }
            Self::Convert { from: one, .. } | Self::Return(Some(one)) => vec![&one.operand],
            Self::Load { address, .. } | Self::Offset(address, _) => vec![address],
            Self::Call(_, arguments) => {
                arguments.iter().map(|argument| &argument.operand).collect()
            }
            Self::Phi(sources) => sources.iter().map(|source| &source.0).collect(),
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub name: Option<Symbol>,
    pub ty: Type,
    pub kind: Kind,
    /// Its file, line and function in the Rust source.
    pub place: Option<Symbol>,
}

pub struct Block {
    pub label: Symbol,
    pub instructions: Vec<Instruction>,
}

pub struct Parameter {
    pub name: Symbol,
    pub ty: Type,
    pub referent: Option<Referent>,
}

/// What a parameter points to, if nothing else reaches that during the call.
#[derive(Clone, Copy)]
pub struct Referent {
    pub bytes: u16,
    pub is_read: bool,
    pub is_written: bool,
}

pub struct Function {
    pub name: Symbol,
    pub exported: bool,
    pub section: Option<Symbol>,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub blocks: Vec<Block>,
}

impl Function {
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// For a message: where the instruction is, or else the function.
    pub fn place_of(&self, instruction: Option<&Instruction>) -> String {
        match instruction.or(self.instructions().next()).and_then(|found| found.place) {
            Some(place) => place.to_string(),
            None => format!("in `{}`", crate::plain_name(&self.name)),
        }
    }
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

impl Module {
    /// For a message.
    pub fn place_of_use(&self, global: Symbol) -> Option<String> {
        let is_it = |pointer: &&Operand| matches!(pointer, Operand::Constant(at) if at.symbol == Some(global));
        self.functions.iter().find_map(|function| {
            let user =
                function.instructions().find(|user| user.kind.pointers().iter().any(is_it))?;
            Some(function.place_of(Some(user)))
        })
    }
}
