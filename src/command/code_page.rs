//! From UTF-8 to a DOS code page.

include!(concat!(env!("OUT_DIR"), "/code_pages.rs"));

/// Stands for every character beyond 16 bits, which no code page has.
pub const BEYOND: u16 = 0xFFFD;

/// None if the page lacks the character, or is not known here.
pub fn encode(page: u16, character: u16) -> Option<u8> {
    let (_, upper_half) = PAGES.iter().find(|(number, _)| *number == page)?;
    Some(128 + upper_half.iter().position(|&known| known == character)? as u8)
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
    #[inline(never)]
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
