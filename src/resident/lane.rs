//! Tells asm/lane.asm when it may draw a letter by itself, and where.

use super::screen::PcScreen;
use super::settings::settings;
use crate::hardware::bios;
use crate::screen::Axis::Column;
use crate::screen::Pen;

#[repr(C)]
pub struct Lane {
    /// The column at which to stop; 0 shuts the lane.
    pub limit: u16,
    /// A sum of the BIOS's fields, which changes with the mode, the size and the page.
    pub fingerprint: u16,
    /// The BIOS's cursor at the start of the one row that the lane serves.
    pub row_start: u16,
    /// That row's second cell, as the CRTC numbers it.
    pub second_cell: u16,
    pub port: u16,
    /// Only characters above this are drawn.
    pub floor: u8,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut LANE: Lane = Lane { limit: 0, fingerprint: 0, row_start: 0, second_cell: 0, port: 0, floor: u8::MAX };

pub fn allow(is_plain: bool) {
    // SAFETY: only the console's holder writes it.
    unsafe { LANE.floor = if is_plain { b' ' - 1 } else { u8::MAX } };
}

/// For when the screen has just been closed.
pub fn lay(screen: &PcScreen, pen: &Pen) {
    // SAFETY: only the console's holder writes it, and the lane is shut meanwhile.
    unsafe {
        LANE.limit = 0;
        if !screen.is_on_adapter() || !settings().is_on || bios::ACTIVE_PAGE.byte() != 0 {
            return;
        }
        let sum = bios::CRT_MODE.word().wrapping_add(bios::CRT_START.word()).wrapping_add(bios::video_bios_segment());
        LANE.fingerprint = sum.wrapping_add(u16::from(bios::ROWS.byte()) << 8);
        LANE.port = bios::ADDR_6845.word();
        let start = pen.cursor.with(Column, 0);
        LANE.row_start = start.to_word();
        LANE.second_cell = screen.offset(start) / 2 + 1;
        LANE.limit = pen.last[Column].into();
    }
}
