//! Keeps the lines that a program makes the BIOS scroll away: by teletype, by string, or by asking.
//!
//! Some BIOSes scroll by a further INT 10h, and some don't. So the rows are kept before the BIOS is
//! called, and the console stays locked while it works, which lets such a call pass unseen.

use crate::console::ascii::{BEL, BS, CR, LF};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
use crate::console::terminal::Terminal;
use crate::hardware::far::{Far, far, find_byte};
use crate::hardware::{bios, interrupts};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock::{PcConsole, unlocked_console};
use crate::resident::screen::{cursor_field, modes, set_cursor};
use crate::resident::spare_stack;

unsafe extern "C" {
    safe fn previous_write_string(segment: u16, text: u16, mode: u8, bx: u16, count: u16, at: u16);
}

// The bits of AL in a string call.
const MOVES_CURSOR: u8 = 1;
const HAS_ATTRIBUTES: u8 = 2;

/// What is about to scroll away.
#[derive(Clone, Copy)]
pub struct Scroll {
    /// As for the BIOS, 0 stands for all.
    pub rows: u8,
    /// BASIC, and so EDIT, leaves the last row alone. With text there, that is a program's own window.
    pub spares_last_row: bool,
}

impl Scroll {
    pub const CLEAR: Self = Self { rows: 0, spares_last_row: false };
    const ONE_ROW: Self = Self { rows: 1, spares_last_row: false };
}

/// For `keep_for_bios`. Only the lock's holder uses it.
static mut SCROLL: Scroll = Scroll::CLEAR;

pub fn keep(_: &mut PcConsole, scroll: Scroll) {
    // SAFETY: we hold the lock.
    unsafe { SCROLL = scroll };
    spare_stack::run(keep_for_bios);
    interrupts::enable();
}

#[unsafe(no_mangle)]
extern "C" fn keep_for_bios() {
    if !Part::History.exists() {
        return;
    }
    // SAFETY: `keep` holds the lock.
    let (terminal, scroll) = unsafe { (unlocked_console().terminal(), SCROLL) };
    terminal.open();
    let Terminal { screen, pen, .. } = terminal;
    if scroll.spares_last_row && screen.rows_in_use(pen) > pen.last[Row] {
        // The program keeps those lines itself.
    } else if scroll.rows != 0 && scroll.rows <= pen.last[Row] {
        screen.save_rows(pen, scroll.rows);
    } else {
        screen.take_back_form_feed(pen);
        screen.save_screen(pen);
    }
    screen.forget();
}

/// Keeps the top row if the BIOS will scroll for this character.
pub fn before_character(console: &mut PcConsole, character: u8) {
    let cursor = Position::from_word(cursor_field().word());
    let ends_row = character == LF
        || !is_control(character) && cursor[Column].wrapping_add(1) == bios::CRT_COLS.byte();
    if ends_row && cursor[Row] == modes::last_row() {
        keep(console, Scroll::ONE_ROW);
    }
}

/// The BIOS draws any other.
fn is_control(character: u8) -> bool {
    matches!(character, BEL | BS | LF | CR)
}

/// AH=13h. A string that may scroll is given to the BIOS a character at a time, since it may draw the
/// very rows that it then scrolls away. False if it is left to the BIOS as it is.
pub fn write_string(console: &mut PcConsole, caller: &mut Caller) -> bool {
    if (caller.bx >> 8) as u8 != bios::ACTIVE_PAGE.byte() || !may_scroll(caller) {
        return false;
    }
    let cursor_before = cursor_field().word();
    let control_bytes = if has_attributes(caller) { bytes_of_a_control(caller) } else { 1 };
    set_cursor(Position::from_word(caller.ds_dx.offset));
    let mut next = caller.bp;
    for _ in 0..caller.cx {
        let character = Far::new(caller.es, next).byte();
        before_character(console, character);
        let at = cursor_field().word();
        previous_write_string(caller.es, next, caller.al | MOVES_CURSOR, caller.bx, 1, at);
        let bytes = if is_control(character) { control_bytes } else { bytes_of_a_glyph(caller) };
        next = next.wrapping_add(bytes.into());
    }
    if caller.al & MOVES_CURSOR == 0 {
        set_cursor(Position::from_word(cursor_before));
    }
    true
}

#[inline(always)]
fn has_attributes(caller: &Caller) -> bool {
    caller.al & HAS_ATTRIBUTES != 0
}

fn bytes_of_a_glyph(caller: &Caller) -> u8 {
    1 + u8::from(has_attributes(caller))
}

/// Whether it has a line feed, or might reach the last row on a narrow screen.
fn may_scroll(caller: &Caller) -> bool {
    const FEWEST_COLUMNS: u16 = 32;
    let row = Position::from_word(caller.ds_dx.offset)[Row];
    let bytes = if has_attributes(caller) { caller.cx.wrapping_mul(2) } else { caller.cx };
    u16::from(row) + caller.cx / FEWEST_COLUMNS + 1 >= modes::last_row().into()
        || find_byte(caller.es, caller.bp, bytes, LF) != caller.bp.wrapping_add(bytes)
}

/// In a string with attributes, IBM's BIOSes take none after a control character, and others do.
/// From column 3, two characters of the probe lead to column 0 in the former, and to 1 in the latter.
fn bytes_of_a_control(caller: &Caller) -> u8 {
    static mut PROBE: [u8; 3] = [BS, CR, BS];
    let (probe, start) = (far(&raw const PROBE), Position::new(3, 0).to_word());
    previous_write_string(
        probe.segment,
        probe.offset,
        HAS_ATTRIBUTES | MOVES_CURSOR,
        caller.bx,
        2,
        start,
    );
    1 + cursor_field().byte()
}
