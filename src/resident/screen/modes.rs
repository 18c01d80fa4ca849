//! Video modes: what kind the present one is, and setting another.

use super::through_bios::call_bios;
use crate::display::LAST_MODE;
use crate::hardware::bios::{self, video};
use crate::resident::settings;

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
        _ => settings().most_lines == 50 && vga_miscellaneous() & 1 != 0,
    }
}

/// `ESC[=nh`. False if the adapter has no such number of lines.
pub fn set(request: u8, from_graphics: bool) -> bool {
    let (mode, lines) = match request {
        43 | 50 if request > settings().most_lines => return false,
        43 | 50 => (if from_graphics { COLOUR_TEXT } else { bios::CRT_MODE.byte() }, request),
        _ => (request, 25),
    };
    set_mode_and_lines(mode, lines);
    true
}

#[inline(never)]
pub fn set_mode_and_lines(mode: u8, lines: u8) {
    const SCAN_LINES_350: u8 = 1;
    const SCAN_LINES_400: u8 = 2;
    if lines == 25 {
        return set_mode(mode);
    }
    select_scan_lines(if lines == 43 { SCAN_LINES_350 } else { SCAN_LINES_400 });
    set_mode(mode);
    call_bios(video::LOAD_8X8_FONT, 0);
    select_scan_lines(SCAN_LINES_400);
}

#[inline(never)]
fn set_mode(mode: u8) {
    call_bios(video::SET_MODE | u16::from(mode), 0);
}

/// This takes effect at the next change of mode. An EGA ignores it.
#[inline(never)]
fn select_scan_lines(choice: u8) {
    call_bios(video::ALTERNATE_SELECT | u16::from(choice), video::SELECT_SCAN_LINES);
}
