//! What Rust last saw of the cursor's row. While that is still true, a character can be drawn there
//! without opening and closing the screen. The fast paths in assembly draw nowhere else.

use crate::console::screen::Axis::Column;
use crate::console::screen::{Pen, Position};
use crate::hardware::bios;
use crate::parts::Part;
use crate::resident::screen::{PcScreen, place_hardware_cursor};

// These are operands in asm/fast_path.asm. Only the holder of the console's lock uses them here,
// and the fast path is disabled meanwhile.
unsafe extern "C" {
    /// The screen's last column, at which to stop drawing; 0 while the cache is not valid.
    static mut ROW_LIMIT: u16;
    /// A sum of the BIOS's fields, which changes with the mode, the size and the page.
    static mut ROW_CHECKSUM: u16;
    /// The BIOS's cursor at the start of the row.
    static mut ROW_START: u16;
    /// The row's second cell, as the CRTC numbers it; or [`THROUGH_BIOS`].
    static mut ROW_SECOND_CELL: u16;
    /// Without `FastExtras` the assembly looks these two up for each letter.
    static mut ROW_SEGMENT: u16;
    static mut CRTC_PORT: u16;
}

const THROUGH_BIOS: u16 = 0xC000;

/// It must be called whenever the screen has been opened, as the row may then lie elsewhere.
#[inline(always)]
pub fn invalidate() {
    if Part::FastLetters.is_in() {
        // SAFETY: see above.
        unsafe { ROW_LIMIT = 0 };
    }
}

/// Fills the invalid cache, just after the screen has been closed. It stays invalid unless the
/// screen shows text on the first page.
pub fn refresh(screen: &PcScreen, pen: &Pen) {
    // SAFETY: see above.
    unsafe {
        ROW_CHECKSUM = bios_checksum();
        if bios::ACTIVE_PAGE.byte() == 0 && screen.suits_fast_path() {
            ROW_LIMIT = pen.last[Column].into();
        }
        if Part::FastExtras.is_in() {
            (ROW_SEGMENT, CRTC_PORT) = (screen.page.segment, bios::ADDR_6845.word());
        }
        let start = pen.cursor.with(Column, 0);
        ROW_START = start.to_word();
        ROW_SECOND_CELL = if !Part::SlowLetters.is_in() || screen.is_on_adapter() {
            screen.offset(start) / 2 + 1
        } else {
            THROUGH_BIOS
        };
    }
}

#[inline(never)]
fn bios_checksum() -> u16 {
    let sum = bios::CRT_MODE
        .word()
        .wrapping_add(bios::CRT_START.word())
        .wrapping_add(bios::video_bios_segment());
    let [low, high] = sum.to_le_bytes();
    u16::from_le_bytes([low, high.wrapping_add(bios::ROWS.byte())])
}

/// Does what opening the screen would. False unless the cache is valid, the row lies in video memory,
/// and the cursor is in it, before the last column.
#[inline(always)]
pub fn read_cursor(screen: &PcScreen, pen: &mut Pen) -> bool {
    let cursor = bios::CURSOR_POSN.word();
    // SAFETY: see above.
    let is_valid =
        unsafe { cursor.wrapping_sub(ROW_START) < ROW_LIMIT && bios_checksum() == ROW_CHECKSUM };
    pen.cursor = Position::from_word(cursor);
    is_valid && (!Part::SlowLetters.is_in() || screen.is_on_adapter())
}

/// Does what closing it would, but keeps the cache valid. The cursor must be in the cached row or
/// the next.
#[inline(always)]
pub fn write_cursor(pen: &Pen) {
    // SAFETY: see above. The BIOS itself moves the cursor by that field.
    unsafe {
        let start = pen.cursor.with(Column, 0).to_word();
        if start != ROW_START {
            ROW_START = start;
            ROW_SECOND_CELL += ROW_LIMIT + 1;
        }
        bios::CURSOR_POSN.set_word(pen.cursor.to_word());
        let cell = ROW_SECOND_CELL + u16::from(pen.cursor[Column]) - 1;
        place_hardware_cursor(CRTC_PORT, cell);
    }
}
