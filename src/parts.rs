//! The optional parts of the resident program, as src/parts.txt lists them.

include!(concat!(env!("OUT_DIR"), "/parts.rs"));

/// False in TINYANSI.COM, which has only the classic dialect and a few of the parts.
pub const IS_FULL: bool = !cfg!(feature = "tiny");

/// The parts' numbers, for nasm.
pub const ASSEMBLY: &str = include_str!(concat!(env!("OUT_DIR"), "/parts.asm"));

/// Those that a command line can ask for, which come first.
pub const CHOOSABLE: [Listed; Part::Look as usize] = *LIST.first_chunk().unwrap();

#[derive(Clone, Copy)]
pub struct Listed {
    pub part: Part,
    /// The letter that takes a plus or a minus, or else 0.
    pub switch: u8,
    pub when: When,
    pub suits_tiny: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    /// In unless `SMALL`.
    Usual,
    Asked,
    /// The installer decides, and mostly puts it in.
    Common,
    Rare,
}

impl Part {
    /// Whether this edition has it at all.
    #[inline(always)]
    pub const fn exists(self) -> bool {
        IS_FULL || LIST[self as usize].suits_tiny
    }
}

#[cfg(not(feature = "resident"))]
impl Part {
    /// Only the resident program can lack a part.
    pub fn is_in(self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Parts([u8; LIST.len().div_ceil(8)]);

impl PartialEq for Parts {
    #[inline(never)]
    fn eq(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|index| self.0[index] == other.0[index])
    }
}

impl Parts {
    pub const NONE: Self = Self([0; _]);

    /// Those that a plain `ANSI` always has; with `SMALL`, none.
    pub const USUAL: Self = {
        let (mut parts, mut number) = (Self::NONE, 0);
        while IS_FULL && number < LIST.len() {
            parts.0[number / 8] |= (matches!(LIST[number].when, When::Usual) as u8) << (number % 8);
            number += 1;
        }
        parts
    };

    #[inline(always)]
    pub fn has(&self, part: Part) -> bool {
        part.exists() && self.has_number(part as u8)
    }

    #[inline(never)]
    pub fn has_number(&self, number: u8) -> bool {
        self.0.get(usize::from(number / 8)).is_some_and(|byte| byte >> (number % 8) & 1 != 0)
    }

    #[inline(always)]
    pub fn set(&mut self, part: Part, is_in: bool) {
        if part.exists() {
            self.set_number(part as u8, is_in);
        }
    }

    #[inline(never)]
    fn set_number(&mut self, number: u8, is_in: bool) {
        let bit = 1 << (number % 8);
        if let Some(byte) = self.0.get_mut(usize::from(number / 8)) {
            *byte = if is_in { *byte | bit } else { *byte & !bit };
        }
    }
}
