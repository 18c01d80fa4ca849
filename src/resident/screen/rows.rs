//! `L+`: gives a program's text mode the rows that are to be kept.

use super::bios_calls::{cursor_field, set_cursor, show_cursor};
use super::modes::{self, ScanLines};
use super::{adapter, look};
use crate::console::kept_rows::KeptRows;
use crate::console::screen::Position;
use crate::hardware::bios;
use crate::parts::Part;

/// The installer sets it. Each change leaves it valid, so an interrupt can do it no harm.
#[unsafe(no_mangle)]
static mut KEPT_ROWS: KeptRows = KeptRows::new(25);

/// What has become of the last mode that a program set.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    None,
    /// The BIOS is setting it.
    UnderWay,
    /// It has more rows than the program asked for.
    Made,
}

static mut CHANGE: Change = Change::None;
/// What the program had selected.
static mut SCAN_LINES: ScanLines = ScanLines::FourHundred;

#[inline(always)]
fn with_kept_rows<T>(action: impl FnOnce(&mut KeptRows) -> T) -> T {
    let kept = &raw mut KEPT_ROWS;
    // SAFETY: see above.
    action(unsafe { &mut *kept })
}

#[inline(always)]
fn change() -> Change {
    // SAFETY: it is only copied.
    unsafe { CHANGE }
}

#[inline(always)]
fn set_change(change: Change) {
    // SAFETY: it is only copied.
    unsafe { CHANGE = change };
}

/// The rows of the screen, if it is one that could have more.
fn shown() -> Option<u8> {
    let has_choice = adapter::most_lines() != 25 && modes::is_wide_text(bios::CRT_MODE.byte());
    // After a VESA mode has been set, the BIOS's number may be any.
    (has_choice && modes::shows_text()).then(|| modes::last_row() + 1)
}

pub fn begin_program() {
    let shown = shown();
    with_kept_rows(|kept| kept.begin_program(shown));
}

#[inline(always)]
pub fn end_program() {
    let shown = shown();
    with_kept_rows(|kept| kept.end_program(shown));
}

/// A sequence or MODE has asked for so many.
#[inline(always)]
pub fn ask_for(rows: u8) {
    if Part::Look.is_in() {
        keep(rows);
    }
}

fn keep(rows: u8) {
    with_kept_rows(|kept| *kept = KeptRows::new(rows));
}

/// What a text mode is to have now.
pub fn to_keep() -> u8 {
    if look::look().keeps_rows { with_kept_rows(|kept| kept.rows()) } else { 25 }
}

/// The driver has set a mode itself, with the rows that were asked for.
#[inline(always)]
pub fn forget_change() {
    if Part::Look.is_in() {
        set_change(Change::None);
    }
}

#[inline(always)]
pub fn before_mode_set(mode: u8) {
    let rows = to_keep();
    set_change(Change::None);
    if rows != 25 && modes::is_wide_text(mode) {
        set_change(Change::UnderWay);
        // SAFETY: it is only copied.
        unsafe { SCAN_LINES = ScanLines::selected() };
        modes::set_cursor_emulation(false);
        modes::prepare_tall_mode(rows);
    }
}

#[inline(always)]
pub fn after_mode_set() {
    if change() == Change::UnderWay {
        modes::complete_tall_mode();
        // SAFETY: it is only copied.
        unsafe { SCAN_LINES }.select();
        set_change(if adapter::most_lines() == 25 { Change::None } else { Change::Made });
    }
}

/// A program is about to load a font, and counts on the mode that it asked for. That is set now,
/// with the text, the palette and the cursor as they are.
#[inline(always)]
pub fn undo_change() {
    if change() != Change::Made {
        return;
    }
    set_change(Change::None);
    let (cursor, has_cursor) = (cursor_field().word(), bios::is_cursor_visible());
    let flags = bios::VIDEO_FLAGS.byte();
    // SAFETY: both bits are there for programs to set. The second only records the last call.
    unsafe {
        bios::VIDEO_FLAGS.set_byte(flags | bios::KEEPS_PALETTE);
        modes::set_with_lines(bios::CRT_MODE.byte() | bios::KEEPS_MEMORY, 25);
        bios::VIDEO_FLAGS.set_byte(flags);
        bios::INFO.set_byte(bios::INFO.byte() & !bios::KEEPS_MEMORY);
    }
    set_cursor(Position::from_word(cursor));
    show_cursor(has_cursor);
    look::renew_backgrounds();
}
