//! What DOS reads in place of the keys that were pressed.
//!
//! Keystrokes are the words of INT 16h: a character, or 0 or 224 with a scan code above it.

pub mod keystack;
pub mod listing;
mod report;
pub mod table;

use crate::buffer::{Buffer, Memory};
use core::num::NonZeroU16;
use report::Report;
use table::{EXTENDED, GREY, Key};

/// The scan codes of the grey block, from Home to Delete.
const GREY_BLOCK: core::ops::RangeInclusive<u8> = 71..=83;
/// DOS takes a keystroke of 0 for Ctrl-Break; a NUL is typed as this one, Ctrl-2.
const NUL: NonZeroU16 = NonZeroU16::new(0x0300).unwrap();

/// The key switches. All clear is `K+ P+ Q+`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Switches(u8);

impl Switches {
    pub const NONE: Self = Self(0);
    pub const SUSPENDED: Self = Self(0x01);
    pub const REFUSING: Self = Self(0x02);
    pub const GREY_AS_WHITE: Self = Self(0x04);
    /// A definition has not fitted.
    pub const OVERFLOWED: Self = Self(0x08);

    /// The switch's twin that only the command line sets.
    pub const fn lock(self) -> Self {
        Self(self.0 << 4)
    }

    /// Whether the switch or its lock is set.
    pub fn has(self, switch: Self) -> bool {
        self.0 & (switch.0 | switch.lock().0) != 0
    }

    pub fn set(&mut self, switch: Self, on: bool) {
        self.0 |= switch.0;
        if !on {
            self.0 ^= switch.0;
        }
    }
}

/// A status check sees a keystroke and leaves it; a read takes it.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Peek,
}

pub struct Keys {
    pub switches: Switches,
    pub report: Report,
    /// The key whose definition is being typed. It is looked up anew for each keystroke, since a
    /// prompt may define it again meanwhile.
    typing: Key,
    /// How many of its bytes have been read; 0 when none is being typed.
    typed: u8,
}

impl Keys {
    pub const NEW: Self =
        Self { switches: Switches::NONE, report: Report::EMPTY, typing: Key::NONE, typed: 0 };

    /// Acts on the parameters of `ESC[...p`. False if the definition does not fit.
    pub fn define(&mut self, buffer: &mut Buffer<impl Memory>) -> bool {
        if self.switches.has(Switches::REFUSING) {
            return true;
        }
        let fits = if table::has_capacity(buffer) {
            table::define(buffer)
        } else {
            !buffer.has_parameters()
        };
        if !fits {
            self.switches.set(Switches::OVERFLOWED, true);
        }
        fits
    }

    /// The keystroke that comes before any real one.
    pub fn pending(&mut self, buffer: &Buffer<impl Memory>, access: Access) -> Option<NonZeroU16> {
        let report = self.report.next(access);
        if report.is_none() && self.typed != 0 { self.next_typed(buffer, access) } else { report }
    }

    /// What DOS gets for a real keystroke. A peek starts nothing, since a program might still read
    /// the key from the BIOS itself.
    pub fn translate(
        &mut self,
        buffer: &Buffer<impl Memory>,
        keystroke: u16,
        access: Access,
    ) -> u16 {
        let [character, scan] = keystroke.to_le_bytes();
        let plain = if character == GREY && scan != 0 { keystroke & 0xFF00 } else { keystroke };
        if !table::has_capacity(buffer) {
            return plain;
        }
        self.start_typing(buffer, keystroke, access).map_or(plain, NonZeroU16::get)
    }

    #[inline(never)]
    #[cfg_attr(feature = "resident", unsafe(link_section = ".part.keys"), allow(unsafe_code))]
    fn start_typing(
        &mut self,
        buffer: &Buffer<impl Memory>,
        keystroke: u16,
        access: Access,
    ) -> Option<NonZeroU16> {
        if keystroke == 0 {
            return None;
        }
        self.typing = Key::of_keystroke(keystroke);
        if self.typing.prefix() == GREY
            && (self.switches.has(Switches::GREY_AS_WHITE)
                || table::find(buffer, self.typing).is_none())
        {
            self.typing = self.typing.white_twin();
        }
        self.next_typed(buffer, access)
    }

    #[inline(never)]
    #[cfg_attr(feature = "resident", unsafe(link_section = ".part.keys"), allow(unsafe_code))]
    fn next_typed(&mut self, buffer: &Buffer<impl Memory>, access: Access) -> Option<NonZeroU16> {
        let typed = core::mem::take(&mut self.typed);
        let definition = table::find(buffer, self.typing)?;
        let length = definition.length(&buffer.memory);
        if typed >= length || self.switches.has(Switches::SUSPENDED) {
            return None;
        }
        let mut left = length - typed - 1;
        let [character, scan] =
            buffer.memory.word(definition.text_end() - 1 - u16::from(left)).to_le_bytes();
        let mut keystroke = u16::from(character);
        if left != 0 && (character == EXTENDED || character == GREY && GREY_BLOCK.contains(&scan)) {
            (keystroke, left) = (u16::from(scan) << 8, left - 1);
        }
        if access == Access::Peek {
            self.typed = typed;
        } else if left != 0 {
            self.typed = length - left;
        }
        Some(NonZeroU16::new(keystroke).unwrap_or(NUL))
    }
}
