//! The vocabulary that every stage shares.

use ustr::Ustr;

pub type Symbol = Ustr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Width {
    Byte,
    Word,
}

impl Width {
    pub fn bytes(self) -> u16 {
        match self {
            Self::Byte => 1,
            Self::Word => 2,
        }
    }

    pub fn all_ones(self) -> u16 {
        match self {
            Self::Byte => 0xFF,
            Self::Word => 0xFFFF,
        }
    }
}

/// A number, or an address that the linker will know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constant {
    pub symbol: Option<Symbol>,
    pub offset: u16,
}

impl Constant {
    pub const fn number(offset: u16) -> Self {
        Self { symbol: None, offset }
    }

    pub fn address(symbol: Symbol) -> Self {
        Self { symbol: Some(symbol), offset: 0 }
    }

    pub fn plus(self, offset: u16) -> Self {
        Self { offset: self.offset.wrapping_add(offset), ..self }
    }

    /// The sum, unless both are addresses.
    pub fn sum(self, other: Self) -> Option<Self> {
        match (self.symbol, other.symbol) {
            (_, None) => Some(self.plus(other.offset)),
            (None, _) => Some(other.plus(self.offset)),
            _ => None,
        }
    }

    pub fn as_number(self) -> Option<u16> {
        self.symbol.is_none().then_some(self.offset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Segment {
    /// The program's variables.
    Data,
    Code,
    Extra,
    /// On the stack, around BP.
    Frame,
}

impl Segment {
    /// Others may change it, and no store to a variable does.
    pub fn is_foreign(self) -> bool {
        self == Self::Extra
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Alu {
    Add,
    Sub,
    And,
    Or,
    Xor,
    Cmp,
    Test,
}

impl Alu {
    pub fn commutes(self) -> bool {
        !matches!(self, Self::Sub | Self::Cmp)
    }

    pub fn stores_result(self) -> bool {
        !matches!(self, Self::Cmp | Self::Test)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shift {
    Shl,
    Shr,
    Sar,
    Rol,
}

/// A condition on the flags, named as in `jcc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cc {
    E,
    Ne,
    B,
    Ae,
    A,
    Be,
    L,
    Ge,
    G,
    Le,
    /// The program is linked with this optional part.
    With(u8),
    Without(u8),
}

impl Cc {
    pub fn negated(self) -> Self {
        use Cc::*;
        match self {
            E => Ne,
            Ne => E,
            B => Ae,
            Ae => B,
            A => Be,
            Be => A,
            L => Ge,
            Ge => L,
            G => Le,
            Le => G,
            With(part) => Without(part),
            Without(part) => With(part),
        }
    }

    pub fn tests_a_part(self) -> bool {
        matches!(self, Self::With(_) | Self::Without(_))
    }

    /// The same condition, with the operands compared the other way round.
    pub fn swapped(self) -> Self {
        use Cc::*;
        match self {
            B => A,
            A => B,
            Ae => Be,
            Be => Ae,
            L => G,
            G => L,
            Ge => Le,
            Le => Ge,
            E | Ne | With(_) | Without(_) => self,
        }
    }
}
