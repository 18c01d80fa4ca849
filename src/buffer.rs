//! The one stretch of memory that holds everything of variable length.
//!
//! ```text
//! start          translations_end             definitions_start         end
//!   | translations | parameters ->      free        <- | key definitions |
//! ```
//!
//! Parameters always have [`SURE_PARAMETERS`] bytes, and borrow whatever else is free.

pub const SURE_PARAMETERS: u16 = 126;
/// An extended key and the longest definition.
pub const MOST_PARAMETERS: u16 = 2 + 255;
pub const SURE_TRANSLATIONS: u16 = 16;
/// What the buffer takes beyond the size that the user asks for.
pub const RESERVED: u16 = SURE_PARAMETERS + 2 * SURE_TRANSLATIONS;

/// Bytes by address. The buffer can be longer than the 32 KB that a slice may have here.
pub trait Memory {
    fn start(&self) -> u16;
    fn get(&self, address: u16) -> u8;
    fn set(&mut self, address: u16, byte: u8);

    fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.get(address), self.get(address + 1)])
    }

    fn set_word(&mut self, address: u16, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.set(address, low);
        self.set(address + 1, high);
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
        self.definitions_start - (start + RESERVED).max(self.translations_end + SURE_PARAMETERS)
    }
}

pub struct Buffer<M> {
    pub memory: M,
    pub bounds: Bounds,
    pub next_parameter: u16,
    pub parameters_end: u16,
}

impl<M: Memory> Buffer<M> {
    pub const fn new(memory: M, bounds: Bounds) -> Self {
        Self { memory, bounds, next_parameter: 0, parameters_end: 0 }
    }

    pub fn clear_parameters(&mut self) {
        self.next_parameter = self.bounds.translations_end;
        self.parameters_end = self.bounds.translations_end;
    }

    /// Past the free room a parameter is only counted, so that a definition which is too big for
    /// the buffer can still be read to its end and refused. False past the limit.
    pub fn push_parameter(&mut self, value: u8) -> bool {
        let address = self.parameters_end;
        self.parameters_end = address + 1;
        if address < self.bounds.definitions_start {
            self.memory.set(address, value);
        }
        address - self.next_parameter < MOST_PARAMETERS
    }

    pub fn lost_parameters(&self) -> bool {
        self.parameters_end > self.bounds.definitions_start
    }

    pub fn has_parameters(&self) -> bool {
        self.next_parameter != self.parameters_end
    }

    /// The next parameter; 0 after the last.
    #[inline(never)]
    pub fn take_parameter(&mut self) -> u8 {
        if !self.has_parameters() {
            return 0;
        }
        self.next_parameter += 1;
        self.memory.get(self.next_parameter - 1)
    }

    pub fn has_translations(&self) -> bool {
        self.bounds.translations_end != self.memory.start()
    }

    pub fn clear_translations(&mut self) {
        self.bounds.translations_end = self.memory.start();
    }

    /// Where the character's pair is, or would be added.
    #[inline(never)]
    fn find_translation(&self, character: u8) -> u16 {
        let mut pair = self.memory.start();
        while pair != self.bounds.translations_end && self.memory.get(pair) != character {
            pair += 2;
        }
        pair
    }

    pub fn glyph_for(&self, character: u8) -> u8 {
        let pair = self.find_translation(character);
        if pair == self.bounds.translations_end { character } else { self.memory.get(pair + 1) }
    }

    /// False if there is no room.
    pub fn set_translation(&mut self, character: u8, glyph: u8) -> bool {
        let pair = self.find_translation(character);
        if pair == self.bounds.translations_end {
            if self.bounds.definitions_start - pair < SURE_PARAMETERS + 2 {
                return false;
            }
            self.bounds.translations_end += 2;
        }
        self.memory.set(pair, character);
        self.memory.set(pair + 1, glyph);
        true
    }
}
