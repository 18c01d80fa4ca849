//! The keys that open the view, and those that move in it.

use super::ring::AS_MANY_AS_FIT;
use crate::console::keys::table::{EXTENDED, GREY};

const HOME: u8 = 71;
const UP: u8 = 72;
const PAGE_UP: u8 = 73;
const LEFT: u8 = 75;
const RIGHT: u8 = 77;
const END: u8 = 79;
const DOWN: u8 = 80;
const PAGE_DOWN: u8 = 81;
const CTRL_PAGE_DOWN: u8 = 118;
pub const CTRL_PAGE_UP: u8 = 132;

/// 0 for a key that has a character.
pub(super) fn scan_code(keystroke: u16) -> u8 {
    match keystroke.to_le_bytes() {
        [EXTENDED | GREY, scan_code] => scan_code,
        _ => 0,
    }
}

/// Ctrl-PgUp, or Shift-PgUp.
pub fn opens(keystroke: u16, is_shifted: bool) -> bool {
    matches!((scan_code(keystroke), is_shifted), (CTRL_PAGE_UP, _) | (PAGE_UP, true))
}

/// Ctrl-Shift-PgUp.
pub fn is_hot_key(keystroke: u16, is_shifted: bool) -> bool {
    is_shifted && scan_code(keystroke) == CTRL_PAGE_UP
}

/// The line that a key leads to, which may lie beyond the last. None for a key that does not move.
pub(super) fn line_after(scan_code: u8, line: u16, page: u8) -> Option<u16> {
    Some(match scan_code {
        UP => line.saturating_sub(1),
        DOWN => line + 1,
        PAGE_UP | CTRL_PAGE_UP => line.saturating_sub(page.into()),
        PAGE_DOWN | CTRL_PAGE_DOWN => line + u16::from(page),
        HOME => 0,
        END => AS_MANY_AS_FIT,
        _ => return None,
    })
}

/// The same within a line that has so many glyphs.
pub(super) fn column_after(scan_code: u8, column: u8, length: u8) -> Option<u8> {
    Some(match scan_code {
        LEFT => column.saturating_sub(1),
        RIGHT => column + 1,
        HOME => 0,
        END => length.wrapping_sub(1),
        _ => return None,
    })
}
