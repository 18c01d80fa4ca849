//! The loops that pack, unpack and search the history's lines.

use super::far::Far;
use crate::console::colours::WHITE_ON_BLACK;
use crate::console::history::line::{self, CHANGES, HEADER, LENGTH, Line, WIDTH};

unsafe extern "Rust" {
    safe fn glyphs_to_keep(segment: u16, row: u16, width: u16) -> u16;
    fn pack_cells(segment: u16, glyphs: u16, cells: u16, first: u16, count: u16, room: u8) -> u8;
    fn unpack_line(cells: u16, first: u16, segment: u16, line: u16, count: u8);
    safe fn skip_back_to_letter(
        segment: u16,
        glyph: u16,
        column: u16,
        letter: u8,
        table_segment: u16,
        table: u16,
        last_plain: u8,
    ) -> u8;
}

// For asm/lines.asm.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".equ")]
static LINE_LENGTH: u16 = LENGTH;
#[unsafe(no_mangle)]
#[unsafe(link_section = ".equ")]
static LINE_HEADER: u16 = HEADER;
#[unsafe(no_mangle)]
#[unsafe(link_section = ".equ")]
static FIRST_ATTRIBUTE: u16 = WHITE_ON_BLACK as u16;
const _: () = assert!(CHANGES == LENGTH + 1, "it reads the two as one word");

impl Line for Far {
    #[inline(always)]
    fn at(&self, offset: u16) -> u8 {
        self.plus(offset).byte()
    }
}

/// Fills in all of the line but the units of the one before.
///
/// # Safety
/// There must be room for the longest line, and the width must not be 0.
#[inline(always)]
pub unsafe fn pack(line: &Far, row: Far, width: u8) {
    let (length, room) =
        (glyphs_to_keep(row.segment, row.offset, width.into()), line::most_changes(width));
    // SAFETY: the caller's promise.
    unsafe {
        line.plus(WIDTH).set_byte(width);
        line.plus(LENGTH).set_byte(length as u8);
        let left =
            pack_cells(line.segment, line.offset + HEADER, row.segment, row.offset, length, room);
        line.plus(CHANGES).set_byte(room - left);
    }
}

/// It cuts the line short, or adds blanks in its last colour.
///
/// # Safety
/// The cells must be the caller's to write, and there must be at least one.
#[inline(always)]
pub unsafe fn unpack(line: Far, cells: Far, count: u8) {
    // SAFETY: the caller's promise.
    unsafe { unpack_line(cells.segment, cells.offset, line.segment, line.offset, count) }
}

/// See `Clipboard::skip_back_to`, and `History::capitals` for the table.
#[inline(always)]
pub fn skip_back_to(line: Far, column: u8, capital: u8, capitals: Far) -> u8 {
    let (glyph, Far { segment, offset }) = (line.plus(HEADER + u16::from(column)), capitals);
    let last_plain = if segment == 0 { u8::MAX } else { 127 };
    skip_back_to_letter(
        glyph.segment,
        glyph.offset,
        column.into(),
        capital,
        segment,
        offset,
        last_plain,
    )
}
