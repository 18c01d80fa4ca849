//! SLOW, and all graphics modes: everything by INT 10h.

use super::{Access, PcScreen, graphics};
use crate::hardware::bios::{self, video};
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Pen, Position};
use core::mem::MaybeUninit;

/// A register's value, or [`UNUSED`], which takes no code to load.
type Register<T> = MaybeUninit<T>;
const UNUSED: Register<u16> = MaybeUninit::uninit();

unsafe extern "C" {
    safe fn video_bios(
        ax: u16,
        bl: Register<u8>,
        bh: u8,
        cx: Register<u16>,
        dx: Register<u16>,
    ) -> u16;
}

#[inline(never)]
fn call_on_page(ax: u16, bl: Register<u8>, cx: Register<u16>, dx: Register<u16>) -> u16 {
    video_bios(ax, bl, bios::ACTIVE_PAGE.byte(), cx, dx)
}

/// For the functions that take no more than AX and BL.
pub fn call_bios(ax: u16, bl: u8) {
    video_bios(ax, Register::new(bl), 0, UNUSED, UNUSED);
}

/// Reads or writes a pixel.
pub fn dot(ax: u16, x: u16, y: u16) -> u8 {
    call_on_page(ax, Register::uninit(), Register::new(x), Register::new(y)) as u8
}

#[inline(never)]
pub fn set_cursor(at: Position) {
    call_on_page(
        video::SET_CURSOR_POSITION,
        Register::uninit(),
        UNUSED,
        Register::new(at.to_word()),
    );
}

pub fn show_cursor(visible: bool) {
    let shape = bios::CURSOR_MODE.word() | bios::CURSOR_HIDDEN;
    let shape = if visible { shape ^ bios::CURSOR_HIDDEN } else { shape };
    call_on_page(video::SET_CURSOR_TYPE, Register::uninit(), Register::new(shape), UNUSED);
}

#[inline(never)]
pub fn put(at: Position, glyph: u8, attribute: u8) {
    set_cursor(at);
    call_on_page(
        video::WRITE_CELL | u16::from(glyph),
        Register::new(attribute),
        Register::new(1),
        UNUSED,
    );
}

impl PcScreen {
    pub(super) fn slide_through_bios(
        &self,
        pen: &Pen,
        mut first: Position,
        mut last: Position,
        direction: Direction,
        distance: u8,
    ) {
        // The BIOS can't move cells sideways. Copy them, until only the blank part is left.
        while direction.axis() == Column && distance <= last[Column] - first[Column] {
            if direction.is_towards_end() {
                self.copy_cell(last[Column] - distance, last);
                last[Column] -= 1;
            } else {
                self.copy_cell(first[Column] + distance, first);
                first[Column] += 1;
            }
        }
        let lines = if distance > last[Row] - first[Row] { 0 } else { distance };
        let function =
            if direction.is_towards_end() { video::SCROLL_DOWN } else { video::SCROLL_UP };
        let blank =
            if self.access == Access::BiosGraphics { graphics::BACKGROUND } else { pen.attribute };
        let (first, last) = (Register::new(first.to_word()), Register::new(last.to_word()));
        video_bios(function | u16::from(lines), Register::uninit(), blank, first, last);
    }

    #[inline(never)]
    fn copy_cell(&self, from_column: u8, to: Position) {
        if self.has_graphics() {
            return graphics::copy_cell(from_column, to);
        }
        set_cursor(to.with(Column, from_column));
        let [glyph, attribute] =
            call_on_page(video::READ_CELL, Register::uninit(), UNUSED, UNUSED).to_le_bytes();
        put(to, glyph, attribute);
    }
}
