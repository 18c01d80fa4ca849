//! SLOW, and all graphics modes: everything by INT 10h.

use super::{Access, PcScreen, graphics};
use crate::hardware::bios::{self, video};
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
        while !direction.is_vertical() && distance <= last.column - first.column {
            let (from, to);
            if direction.is_towards_end() {
                (from, to) = (last.column - distance, last.column);
                last.column -= 1;
            } else {
                (from, to) = (first.column + distance, first.column);
                first.column += 1;
            }
            self.copy_cell(from, Position { column: to, ..pen.cursor });
        }
        let lines = if distance > last.row - first.row { 0 } else { distance };
        let function = video::SCROLL_UP + (u16::from(direction.is_towards_end()) << 8);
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
        set_cursor(Position { column: from_column, ..to });
        let [glyph, attribute] =
            call_on_page(video::READ_CELL, Register::uninit(), UNUSED, UNUSED).to_le_bytes();
        put(to, glyph, attribute);
    }
}
