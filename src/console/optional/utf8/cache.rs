//! Finding a character's glyph takes long, so the common characters' are cached. They are found by
//! their bytes, which spares the decoding too.

use super::look_alikes;
use super::widths::{self, Width};
use crate::console::screen::Screen;

/// In place of a glyph, for anything but a character that takes one cell.
pub const NOT_CACHED: u8 = 0;
const PLACES: usize = 32;

/// The last two bytes of a character of two bytes, or of one that begins with `SYMBOLS`.
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u16);

impl Key {
    #[inline(always)]
    pub fn new(before_last: u8, last: u8) -> Self {
        Self(u16::from_le_bytes([before_last, last]))
    }

    #[inline(always)]
    fn place(self) -> usize {
        let [before_last, last] = self.0.to_le_bytes();
        usize::from(before_last ^ last) % PLACES
    }

    /// None unless the bytes are well formed.
    fn character(self) -> Option<u16> {
        let [before_last, last @ 0x80..=0xBF] = self.0.to_le_bytes() else { return None };
        let low = u16::from(before_last & 0x3F) << 6 | u16::from(last & 0x3F);
        match before_last {
            0x80..=0xBF => Some(0x2000 | low),
            0xC2..=0xDF => Some(low),
            _ => None,
        }
    }
}

pub struct Cache {
    keys: [Key; PLACES],
    glyphs: [u8; PLACES],
}

impl Cache {
    pub const EMPTY: Self = Self { keys: [Key(0); _], glyphs: [NOT_CACHED; _] };

    #[inline(always)]
    pub fn glyph(&mut self, key: Key, screen: &impl Screen) -> u8 {
        if self.keys[key.place()] != key {
            self.fill(key, screen);
        }
        self.glyphs[key.place()]
    }

    #[inline(never)]
    fn fill(&mut self, key: Key, screen: &impl Screen) {
        self.keys[key.place()] = key;
        self.glyphs[key.place()] = key.character().map_or(NOT_CACHED, |it| look_up(it, screen));
    }
}

fn look_up(character: u16, screen: &impl Screen) -> u8 {
    /// Every character before it that has a look-alike takes one cell, which spares a long search.
    const FIRST_WIDE_SHAPE: u16 = 0x25FD;
    if let Some(glyph) = screen.encode(character) {
        return glyph;
    }
    let glyph = look_alikes::glyph(character, screen);
    let is_known = glyph != b'?' && character < FIRST_WIDE_SHAPE;
    if is_known || widths::of(0, character) == Width::One { glyph } else { NOT_CACHED }
}
