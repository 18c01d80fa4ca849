//! Tells asm/lane.asm what it may take by itself, and where a letter goes.

use crate::console::extras::may_mean_more;
use crate::console::parser::State;
use crate::console::screen::Axis::Column;
use crate::console::screen::Pen;
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::parts::{IS_FULL, Part};
use crate::resident::held::{self, PcConsole};
use crate::resident::screen::{PcScreen, place_hardware_cursor};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Gate {
    /// Only characters above this are drawn. While any are, an ESC is taken too.
    pub floor: u8,
    /// Only digits below this are added to the parser's number. The tiny edition compares the
    /// character, and the full one its value.
    pub digits: u8,
}

pub const FOR_TEXT: Gate = Gate { floor: b' ' - 1, digits: 0 };
const FOR_DIGITS: Gate = Gate { floor: u8::MAX, digits: if IS_FULL { 10 } else { b'9' + 1 } };
const SHUT: Gate = Gate { floor: u8::MAX, digits: 0 };

const THROUGH_BIOS: u16 = 0x8000;

#[repr(C)]
pub struct Lane {
    /// The column at which to stop drawing.
    pub limit: u16,
    /// A sum of the BIOS's fields, which changes with the mode, the size and the page.
    pub fingerprint: u16,
    /// The BIOS's cursor at the start of the one row that the lane serves.
    pub row_start: u16,
    /// That row's second cell, as the CRTC numbers it; or [`THROUGH_BIOS`].
    pub second_cell: u16,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut LANE: Lane = Lane { limit: 0, fingerprint: 0, row_start: 0, second_cell: 0 };

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut LANE_GATE: Gate = SHUT;

#[inline(always)]
fn store(gate: Gate) {
    // SAFETY: only the console's holder writes it.
    unsafe {
        // The tiny edition's lane takes no letters.
        if IS_FULL { LANE_GATE = gate } else { LANE_GATE.digits = gate.digits }
    }
}

#[inline(always)]
pub fn set_gate(console: &mut PcConsole) {
    let gate = match console.parser.state() {
        State::Ground
            if IS_FULL
                && !console.terminal.buffer.has_translations()
                && console.terminal.are_extras_idle() =>
        {
            FOR_TEXT
        }
        // The parser waits in this state while music plays.
        State::Opened if Part::Music.is_in() => SHUT,
        _ if (!IS_FULL || Part::WideLane.is_in()) && console.parser.takes_digits() => FOR_DIGITS,
        _ => SHUT,
    };
    store(gate);
}

/// For when the driver is off, or about to work on what the lane would change.
#[inline(always)]
pub fn shut() {
    store(SHUT);
}

/// For when the screen has been opened since the lane was laid, and may lie elsewhere.
#[inline(always)]
pub fn take_up() {
    if IS_FULL {
        // SAFETY: only the console's holder writes it.
        unsafe { LANE.limit = 0 };
    }
}

/// For when the screen has just been closed, and the lane taken up. It serves text on the first page.
pub fn lay(screen: &PcScreen, pen: &Pen) {
    // SAFETY: only the console's holder writes it, and the gate is shut meanwhile.
    unsafe {
        LANE.fingerprint = fingerprint();
        if screen.suits_lane() && bios::ACTIVE_PAGE.byte() == 0 {
            LANE.limit = pen.last[Column].into();
        }
        let start = pen.cursor.with(Column, 0);
        LANE.row_start = start.to_word();
        LANE.second_cell = if !Part::WideLane.is_in() || screen.is_on_adapter() {
            screen.offset(start) / 2 + 1
        } else {
            THROUGH_BIOS
        };
    }
}

#[inline(always)]
fn fingerprint() -> u16 {
    let sum = bios::CRT_MODE
        .word()
        .wrapping_add(bios::CRT_START.word())
        .wrapping_add(bios::video_bios_segment());
    let [low, high] = sum.to_le_bytes();
    u16::from_le_bytes([low, high.wrapping_add(bios::ROWS.byte())])
}

/// Draws a letter as the lane would, but never by the BIOS, so that it needs no stack to speak of.
#[inline(always)]
pub fn takes(letter: u8) -> bool {
    // SAFETY: while the gate is open nobody works on the console, and if nothing has moved since
    // the lane was laid, the cell is in video memory.
    unsafe {
        if letter <= LANE_GATE.floor || may_mean_more(letter) || fingerprint() != LANE.fingerprint {
            return false;
        }
        let column = bios::CURSOR_POSN.word().wrapping_sub(LANE.row_start);
        let next_cell = column.wrapping_add(LANE.second_cell);
        if column >= LANE.limit || next_cell >= THROUGH_BIOS {
            return false;
        }
        let terminal = &mut held::unheld().terminal;
        terminal.note_drawn(letter);
        bios::CURSOR_POSN.set_byte(bios::CURSOR_POSN.byte().wrapping_add(1));
        Far::new(terminal.screen.page.segment, (next_cell << 1).wrapping_sub(2))
            .set_word(u16::from_le_bytes([letter, terminal.pen.attribute]));
        place_hardware_cursor(bios::ADDR_6845.word(), next_cell);
    }
    true
}
