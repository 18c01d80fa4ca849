//! From UTF-8 to a DOS code page.

use crate::parts::{Part, Parts};
use core::ops::Range;

include!(concat!(env!("OUT_DIR"), "/code_pages.rs"));

/// Stands for every character beyond 16 bits, which no code page has.
pub const BEYOND: u16 = 0xFFFD;

/// Every page has whichever of these characters it has among these bytes, which shortens a search.
pub const BOX_CHARACTERS: Range<u16> = 0x2500..0x25A0;
pub const BOX_BYTES: Range<u16> = 0xB0..0xE0;

/// In `CHANGES`, in place of a byte: what follows is for the page of this number.
const NEXT_PAGE: u8 = 0;
/// The same: this is the high byte of the words that follow.
const HIGH_BYTE: u8 = 1;
/// These two differ only in that byte, so only the first is listed.
const WESTERN: u16 = 850;
const WITH_EURO: u16 = 858;
const EURO_BYTE: u8 = 0xD5;
/// A byte that a page which is not known here may have for anything.
const UNKNOWN: u16 = 0;

/// The characters of a code page's bytes from 128 up.
#[repr(transparent)]
pub struct Page(pub [u16; 128]);

/// What an instance with these parts sets aside for its page.
pub fn resident_bytes(parts: &Parts) -> u16 {
    if parts.has(Part::Utf8) { size_of::<Page>() as u16 } else { 0 }
}

impl Page {
    pub const NONE: Self = Self([UNKNOWN; _]);

    /// One that is not known here gets no characters.
    pub fn load(&mut self, number: u16) {
        let (mut is_wanted, mut high) = (false, 0);
        let listed = if number == WITH_EURO { WESTERN } else { number };
        *self = Self::NONE;
        for &(byte, low) in &CHANGES {
            let word = u16::from_le_bytes([low, high]);
            if byte == HIGH_BYTE {
                high = low;
            } else if byte == NEXT_PAGE {
                is_wanted = word == listed;
                if is_wanted {
                    self.0 = FIRST_PAGE;
                }
            } else if is_wanted {
                self.0[usize::from(byte % 128)] = word;
            }
        }
        if number == WITH_EURO {
            self.0[usize::from(EURO_BYTE % 128)] = '€' as u16;
        }
    }

    /// None if the page lacks the character.
    pub fn encode(&self, character: u16) -> Option<u8> {
        Some(128 + self.0.iter().position(|&known| known == character)? as u8)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Decoded {
    Ascii,
    Partial,
    Character(u16),
    Invalid,
}

#[derive(Default)]
pub struct Utf8 {
    character: u16,
    missing: u8,
    is_beyond: bool,
}

impl Utf8 {
    pub fn decode(&mut self, byte: u8) -> Decoded {
        let (bits, missing) = match (core::mem::take(&mut self.missing), byte) {
            (0, ..0x80) => return Decoded::Ascii,
            (0, 0xC2..0xE0) => (u16::from(byte & 0x1F), 1),
            (0, 0xE0..0xF0) => (u16::from(byte & 0x0F), 2),
            (0, 0xF0..0xF5) => (0, 3),
            (missing @ 1.., 0x80..0xC0) => {
                (self.character << 6 | u16::from(byte & 0x3F), missing - 1)
            }
            _ => return Decoded::Invalid,
        };
        if byte >= 0xC0 {
            self.is_beyond = missing == 3;
        }
        (self.character, self.missing) = (bits, missing);
        match missing {
            0 => Decoded::Character(if self.is_beyond { BEYOND } else { bits }),
            _ => Decoded::Partial,
        }
    }
}
