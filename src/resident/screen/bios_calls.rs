//! The functions of INT 10h.

use super::adapter;
use crate::console::screen::Position;
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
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
    safe fn bios_cursor(page: u8) -> u16;
}

fn call_on_page(ax: u16, bl: Register<u8>, cx: Register<u16>, dx: Register<u16>) -> u16 {
    video_bios(ax, bl, bios::ACTIVE_PAGE.byte(), cx, dx)
}

/// For the functions that take no more than AX and BL.
pub fn call_bios(ax: u16, bl: u8) {
    video_bios(ax, Register::new(bl), 0, UNUSED, UNUSED);
}

pub fn set_dac(register: u8, red: u8, green: u8, blue: u8) {
    let (cx, dx) = (u16::from_le_bytes([blue, green]), u16::from_le_bytes([0, red]));
    video_bios(
        video::SET_DAC_REGISTER,
        Register::new(register),
        0,
        Register::new(cx),
        Register::new(dx),
    );
}

/// Reads or writes a pixel.
pub fn dot(ax: u16, x: u16, y: u16) -> u8 {
    call_on_page(ax, Register::uninit(), Register::new(x), Register::new(y)) as u8
}

pub fn set_cursor(at: Position) {
    if cursor_field().word() == at.to_word() {
        return;
    }
    call_on_page(
        video::SET_CURSOR_POSITION,
        Register::uninit(),
        UNUSED,
        Register::new(at.to_word()),
    );
}

/// TopView draws DOS's output itself, and then moves only its own cursor.
pub fn refresh_cursor_field() {
    let at = bios_cursor(bios::ACTIVE_PAGE.byte());
    // SAFETY: the cursor's field is the console's to set.
    unsafe { cursor_field().set_word(at) }
}

/// The last two of eight scan lines.
pub const CGA_CURSOR: u16 = 0x0607;
const MDA_CURSOR: u16 = 0x0B0C;

pub fn set_cursor_shape(shape: u16) {
    call_on_page(video::SET_CURSOR_TYPE, Register::uninit(), Register::new(shape), UNUSED);
}

pub fn show_cursor(visible: bool) {
    let mut shape = bios::CURSOR_MODE.word() & !bios::CURSOR_HIDDEN;
    // IBM's BIOS records a CGA's shape on an MDA too, and there nothing converts it.
    if !adapter::is_vga() && !adapter::is_ega() && shape == CGA_CURSOR && bios::is_monochrome() {
        shape = MDA_CURSOR;
    }
    set_cursor_shape(if visible { shape } else { shape | bios::CURSOR_HIDDEN });
}

pub fn put(at: Position, glyph: u8, attribute: u8) {
    set_cursor(at);
    call_on_page(
        video::WRITE_CELL | u16::from(glyph),
        Register::new(attribute),
        Register::new(1),
        UNUSED,
    );
}

/// The character and the attribute.
pub fn cell(at: Position) -> u16 {
    set_cursor(at);
    call_on_page(video::READ_CELL, Register::uninit(), UNUSED, UNUSED)
}

/// By 0 lines, it erases.
pub fn scroll(first: Position, last: Position, is_down: bool, lines: u8, attribute: u8) {
    let function = if is_down { video::SCROLL_DOWN } else { video::SCROLL_UP };
    let (first, last) = (Register::new(first.to_word()), Register::new(last.to_word()));
    video_bios(function | u16::from(lines), Register::uninit(), attribute, first, last);
}

/// The active page's.
pub fn cursor_field() -> Far {
    Far::new(0, cursor_offset())
}

fn cursor_offset() -> u16 {
    bios::CURSOR_POSN.offset + u16::from(bios::ACTIVE_PAGE.byte() % 8 * 2)
}
