//! What DOS reads in place of the keys that were pressed.
//!
//! A keystroke is AL and AH of INT 16h: a character, or 0 or 224 and a scan code.

mod access;
pub mod keystack;
mod report;
pub mod table;

pub use access::Access;

use crate::console::buffer::{Buffer, Memory};
use crate::console::screen::Position;
use crate::parts::Part;
use report::Report;
use table::{EXTENDED, GREY, Key};

/// The scan codes of the grey block, from Home to Delete.
const GREY_BLOCK: core::ops::RangeInclusive<u8> = 71..=83;

/// Whether only the enhanced keyboard functions report this keystroke as it is.
pub fn is_enhanced(keystroke: u16) -> bool {
    const F11: u8 = 133;
    let key = Key::of_keystroke(keystroke);
    key.is_grey() || key.scan_code() >= F11
}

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
        Part::KeySwitches.exists() && self.0 & (switch.0 | switch.lock().0) != 0
    }

    pub fn set(&mut self, switch: Self, on: bool) {
        if Part::KeySwitches.exists() {
            self.0 |= switch.0;
            if !on {
                self.0 ^= switch.0;
            }
        }
    }
}

pub struct Keys {
    pub switches: Switches,
    /// True until a key is defined or a report is asked for. With the part `IgnorePolls`, the hook
    /// passes status checks straight on meanwhile.
    pub is_unused: bool,
    report: Report,
    /// The key whose definition is being typed. It is looked up anew for each keystroke, since a
    /// prompt may define it again meanwhile.
    typing: Key,
    /// How many of its bytes are still to be read.
    left: u8,
}

impl Keys {
    pub const NEW: Self = Self {
        switches: Switches::NONE,
        is_unused: true,
        report: Report::EMPTY,
        typing: Key::NONE,
        left: 0,
    };

    fn note_use(&mut self) {
        if Part::IgnorePolls.is_in() {
            self.is_unused = false;
        }
    }

    pub fn report_position(&mut self, position: Position) {
        self.note_use();
        self.report.set(position);
    }

    /// Acts on the parameters of `ESC[...p`. False if the definition does not fit.
    pub fn define(&mut self, buffer: &mut Buffer<impl Memory>) -> bool {
        self.note_use();
        if self.switches.has(Switches::REFUSING) {
            // A refused definition rings no bell.
        } else if !buffer.has_parameters() {
            table::clear(buffer);
        } else if !(Part::Keys.is_in() && table::define(buffer)) {
            self.switches.set(Switches::OVERFLOWED, true);
            return false;
        }
        true
    }

    /// The keystroke that comes before any real one.
    pub fn pending(&mut self, buffer: &Buffer<impl Memory>, access: Access) -> Option<u16> {
        if let Some(byte) = self.report.next(access) {
            return Some(byte.get().into());
        }
        if Part::Keys.is_in() && self.left != 0 {
            self.type_next(buffer, self.left, access)
        } else {
            None
        }
    }

    pub fn has_pending(&self) -> bool {
        self.left != 0 || !self.report.is_read()
    }

    pub fn drop_pending(&mut self) {
        self.left = 0;
        self.report.skip();
    }

    /// Turns a real keystroke into what DOS gets. A peek starts nothing, since a program might
    /// still read the key from the BIOS itself.
    pub fn translate(&mut self, buffer: &Buffer<impl Memory>, access: Access, real: u16) -> u16 {
        let key = Key::of_keystroke(real);
        if Part::Keys.is_in() && real != 0 {
            self.typing = self.key_in_force(buffer, key);
            if let Some(typed) = self.type_next(buffer, u8::MAX, access) {
                return typed;
            }
        }
        // An old DOS knows no grey keys, and a new one takes 224 with any scan code for one.
        if !Part::EnhancedKeys.is_in() || key.prefix() != GREY {
            real
        } else {
            key.white_twin().keystroke()
        }
    }

    pub fn is_defined(&self, buffer: &Buffer<impl Memory>, real: u16) -> bool {
        Part::Keys.is_in()
            && !self.switches.has(Switches::SUSPENDED)
            && table::find(buffer, self.key_in_force(buffer, Key::of_keystroke(real))).exists()
    }

    /// The key whose definition counts for this one.
    fn key_in_force(&self, buffer: &Buffer<impl Memory>, key: Key) -> Key {
        let has_own = || {
            Part::EnhancedKeys.is_in()
                && !self.switches.has(Switches::GREY_AS_WHITE)
                && table::find(buffer, key).exists()
        };
        if key.prefix() == GREY && !has_own() { key.white_twin() } else { key }
    }

    /// Types the first of the definition's last `left` bytes. A 0 without a scan code gives the
    /// keystroke 0, which DOS drops.
    fn type_next(&mut self, buffer: &Buffer<impl Memory>, left: u8, access: Access) -> Option<u16> {
        let definition = table::find(buffer, self.typing);
        if !definition.exists() || self.switches.has(Switches::SUSPENDED) {
            self.left = 0;
            return None;
        }
        let mut left = left.min(definition.length(&buffer.memory));
        let [character, scan] =
            buffer.memory.word(definition.text().end - u16::from(left)).to_le_bytes();
        let is_grey =
            || Part::EnhancedKeys.is_in() && character == GREY && GREY_BLOCK.contains(&scan);
        let mut typed = u16::from(character);
        left -= 1;
        if left != 0 && (character == EXTENDED || is_grey()) {
            (typed, left) = (u16::from_le_bytes([EXTENDED, scan]), left - 1);
        }
        if access == Access::Read {
            self.left = left;
        }
        Some(typed)
    }
}
