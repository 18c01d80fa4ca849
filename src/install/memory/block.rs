//! The memory that an instance lies in. Whoever gave it, the paragraph before it is laid out as
//! DOS's header of a block.

use crate::hardware::dos;
use crate::hardware::far::{Far, far};
use crate::hardware::memory::{self, UPPER_MEMORY, Xms};
use crate::parts::Part;

const OWNER: u16 = 1;
const PARAGRAPHS: u16 = 3;
const NAME: u16 = 8;

/// The header's first byte; DOS's own have an M or a Z.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Dos,
    Xms = b'X' as isize,
    Device = b'D' as isize,
}

#[derive(Clone, Copy)]
pub struct Block {
    pub segment: u16,
}

impl Block {
    fn header(self) -> Far {
        Far::new(self.segment - 1, 0)
    }

    /// DOS frees a block when its owner ends, and MEM shows its name.
    ///
    /// # Safety
    /// The block must be ours.
    pub unsafe fn own(segment: u16) -> Self {
        let block = Self { segment };
        // SAFETY: these are the owner's and the name's fields of its header.
        unsafe {
            block.header().plus(OWNER).set_word(segment);
            dos::copy(block.header().plus(NAME), far(b"ANSI\0\0\0\0"), 8);
        }
        block
    }

    /// # Safety
    /// The memory from `header` on must be ours, with a paragraph more than `paragraphs`.
    pub unsafe fn with_header(header: u16, source: Source, paragraphs: u16) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            Far::new(header, 0).set_byte(source as u8);
            Far::new(header, PARAGRAPHS).set_word(paragraphs);
            Self::own(header + 1)
        }
    }

    pub fn source(self) -> Source {
        match self.header().byte() {
            b'X' if Part::XmsBlocks.exists() => Source::Xms,
            b'D' if Part::Device.exists() => Source::Device,
            _ => Source::Dos,
        }
    }

    /// With its header.
    pub fn paragraphs(self) -> u16 {
        self.header().plus(PARAGRAPHS).word() + 1
    }

    pub fn is_in_upper_memory(self) -> bool {
        self.segment >= UPPER_MEMORY
    }

    /// # Safety
    /// Nothing may use it afterwards.
    pub unsafe fn free(self) {
        // SAFETY: the caller's promise.
        unsafe {
            match self.source() {
                Source::Dos => memory::free(self.segment),
                Source::Xms if let Some(xms) = Xms::find() => xms.free_upper(self.segment - 1),
                _ => {}
            }
        }
    }
}
