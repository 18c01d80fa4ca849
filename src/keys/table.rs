//! The key definitions, packed at the end of the buffer with the oldest last.
//!
//! Each is its text, then a header: the text's length and the key.

use crate::buffer::{Buffer, Memory, RESERVED};
use core::num::NonZeroU16;

pub const EXTENDED: u8 = 0;
pub const GREY: u8 = 224;
pub const HEADER: u16 = 3;

/// The first two parameters of a definition; for a plain character, the second is 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u16);

impl Key {
    pub const NONE: Self = Self(0);

    pub fn of_keystroke(keystroke: u16) -> Self {
        let key = Self(keystroke);
        if key.has_scan_code() { key } else { Self(keystroke & 0xFF) }
    }

    pub fn prefix(self) -> u8 {
        self.0 as u8
    }

    pub fn scan_code(self) -> u8 {
        (self.0 >> 8) as u8
    }

    pub fn has_scan_code(self) -> bool {
        matches!(self.prefix(), EXTENDED | GREY)
    }

    pub fn white_twin(self) -> Self {
        Self(self.0 & 0xFF00)
    }
}

/// The address of a header.
#[derive(Clone, Copy)]
pub struct Definition(NonZeroU16);

impl Definition {
    pub fn key(self, memory: &impl Memory) -> Key {
        Key(memory.word(self.text_end() + 1))
    }

    pub fn length(self, memory: &impl Memory) -> u8 {
        memory.get(self.text_end())
    }

    pub fn text_start(self, memory: &impl Memory) -> u16 {
        self.text_end() - u16::from(self.length(memory))
    }

    pub fn text_end(self) -> u16 {
        self.0.get()
    }
}

/// False under `/B0`, when the rest of this module may not be in memory.
pub fn has_capacity(buffer: &Buffer<impl Memory>) -> bool {
    buffer.bounds.end != buffer.memory.start() + RESERVED
}

/// The oldest first.
pub fn definitions(buffer: &Buffer<impl Memory>) -> impl Iterator<Item = Definition> {
    let mut end = buffer.bounds.end;
    core::iter::from_fn(move || {
        if end == buffer.bounds.definitions_start {
            return None;
        }
        let definition = Definition(NonZeroU16::new(end - HEADER)?);
        end = definition.text_start(&buffer.memory);
        Some(definition)
    })
}

#[inline(never)]
pub fn find(buffer: &Buffer<impl Memory>, key: Key) -> Option<Definition> {
    definitions(buffer).find(|definition| definition.key(&buffer.memory) == key)
}

/// Acts on the parameters of `ESC[...p`. False, with nothing changed, if there is no room.
#[inline(never)]
#[cfg_attr(feature = "resident", unsafe(link_section = ".part.keys"), allow(unsafe_code))]
pub fn define(buffer: &mut Buffer<impl Memory>) -> bool {
    if !buffer.has_parameters() {
        buffer.bounds.definitions_start = buffer.bounds.end;
        return true;
    }
    let key = take_key(buffer);
    let text = buffer.next_parameter;
    let mut length = buffer.parameters_end - text;
    if length > 255 || buffer.lost_parameters() {
        return false;
    }
    if take_key(buffer) == key && !buffer.has_parameters() {
        length = 0;
    }
    // The old definition's extent; an empty one if there is none.
    let (start, end) = match find(buffer, key) {
        Some(old) => (old.text_start(&buffer.memory), old.text_end() + HEADER),
        None => (buffer.bounds.definitions_start, buffer.bounds.definitions_start),
    };
    if length != 0 && length + HEADER > buffer.bounds.free(buffer.memory.start()) + (end - start) {
        return false;
    }
    prepend(buffer, buffer.bounds.definitions_start, start, end);
    if length != 0 {
        let header = buffer.bounds.definitions_start - HEADER;
        prepend(buffer, text, buffer.parameters_end, header);
        buffer.memory.set(header, length as u8);
        buffer.memory.set_word(header + 1, key.0);
    }
    true
}

#[inline(never)]
fn take_key(buffer: &mut Buffer<impl Memory>) -> Key {
    let key = Key(buffer.take_parameter().into());
    if key.has_scan_code() { Key(key.0 | u16::from(buffer.take_parameter()) << 8) } else { key }
}

/// Moves the bytes from `start` to `end` up to end at `new_end`, as the start of the table.
#[inline(never)]
fn prepend(buffer: &mut Buffer<impl Memory>, start: u16, mut end: u16, mut new_end: u16) {
    while end != start {
        (end, new_end) = (end - 1, new_end - 1);
        buffer.memory.set(new_end, buffer.memory.get(end));
    }
    buffer.bounds.definitions_start = new_end;
}
