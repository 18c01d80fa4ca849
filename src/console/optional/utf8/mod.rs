//! `U+`: draws UTF-8 in the code page. Bytes are held back until they prove to be a character;
//! those that don't are drawn as they are.

mod cache;
mod look_alikes;

use crate::console::parser::{Parser, State};
use crate::console::seams::{Filter, PartState, Receiver};
use crate::console::text::Text;
use cache::{Cache, Key, SYMBOLS};
use core::mem::take;
use look_alikes::NO_CELL;

pub struct Utf8 {
    /// The bytes of the unfinished character, and how many there are.
    bytes: [u8; 4],
    count: u8,
    character: u16,
    cache: Cache,
}

impl PartState for Utf8 {
    const NEW: Self = Self { bytes: [0; _], count: 0, character: 0, cache: Cache::EMPTY };

    fn is_idle(&self) -> bool {
        self.count == 0
    }

    fn has_pending_output(&self) -> bool {
        self.count != 0
    }
}

impl Filter for Utf8 {
    fn byte(&mut self, byte: u8, parser: &mut Parser, to: &mut impl Receiver) -> bool {
        if self.count != 0 {
            if self.may_come_next(byte) {
                self.continue_character(byte, to);
                return true;
            }
            self.flush(to);
        }
        let begins =
            matches!(byte, 0xC2..=0xF4) && parser.state() != State::Quoted && !to.wants_code_page();
        if begins {
            parser.interrupt(to);
            (self.bytes[0], self.count, self.character) = (byte, 1, u16::from(byte & 0x1F));
        }
        begins
    }

    /// It takes those that the cache is for.
    #[inline(always)]
    fn decode(
        &mut self,
        text: &impl Text,
        start: u16,
        to: &mut impl Receiver,
    ) -> Option<(u8, u16)> {
        let (first, second) = (text.get(start), text.get(start.wrapping_add(1)));
        let (key, end) = match (first, second) {
            (SYMBOLS, ..=0xBF) => {
                (Key::new(second, text.get(start.wrapping_add(2))), start.wrapping_add(3))
            }
            (0xC2..=0xDF, 0x80..=0xBF) => (Key::new(first, second), start.wrapping_add(2)),
            _ => return None,
        };
        let glyph = self.cache.glyph(key, &to.terminal().screen);
        (glyph != NO_CELL && !to.wants_code_page()).then_some((glyph, end))
    }

    fn flush(&mut self, to: &mut impl Receiver) {
        for &byte in self.bytes.iter().take(take(&mut self.count).into()) {
            to.draw(byte);
        }
    }
}

impl Utf8 {
    /// No character may be written longer than it need be, be a surrogate, or lie beyond Unicode.
    fn may_come_next(&self, byte: u8) -> bool {
        match (byte, self.bytes[0]) {
            (..0x80 | 0xC0.., _) => false,
            _ if self.count != 1 => true,
            (0xA0.., 0xED) | (..0xA0, 0xE0) | (0x90.., 0xF4) | (..0x90, 0xF0) => false,
            _ => true,
        }
    }

    fn continue_character(&mut self, byte: u8, to: &mut impl Receiver) {
        if let Some(place) = self.bytes.get_mut(usize::from(self.count)) {
            *place = byte;
        }
        self.count += 1;
        self.character = self.character << 6 | u16::from(byte & 0x3F);
        let glyph = match (self.count, self.bytes[0]) {
            (2, 0xE0..) | (3, 0xF0..) => return,
            (4, _) => b'?',
            (2, first) => self.cache.glyph(Key::new(first, byte), &to.terminal().screen),
            (_, SYMBOLS) => self.cache.glyph(Key::new(self.bytes[1], byte), &to.terminal().screen),
            _ => cache::look_up(self.character, &to.terminal().screen),
        };
        self.count = 0;
        if glyph != NO_CELL {
            to.draw(glyph);
        }
    }
}
