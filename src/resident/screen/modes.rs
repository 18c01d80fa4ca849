//! Video modes: what kind the present one is, and setting another.

use super::bios_calls::{CGA_CURSOR, call_bios, set_cursor_shape};
use crate::console::display::LAST_MODE;
use crate::hardware::bios::{self, video};
use crate::parts::{IS_FULL, Part};
use crate::resident::extras::look;
use core::num::NonZeroU8;

unsafe extern "C" {
    /// The VGA's Miscellaneous Graphics register, whose bit 0 is set in graphics modes.
    safe fn vga_miscellaneous() -> u8;
}

const COLOUR_TEXT: u8 = 3;
const MONOCHROME_TEXT: u8 = 7;

pub fn is_graphics(mode: u8) -> bool {
    match mode {
        ..=COLOUR_TEXT | MONOCHROME_TEXT => false,
        ..=LAST_MODE => true,
        // Every maker numbered its own modes differently. Before the VGA, they are wide text.
        _ => Part::Vga.is_in() && vga_miscellaneous() & 1 != 0,
    }
}

/// After a VESA mode has been set, the BIOS's number may be any.
pub fn shows_text() -> bool {
    if Part::Vga.is_in() {
        vga_miscellaneous() & 1 == 0
    } else {
        !is_graphics(bios::CRT_MODE.byte())
    }
}

/// The lines that the mode being set will have; else 0.
static mut COMING_LINES: u8 = 0;

/// DISPLAY.SYS asks while a mode is being set, to learn which font to load.
pub fn coming_lines() -> Option<NonZeroU8> {
    // SAFETY: it is only copied.
    NonZeroU8::new(unsafe { COMING_LINES })
}

#[inline(never)]
pub fn last_row() -> u8 {
    if Part::RowsField.is_in() { bios::last_row(true) } else { bios::last_row(false) }
}

#[inline(always)]
pub fn most_lines() -> u8 {
    match () {
        _ if IS_FULL && Part::Vga.is_in() => 50,
        _ if Part::Ega.is_in() => 43,
        _ => 25,
    }
}

/// The mode and the lines that `ESC[=nh` stands for. The adapter may have fewer.
#[inline(always)]
pub fn asked_by(request: u8, from_graphics: bool) -> (u8, u8) {
    match request {
        43 | 50 => {
            (if from_graphics || !IS_FULL { COLOUR_TEXT } else { bios::CRT_MODE.byte() }, request)
        }
        _ if Part::Look.is_in() && matches!(request, 0..=COLOUR_TEXT | MONOCHROME_TEXT) => {
            (request, lines_to_keep())
        }
        _ => (request, 25),
    }
}

/// What a text mode is to have now. With `L+`, that is what the last one of 80 columns had.
#[inline(never)]
fn lines_to_keep() -> u8 {
    static mut LINES: u8 = 25;
    // SAFETY: it is only copied.
    unsafe {
        if is_wide_text(bios::CRT_MODE.byte()) {
            LINES = last_row() + 1;
        }
        if look().keeps_rows && matches!(LINES, 43 | 50) { LINES } else { 25 }
    }
}

#[inline(never)]
fn is_wide_text(mode: u8) -> bool {
    matches!(mode & !bios::KEEPS_MEMORY, 2 | COLOUR_TEXT | MONOCHROME_TEXT)
}

/// The number of lines has been decided for the mode that is being set.
static mut IS_SETTING: bool = false;

/// For a program's call to set a mode. True if it has been carried out here, for `L+`.
pub fn set_keeping_rows(mode: u8) -> bool {
    let lines = lines_to_keep();
    // SAFETY: it is only copied.
    let is_ours = lines != 25 && is_wide_text(mode) && !unsafe { IS_SETTING };
    if is_ours {
        set_with_lines(mode, lines);
    }
    is_ours
}

#[inline(never)]
pub fn set_with_lines(mode: u8, lines: u8) {
    const SCAN_LINES_350: u8 = 1;
    const SCAN_LINES_400: u8 = 2;
    if Part::Ega.is_in() {
        // Else IBM's EGA BIOS puts the cursor below a cell of eight scan lines.
        let others = bios::INFO.byte() & !bios::EXACT_CURSOR;
        // SAFETY: the bit is there for programs to set.
        unsafe {
            bios::INFO.set_byte(if lines == 25 { others } else { others | bios::EXACT_CURSOR })
        };
    }
    if most_lines() == 25 || lines == 25 {
        return set_mode(mode);
    }
    select_scan_lines(if lines == 43 { SCAN_LINES_350 } else { SCAN_LINES_400 });
    announce(lines);
    set_mode(mode);
    announce(0);
    // DISPLAY.SYS may have loaded the code page's font, which the ROM's must not replace.
    if bios::ROWS.byte() < 25 {
        call_bios(video::LOAD_8X8_FONT, 0);
    }
    if Part::Ega.is_in() {
        set_cursor_shape(CGA_CURSOR);
    }
    select_scan_lines(SCAN_LINES_400);
}

#[inline(always)]
fn announce(lines: u8) {
    if Part::DisplayCalls.is_in() {
        // SAFETY: it is only copied.
        unsafe { COMING_LINES = lines };
    }
}

#[inline(never)]
fn set_mode(mode: u8) {
    mark_as_setting(true);
    call_bios(video::SET_MODE | u16::from(mode), 0);
    mark_as_setting(false);
}

#[inline(always)]
fn mark_as_setting(is_setting: bool) {
    if Part::Look.is_in() {
        // SAFETY: it is only copied.
        unsafe { IS_SETTING = is_setting };
    }
}

/// This takes effect at the next change of mode. An EGA ignores it.
#[inline(never)]
fn select_scan_lines(choice: u8) {
    call_bios(video::ALTERNATE_SELECT | u16::from(choice), video::SELECT_SCAN_LINES);
}
