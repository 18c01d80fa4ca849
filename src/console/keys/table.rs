//! The key definitions, packed at the end of the buffer with the oldest last.
//!
//! Each is its text, then a header: the text's length and the key.

use crate::console::buffer::{Buffer, Contents, Inside, Memory};
use crate::parts::Part;
use core::ops::Range;

pub const EXTENDED: u8 = 0;
pub const GREY: u8 = 224;
const FIRST_GREY: u8 = 71;
pub const HEADER: u16 = 3;

/// The first two parameters of a definition; for a plain character, the second is 0.
#[derive(Clone, Copy, PartialEq)]
#[repr(C, packed)]
pub struct Key(u16);

impl Key {
    pub const NONE: Self = Self(0);

    pub fn of_keystroke(keystroke: u16) -> Self {
        match keystroke.to_le_bytes() {
            // With the scan code of a typing key, 224 is a letter, as in code page 866.
            [EXTENDED, _] | [GREY, FIRST_GREY..=u8::MAX] => Self(keystroke),
            [character, _] => Self(character.into()),
        }
    }

    pub fn keystroke(self) -> u16 {
        self.0
    }

    pub fn is_grey(self) -> bool {
        self.prefix() == GREY && self.scan_code() != 0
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

    /// The white key that a grey one doubles. The letter 224 has the same prefix, and stays as it is.
    pub fn white_twin(self) -> Self {
        if self.scan_code() == 0 { self } else { Self(self.0 & 0xFF00) }
    }
}

/// Where a definition lies in the buffer, header included.
#[derive(Clone, Copy)]
pub struct Definition {
    start: u16,
    end: u16,
}

impl Definition {
    fn ending_at(end: u16, memory: &impl Contents) -> Self {
        Self { start: end - HEADER - u16::from(memory.get(end - HEADER)), end }
    }

    pub fn exists(self) -> bool {
        self.start != self.end
    }

    pub fn key(self, memory: &impl Contents) -> Key {
        Key(memory.word(self.end - 2))
    }

    pub fn length(self, memory: &impl Contents) -> u8 {
        memory.get(self.end - HEADER)
    }

    pub fn text(self) -> Range<u16> {
        self.start..self.end - HEADER
    }
}

pub fn clear(buffer: &mut Buffer<impl Memory>) {
    buffer.bounds.definitions_start = buffer.bounds.end;
}

/// The oldest first.
pub fn definitions(buffer: &Buffer<impl Contents>) -> impl Iterator<Item = Definition> {
    let mut end = buffer.bounds.end;
    core::iter::from_fn(move || {
        let is_there = end != buffer.bounds.definitions_start;
        let definition = is_there.then(|| Definition::ending_at(end, &buffer.memory))?;
        end = definition.start;
        Some(definition)
    })
}

/// The key's definition, or else an empty one at the start of the table.
pub fn find(buffer: &Buffer<impl Contents>, key: Key) -> Definition {
    let mut end = buffer.bounds.end;
    while end != buffer.bounds.definitions_start {
        let definition = Definition::ending_at(end, &buffer.memory);
        if definition.key(&buffer.memory) == key {
            return definition;
        }
        end = definition.start;
    }
    Definition { start: end, end }
}

/// Acts on the parameters of `ESC[...p`. False, with nothing changed, if there is no room.
pub fn define(buffer: &mut Buffer<impl Memory>) -> bool {
    if buffer.lost_parameters() {
        return false;
    }
    let key = take_key(buffer);
    let text = buffer.parameters_start;
    // A key that is defined as itself loses its definition, like one defined as nothing.
    if Part::Additions.is_in() && (take_key(buffer) != key || buffer.has_parameters()) {
        buffer.parameters_start = text;
    }
    let old = find(buffer, key);
    if buffer.has_parameters() && !fits(buffer, old) {
        return false;
    }
    prepend(buffer, buffer.bounds.definitions_start, old.start, old.end);
    if buffer.has_parameters() {
        let header = buffer.bounds.definitions_start - HEADER;
        buffer.memory.set_word(Inside(header + 1), key.0);
        buffer.memory.set(Inside(header), (buffer.parameters_end - buffer.parameters_start) as u8);
        prepend(buffer, buffer.parameters_start, buffer.parameters_end, header);
    }
    true
}

/// Whether the parameters that are left can be a definition, in place of the old one.
#[inline(never)]
fn fits(buffer: &Buffer<impl Memory>, old: Definition) -> bool {
    let length = buffer.parameters_end - buffer.parameters_start;
    length <= 255
        && length + HEADER <= buffer.bounds.free(buffer.memory.start()) + (old.end - old.start)
}

fn take_key(buffer: &mut Buffer<impl Memory>) -> Key {
    let key = Key(buffer.take_parameter().into());
    if key.has_scan_code() { Key(key.0 | u16::from(buffer.take_parameter()) << 8) } else { key }
}

/// Moves the bytes from `start` to `end` up to end at `new_end`, as the start of the table.
fn prepend(buffer: &mut Buffer<impl Memory>, start: u16, mut end: u16, mut new_end: u16) {
    while end != start {
        (end, new_end) = (end - 1, new_end - 1);
        buffer.memory.set(Inside(new_end), buffer.memory.get(end));
    }
    buffer.bounds.definitions_start = new_end;
}
