//! Video modes: what kind the present one is, and setting another.

use super::adapter;
use super::bios_calls::{CGA_CURSOR, call_bios, set_cursor_shape};
use crate::console::display::LAST_MODE;
use crate::hardware::bios::{self, video};
use crate::parts::Part;
use core::num::NonZeroU8;

unsafe extern "C" {
    /// The VGA's Miscellaneous Graphics register, whose bit 0 is set in graphics modes.
    safe fn vga_miscellaneous() -> u8;
}

pub const COLOUR_TEXT: u8 = 3;
pub const MONOCHROME_TEXT: u8 = 7;

pub fn is_graphics(mode: u8) -> bool {
    match mode {
        ..=COLOUR_TEXT | MONOCHROME_TEXT => false,
        ..=LAST_MODE => true,
        // Every maker numbered its own modes differently. Before the VGA, they are wide text.
        _ => adapter::is_vga() && vga_miscellaneous() & 1 != 0,
    }
}

/// After a VESA mode has been set, the BIOS's number may be any.
pub fn shows_text() -> bool {
    if adapter::is_vga() {
        vga_miscellaneous() & 1 == 0
    } else {
        !is_graphics(bios::CRT_MODE.byte())
    }
}

/// The lines that the mode being set will have; else 0.
#[unsafe(link_section = ".near")]
static mut COMING_LINES: u8 = 0;

/// DISPLAY.SYS asks while a mode is being set, to learn which font to load.
pub fn coming_lines() -> Option<NonZeroU8> {
    // SAFETY: it is only copied.
    NonZeroU8::new(unsafe { COMING_LINES })
}

pub fn last_row() -> u8 {
    if adapter::is_ega_or_later() { bios::last_row(true) } else { bios::last_row(false) }
}

pub fn is_wide_text(mode: u8) -> bool {
    matches!(mode & !bios::KEEPS_MEMORY, 2 | COLOUR_TEXT | MONOCHROME_TEXT)
}

/// How many scan lines a VGA gives the next text mode. An EGA ignores the choice.
#[derive(Clone, Copy)]
pub enum ScanLines {
    TwoHundred,
    ThreeHundredFifty,
    FourHundred,
}

impl ScanLines {
    #[inline(always)]
    pub fn selected() -> Self {
        match bios::VIDEO_FLAGS.byte() {
            flags if flags & bios::SELECTS_400_LINES != 0 => Self::FourHundred,
            flags if flags & bios::SELECTS_200_LINES != 0 => Self::TwoHundred,
            _ => Self::ThreeHundredFifty,
        }
    }

    pub fn select(self) {
        call_bios(video::ALTERNATE_SELECT | self as u16, video::SELECT_SCAN_LINES);
    }
}

/// The adapter must have so many lines.
pub fn set_with_lines(mode: u8, lines: u8) {
    let is_tall =
        (Part::TallModes.is_in() && Part::Vga.is_in() || Part::Ega.is_in()) && lines != 25;
    set_cursor_emulation(!is_tall);
    if !is_tall {
        return set(mode);
    }
    prepare_tall_mode(lines);
    set(mode);
    complete_tall_mode();
    ScanLines::FourHundred.select();
}

fn set(mode: u8) {
    call_bios(video::SET_MODE | u16::from(mode), 0);
}

/// With it, IBM's EGA BIOS puts the cursor below a cell of eight scan lines.
#[inline(always)]
pub fn set_cursor_emulation(is_on: bool) {
    if Part::Ega.is_in() {
        let others = bios::INFO.byte() & !bios::EXACT_CURSOR;
        // SAFETY: the bit is there for programs to set.
        unsafe { bios::INFO.set_byte(if is_on { others } else { others | bios::EXACT_CURSOR }) };
    }
}

/// It is called just before a text mode is set that is to have 43 or 50 lines.
#[inline(always)]
pub fn prepare_tall_mode(lines: u8) {
    if lines == 43 { ScanLines::ThreeHundredFifty } else { ScanLines::FourHundred }.select();
    announce(lines);
}

/// It is called just after that. The mode may have made the older of two adapters the active one.
#[inline(always)]
pub fn complete_tall_mode() {
    announce(0);
    if adapter::most_lines() == 25 {
        return;
    }
    // DISPLAY.SYS may have loaded the code page's font, which the ROM's must not replace.
    if bios::ROWS.byte() < 25 {
        call_bios(video::LOAD_8X8_FONT, 0);
    }
    if Part::Ega.is_in() {
        set_cursor_shape(CGA_CURSOR);
    }
}

#[inline(always)]
fn announce(lines: u8) {
    if Part::DisplayCalls.is_in() {
        // SAFETY: it is only copied.
        unsafe { COMING_LINES = lines };
    }
}
