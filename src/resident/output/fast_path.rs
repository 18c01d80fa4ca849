//! Tells the fast path in asm/fast_path.asm what it may take by itself, and where a letter goes.

use crate::console::screen::Axis::Column;
use crate::console::screen::Pen;
use crate::console::whole_write::needs_plain_path;
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::parts::Part;
use crate::resident::lock::{self, PcConsole};
use crate::resident::screen::{PcScreen, place_hardware_cursor};

/// The bytes that the fast path may take.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Accepted {
    /// Bytes above this are drawn. While any are, an ESC is taken too.
    pub floor: u8,
    /// Digits below this byte are added to the parser's number.
    pub digits_end: u8,
}

pub const LETTERS: Accepted = Accepted { floor: b' ' - 1, digits_end: 0 };
const DIGITS: Accepted = Accepted { floor: u8::MAX, digits_end: b'9' + 1 };
const NOTHING: Accepted = Accepted { floor: u8::MAX, digits_end: 0 };

const THROUGH_BIOS: u16 = 0x8000;

/// What Rust last saw of the cursor's row, which is the only one that the fast path draws in.
#[repr(C)]
pub struct RowCache {
    /// The column at which to stop drawing; 0 while the cache is not valid.
    pub limit: u16,
    /// A sum of the BIOS's fields, which changes with the mode, the size and the page.
    pub bios_checksum: u16,
    /// The BIOS's cursor at the start of the row.
    pub row_start: u16,
    /// The row's second cell, as the CRTC numbers it; or [`THROUGH_BIOS`].
    pub second_cell: u16,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut ROW_CACHE: RowCache =
    RowCache { limit: 0, bios_checksum: 0, row_start: 0, second_cell: 0 };

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut ACCEPTED: Accepted = NOTHING;

#[inline(always)]
fn accept(bytes: Accepted) {
    // SAFETY: only the lock's holder writes it.
    unsafe {
        if Part::FastLetters.is_in() {
            ACCEPTED = bytes
        } else {
            ACCEPTED.digits_end = bytes.digits_end
        }
    }
}

/// Lets the fast path take whatever it can in the console's present state.
#[inline(always)]
pub fn enable(console: &mut PcConsole) {
    // `SMALL` keeps the path for letters, and TINYANSI the one for digits.
    let has_digits = || !Part::FastLetters.is_in() || Part::FastExtras.is_in();
    accept(match () {
        _ if Part::FastLetters.is_in() && console.takes_letters() => LETTERS,
        _ if has_digits() && console.parser.takes_digits() && console.are_filters_idle() => DIGITS,
        _ => NOTHING,
    });
}

/// It must be called before Rust works on the console, so that no interrupt's output changes that.
#[inline(always)]
pub fn disable() {
    accept(NOTHING);
}

/// It must be called whenever the screen has been opened, as the row may then lie elsewhere.
#[inline(always)]
pub fn invalidate() {
    if Part::FastLetters.is_in() {
        // SAFETY: only the lock's holder writes it.
        unsafe { ROW_CACHE.limit = 0 };
    }
}

/// Fills the invalid cache, just after the screen has been closed. It stays invalid unless the
/// screen shows text on the first page.
pub fn refresh(screen: &PcScreen, pen: &Pen) {
    // SAFETY: only the lock's holder writes it, and the fast path is disabled meanwhile.
    unsafe {
        ROW_CACHE.bios_checksum = bios_checksum();
        if screen.suits_fast_path() && bios::ACTIVE_PAGE.byte() == 0 {
            ROW_CACHE.limit = pen.last[Column].into();
        }
        let start = pen.cursor.with(Column, 0);
        ROW_CACHE.row_start = start.to_word();
        ROW_CACHE.second_cell = if !Part::FastExtras.is_in() || screen.is_on_adapter() {
            screen.offset(start) / 2 + 1
        } else {
            THROUGH_BIOS
        };
    }
}

#[inline(always)]
fn bios_checksum() -> u16 {
    let sum = bios::CRT_MODE
        .word()
        .wrapping_add(bios::CRT_START.word())
        .wrapping_add(bios::video_bios_segment());
    let [low, high] = sum.to_le_bytes();
    u16::from_le_bytes([low, high.wrapping_add(bios::ROWS.byte())])
}

/// Draws a letter as the assembly would, but never by the BIOS, so that it needs no stack to speak of.
pub fn draw(letter: u8) -> bool {
    // SAFETY: while letters are accepted nobody works on the console, and if nothing has moved
    // since the cache was filled, the cell is in video memory.
    unsafe {
        if letter <= ACCEPTED.floor
            || needs_plain_path(letter)
            || bios_checksum() != ROW_CACHE.bios_checksum
        {
            return false;
        }
        let column = bios::CURSOR_POSN.word().wrapping_sub(ROW_CACHE.row_start);
        let next_cell = column.wrapping_add(ROW_CACHE.second_cell);
        if column >= ROW_CACHE.limit || next_cell >= THROUGH_BIOS {
            return false;
        }
        let console = lock::unlocked_console();
        console.dispatcher.note_letter(letter);
        let terminal = console.terminal();
        bios::CURSOR_POSN.set_byte(bios::CURSOR_POSN.byte().wrapping_add(1));
        Far::new(terminal.screen.page.segment, (next_cell << 1).wrapping_sub(2))
            .set_word(u16::from_le_bytes([letter, terminal.pen.attribute]));
        place_hardware_cursor(bios::ADDR_6845.word(), next_cell);
    }
    true
}
