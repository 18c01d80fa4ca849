//! The registers that hold values. BP, SP and DI are set aside.

use crate::scalar::Width;

/// A set of registers: a bit for each byte register, for SI, DI, ES and the flags.
pub type Mask = u16;
pub const ALL_REGISTERS: Mask = 0x1FF;
pub const ES: Mask = 0x400;
pub const FLAGS: Mask = 0x800;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reg {
    Al,
    Ah,
    Cl,
    Ch,
    Dl,
    Dh,
    Bl,
    Bh,
    Ax,
    Cx,
    Dx,
    Bx,
    Si,
    Di,
}

use Reg::*;

impl Reg {
    pub const BYTES: [Self; 8] = [Al, Ah, Cl, Ch, Dl, Dh, Bl, Bh];
    pub const WORDS: [Self; 5] = [Ax, Cx, Dx, Bx, Si];
    pub const SPLITTABLE: [Self; 4] = [Ax, Cx, Dx, Bx];
    pub const POINTERS: [Self; 2] = [Bx, Si];
    /// Always holds 0, so it is also the base of the near variables.
    pub const ZERO: Self = Di;

    pub fn all(width: Width) -> &'static [Self] {
        if width == Width::Byte { &Self::BYTES } else { &Self::WORDS }
    }

    pub fn accumulator(width: Width) -> Self {
        Self::all(width)[0]
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::BYTES.into_iter().chain(Self::WORDS).find(|reg| reg.name() == name)
    }

    pub fn width(self) -> Width {
        if self < Ax { Width::Byte } else { Width::Word }
    }

    pub fn mask(self) -> Mask {
        [1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 3, 0xC, 0x30, 0xC0, 0x100, 0x200][self as usize]
    }

    /// The word register that this is, or is half of.
    pub fn word(self) -> Self {
        if self < Ax { Self::WORDS[self as usize / 2] } else { self }
    }

    pub fn halves(self) -> Option<[Self; 2]> {
        let low = 2 * (self as usize).checked_sub(Ax as usize)?;
        Some([*Self::BYTES.get(low)?, Self::BYTES[low + 1]])
    }

    pub fn is_high(self) -> bool {
        matches!(self, Ah | Ch | Dh | Bh)
    }
}
