//! The one stretch of memory that holds everything of variable length.
//!
//! ```text
//! start          translations_end             definitions_start         end
//!   | translations | parameters ->      free        <- | key definitions |
//! ```
//!
//! Parameters always have [`RESERVED_PARAMETERS`] bytes, and borrow whatever else is free.

use crate::parts::Part;
use core::mem::replace;

pub const RESERVED_PARAMETERS: u16 = 126;
/// An extended key and the longest definition.
pub const MOST_PARAMETERS: u16 = 2 + 255;
pub const RESERVED_TRANSLATIONS: u16 = 16;

/// What the buffer takes beyond the size that the user asks for.
pub fn reserved() -> u16 {
    RESERVED_PARAMETERS + if has_room_for_translations() { 2 * RESERVED_TRANSLATIONS } else { 0 }
}

fn has_room_for_translations() -> bool {
    Part::Additions.exists()
}

/// Bytes by address. The buffer can be longer than the 32 KB that a slice may have here.
pub trait Contents {
    fn start(&self) -> u16;
    fn get(&self, address: u16) -> u8;

    fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.get(address), self.get(address + 1)])
    }
}

pub trait Memory: Contents {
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
    pub const NONE: Self = Self { translations_end: 0, definitions_start: 0, end: 0 };

    /// An empty buffer with `size` bytes for key definitions.
    pub fn new(start: u16, size: u16) -> Self {
        let end = start + reserved() + size;
        Self { translations_end: start, definitions_start: end, end }
    }

    /// The bytes that are free for key definitions.
    pub fn free(&self, start: u16) -> u16 {
        self.definitions_start
            - (start + reserved()).max(self.parameters(start) + RESERVED_PARAMETERS)
    }

    #[inline(always)]
    fn parameters(&self, start: u16) -> u16 {
        if has_room_for_translations() { self.translations_end } else { start }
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

    /// The next parameter, if that is the last.
    pub fn only_parameter(&self) -> Option<u8> {
        let is_one = self.parameters_end - self.parameters_start == 1;
        is_one.then(|| self.memory.get(self.parameters_start))
    }

    pub fn next_parameter(&mut self) -> Option<u8> {
        self.has_parameters().then(|| {
            self.parameters_start += 1;
            self.memory.get(self.parameters_start - 1)
        })
    }

    pub fn put_back_parameter(&mut self) {
        self.parameters_start -= 1;
    }

    /// The next parameter; 0 after the last.
    #[inline(never)]
    pub fn take_parameter(&mut self) -> u8 {
        self.next_parameter().unwrap_or(0)
    }

    pub fn has_translations(&self) -> bool {
        has_room_for_translations() && self.bounds.translations_end != self.memory.start()
    }

    pub fn clear_translations(&mut self) {
        self.bounds.translations_end = self.memory.start();
    }

    /// The address of the character's pair.
    fn find_translation(&self, character: u8) -> Option<u16> {
        let mut pair = self.memory.start();
        while has_room_for_translations() && pair != self.bounds.translations_end {
            if self.memory.get(pair) == character {
                return Some(pair);
            }
            pair += 2;
        }
        None
    }

    pub fn glyph_for(&self, character: u8) -> u8 {
        self.find_translation(character).map_or(character, |pair| self.memory.get(pair + 1))
    }

    /// False if there is no room.
    pub fn set_translation(&mut self, character: u8, glyph: u8) -> bool {
        let end = self.bounds.translations_end;
        let pair = match self.find_translation(character) {
            Some(pair) => pair,
            None if end + 2 + RESERVED_PARAMETERS > self.bounds.definitions_start => return false,
            None => replace(&mut self.bounds.translations_end, end + 2),
        };
        self.memory.set_word(Inside(pair), u16::from_le_bytes([character, glyph]));
        true
    }
}
