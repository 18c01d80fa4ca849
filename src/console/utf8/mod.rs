//! `U+`: draws UTF-8 in the code page. Bytes are held back until they prove to be a character;
//! those that don't are drawn as they are.

mod look_alikes;

use super::buffer::Memory;
use super::screen::Screen;
use super::terminal::Terminal;
use look_alikes::NO_CELL;

/// The installer turns it on and off.
#[repr(C)]
pub struct Utf8 {
    pub is_on: bool,
    count: u8,
    held: [u8; 4],
    character: u16,
    /// Lines and shades come in runs, so the last search is kept.
    last_character: u16,
    last_glyph: u8,
}

impl Utf8 {
    pub const OFF: Self = Self {
        is_on: false,
        count: 0,
        held: [0; 4],
        character: 0,
        last_character: 0,
        last_glyph: 0,
    };

    #[inline(always)]
    pub fn is_holding(&self) -> bool {
        self.count != 0
    }

    #[inline(always)]
    fn hold(&mut self, byte: u8) {
        self.held[usize::from(self.count % 4)] = byte;
        self.count += 1;
    }

    /// No character may be written longer than it need be, be a surrogate, or lie beyond Unicode.
    fn may_come_next(&self, byte: u8) -> bool {
        match (byte, self.held[0]) {
            (..0x80 | 0xC0.., _) => false,
            _ if self.count != 1 => true,
            (0xA0.., 0xED) | (..0xA0, 0xE0) | (0x90.., 0xF4) | (..0x90, 0xF0) => false,
            _ => true,
        }
    }
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// False unless the byte may be the first of a character.
    #[inline(always)]
    pub(super) fn begin_character(&mut self, byte: u8) -> bool {
        let begins = matches!(byte, 0xC2..=0xF4) && self.utf8().is_on && !self.has_pc_font();
        if begins {
            let utf8 = self.utf8();
            (utf8.held[0], utf8.count, utf8.character) = (byte, 1, u16::from(byte & 0x1F));
        }
        begins
    }

    /// For while bytes are held. False if this one is no part of their character.
    #[inline(never)]
    pub(super) fn continue_character(&mut self, byte: u8) -> bool {
        let utf8 = self.utf8();
        if !utf8.may_come_next(byte) {
            self.draw_held_bytes();
            return false;
        }
        utf8.hold(byte);
        utf8.character = utf8.character << 6 | u16::from(byte & 0x3F);
        let glyph = match (utf8.count, utf8.held[0]) {
            (2, 0xE0..) | (3, 0xF0..) => return true,
            (4, _) => b'?',
            _ => self.glyph_of_character(),
        };
        self.utf8().count = 0;
        if glyph != NO_CELL {
            self.print(glyph);
        }
        true
    }

    fn glyph_of_character(&mut self) -> u8 {
        let character = self.utf8().character;
        if core::mem::replace(&mut self.utf8().last_character, character) != character {
            let in_page = self.buffer.memory.encode(character);
            self.utf8().last_glyph = in_page.unwrap_or_else(|| look_alikes::glyph(character));
        }
        self.utf8().last_glyph
    }

    #[inline(never)]
    pub(super) fn draw_held_bytes(&mut self) {
        let mut index = 0;
        while index != self.utf8().count {
            let byte = self.utf8().held[usize::from(index % 4)];
            self.print(byte);
            index += 1;
        }
        self.utf8().count = 0;
    }
}
