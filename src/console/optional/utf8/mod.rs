//! `U+`: draws UTF-8 in the code page. Bytes are held back until they prove to be a character;
//! those that don't are drawn as they are.

mod cache;
mod evidence;
mod look_alikes;
mod widths;

use crate::console::encoding::{Encoding, SYMBOLS};
use crate::console::parser::{Parser, State};
use crate::console::screen::Screen;
use crate::console::seams::{Filter, PartState, Receiver};
use crate::console::text::Text;
use cache::{Cache, Key, NOT_CACHED};
use core::mem::take;
use widths::Width;

pub struct Utf8 {
    /// The bytes of the unfinished character, and how many there are.
    bytes: [u8; 4],
    count: u8,
    /// Its low 16 bits.
    character: u16,
    cache: Cache,
}

impl PartState for Utf8 {
    const NEW: Self = Self { bytes: [0; _], count: 0, character: 0, cache: Cache::EMPTY };

    fn is_idle(&self) -> bool {
        self.count == 0
    }

    fn notes_key_waits(&self) -> bool {
        true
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
        if byte < 0x80 || parser.state() == State::Quoted || to.wants_code_page() {
            return false;
        }
        let encoding = to.terminal().screen.encoding();
        if !encoding.may_begin(byte) {
            *encoding = Encoding::CodePage;
            return false;
        }
        parser.interrupt(to);
        (self.bytes[0], self.count, self.character) = (byte, 1, u16::from(byte & 0x1F));
        true
    }

    /// In UTF-8 it takes the characters that the cache is for. In the code page it takes a byte that
    /// might begin one, if the next byte shows that it does not.
    #[inline(always)]
    fn decode(
        &mut self,
        text: &impl Text,
        start: u16,
        to: &mut impl Receiver,
    ) -> Option<(u8, u16)> {
        let next = start.wrapping_add(1);
        let (first, second) = (text.get(start), text.get(next));
        let encoding = *to.terminal().screen.encoding();
        if encoding != Encoding::Utf8 {
            let is_glyph = encoding == Encoding::CodePage
                && Encoding::CodePage.may_begin(first)
                && next != text.end()
                && !matches!(second, 0x80..=0xBF);
            return is_glyph.then_some((first, next));
        }
        let (key, end) = match (first, second) {
            (SYMBOLS, ..=0xBF) => {
                (Key::new(second, text.get(start.wrapping_add(2))), start.wrapping_add(3))
            }
            (0xC2..=0xDF, 0x80..=0xBF) => (Key::new(first, second), start.wrapping_add(2)),
            _ => return None,
        };
        let glyph = self.cache.glyph(key, &to.terminal().screen);
        (glyph != NOT_CACHED && !to.wants_code_page()).then_some((glyph, end))
    }

    fn flush(&mut self, to: &mut impl Receiver) {
        for &byte in self.bytes.iter().take(take(&mut self.count).into()) {
            *to.terminal().screen.encoding() = Encoding::CodePage;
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
        let [first, second, ..] = self.bytes;
        if matches!((self.count, first), (2, 0xE0..) | (3, 0xF0..)) {
            return;
        }
        let screen = &mut to.terminal().screen;
        if !evidence::is_meant_as_utf8(first, second, self.character, screen) {
            return self.flush(to);
        }
        *screen.encoding() = Encoding::Utf8;
        let cached = match (take(&mut self.count), first) {
            (2, _) => self.cache.glyph(Key::new(first, byte), screen),
            (_, SYMBOLS) => self.cache.glyph(Key::new(second, byte), screen),
            _ => NOT_CACHED,
        };
        if cached != NOT_CACHED {
            return to.draw(cached);
        }
        let (width, glyph) = match first {
            ..0xF0 => (widths::of(0, self.character), look_alikes::glyph(self.character, screen)),
            _ => (widths::of(first << 2 & 0x1C | second >> 4 & 3, self.character), b'?'),
        };
        match width {
            Width::Zero => {}
            Width::One => to.draw(glyph),
            Width::Two => to.draw_wide(glyph),
        }
    }
}
