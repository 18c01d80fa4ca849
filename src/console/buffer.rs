//! The one stretch of memory that holds everything of variable length.
//!
//! ```text
//! start          translations_end             definitions_start         end
//!   | translations | parameters ->      free        <- | key definitions |
//! ```
//!
//! Parameters always have [`SURE_PARAMETERS`] bytes, and borrow whatever else is free.

use super::extras::Extras;
use crate::parts::IS_FULL;

pub const SURE_PARAMETERS: u16 = 126;
/// An extended key and the longest definition.
pub const MOST_PARAMETERS: u16 = 2 + 255;
pub const SURE_TRANSLATIONS: u16 = if IS_FULL { 16 } else { 0 };
/// What the buffer takes beyond the size that the user asks for.
pub const RESERVED: u16 = SURE_PARAMETERS + 2 * SURE_TRANSLATIONS;

/// Bytes by address. The buffer can be longer than the 32 KB that a slice may have here.
pub trait Contents {
    fn start(&self) -> u16;
    fn get(&self, address: u16) -> u8;

    fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.get(address), self.get(address + 1)])
    }
}

pub trait Memory: Contents + Extras {
    fn set(&mut self, place: Inside, byte: u8);

    fn set_word(&mut self, place: Inside, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.set(place, low);
        self.set(Inside(place.0 + 1), high);
    }
}

/// An address within the buffer's bounds. Only the core can make one, which is what lets the real
/// memory be written without a check; the host tests, where there is one, hold the core to that.
#[derive(Clone, Copy)]
pub struct Inside(pub(super) u16);

impl Inside {
    pub fn address(self) -> u16 {
        self.0
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Bounds {
    pub translations_end: u16,
    pub definitions_start: u16,
    pub end: u16,
}

impl Bounds {
    /// An empty buffer with `size` bytes for key definitions.
    pub const fn new(start: u16, size: u16) -> Self {
        let end = start + RESERVED + size;
        Self { translations_end: start, definitions_start: end, end }
    }

    /// The bytes that are free for key definitions.
    pub fn free(&self, start: u16) -> u16 {
        self.definitions_start - (start + RESERVED).max(self.parameters(start) + SURE_PARAMETERS)
    }

    #[inline(always)]
    fn parameters(&self, start: u16) -> u16 {
        if IS_FULL { self.translations_end } else { start }
    }
}

pub struct Buffer<M> {
    pub memory: M,
    pub bounds: Bounds,
    pub parameters_start: u16,
    pub parameters_end: u16,
}

impl<M> Buffer<M> {
    pub const fn new(memory: M, bounds: Bounds) -> Self {
        Self { memory, bounds, parameters_start: 0, parameters_end: 0 }
    }
}

impl<M: Memory> Buffer<M> {
    pub fn clear_parameters(&mut self) {
        self.parameters_start = self.bounds.parameters(self.memory.start());
        self.parameters_end = self.parameters_start;
    }

    /// Past the free room a parameter is only counted, so that a definition which is too big for
    /// the buffer can still be read to its end and refused. False past the limit.
    pub fn push_parameter(&mut self, value: u8) -> bool {
        let address = self.parameters_end;
        self.parameters_end = address + 1;
        if address < self.bounds.definitions_start {
            self.memory.set(Inside(address), value);
        }
        address - self.parameters_start < MOST_PARAMETERS
    }

    pub fn lost_parameters(&self) -> bool {
        self.parameters_end > self.bounds.definitions_start
    }

    pub fn has_parameters(&self) -> bool {
        self.parameters_start != self.parameters_end
    }

    pub fn next_parameter(&mut self) -> Option<u8> {
        let (is_there, value) = self.parameter_or_zero();
        is_there.then_some(value)
    }

    pub fn put_back_parameter(&mut self) {
        self.parameters_start -= 1;
    }

    /// The next parameter; 0 after the last.
    pub fn take_parameter(&mut self) -> u8 {
        self.parameter_or_zero().1
    }

    #[inline(never)]
    fn parameter_or_zero(&mut self) -> (bool, u8) {
        if !self.has_parameters() {
            return (false, 0);
        }
        self.parameters_start += 1;
        (true, self.memory.get(self.parameters_start - 1))
    }

    pub fn has_translations(&self) -> bool {
        IS_FULL && self.bounds.translations_end != self.memory.start()
    }

    pub fn clear_translations(&mut self) {
        self.bounds.translations_end = self.memory.start();
    }

    /// Whether the character has a pair, and where that is or would be added.
    #[inline(never)]
    fn find_translation(&self, character: u8) -> (bool, u16) {
        let mut pair = self.memory.start();
        while pair != self.bounds.translations_end {
            if self.memory.get(pair) == character {
                return (true, pair);
            }
            pair += 2;
        }
        (false, pair)
    }

    pub fn glyph_for(&self, character: u8) -> u8 {
        match IS_FULL.then(|| self.find_translation(character)) {
            Some((true, pair)) => self.memory.get(pair + 1),
            _ => character,
        }
    }

    /// False if there is no room.
    pub fn set_translation(&mut self, character: u8, glyph: u8) -> bool {
        let (is_there, pair) = self.find_translation(character);
        if !is_there {
            if pair + 2 + SURE_PARAMETERS > self.bounds.definitions_start {
                return false;
            }
            self.bounds.translations_end += 2;
        }
        self.memory.set_word(Inside(pair), u16::from_le_bytes([character, glyph]));
        true
    }
}
