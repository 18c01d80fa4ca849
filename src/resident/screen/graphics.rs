//! What graphics modes need beyond the BIOS's text functions.

use super::adapter;
use super::bios_calls::dot;
use super::state::PcScreen;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::Position;
use crate::hardware::bios::{self, video};

pub const BACKGROUND: u8 = 0;
const CELL_WIDTH: u16 = 8;
const CURSOR_COLOUR: u8 = 0x0F;

/// The colour to draw in: one that shows, unless the text is meant to be invisible.
pub fn ink(attribute: u8) -> u8 {
    let mut colour = attribute & 0x0F;
    if colour == BACKGROUND {
        colour = attribute >> 4 & 7;
        if colour == BACKGROUND {
            return colour;
        }
    }
    let shown = match bios::CRT_MODE.byte() {
        ..6 => 3,
        6 | 15 | 17 => 1,
        _ => return colour,
    };
    if colour & shown == 0 { colour | shown } else { colour }
}

fn cell_height() -> u8 {
    if adapter::is_ega_or_later() { bios::POINTS.byte().max(8) } else { 8 }
}

/// The cell's bottom right pixel.
fn corner(cell: Position) -> (u16, u16) {
    let x = u16::from(cell[Column]) * CELL_WIDTH + (CELL_WIDTH - 1);
    (x, u16::from(cell[Row].wrapping_add(1)) * u16::from(cell_height()) - 1)
}

/// Copies the lowest `lines` of a cell to another in its row, with the bits of `flip` inverted.
fn copy_pixels(from_column: u8, to: Position, mut lines: u8, flip: u8) {
    let (mut to_x, mut y) = corner(to);
    let distance = corner(to.with(Column, from_column)).0.wrapping_sub(to_x);
    loop {
        let colour = dot(video::READ_DOT, to_x.wrapping_add(distance), y) ^ flip;
        dot(video::WRITE_DOT | u16::from(colour), to_x, y);
        if to_x % CELL_WIDTH == 0 {
            (to_x, y, lines) = (to_x + CELL_WIDTH, y.wrapping_sub(1), lines - 1);
            if lines == 0 {
                return;
            }
        }
        to_x -= 1;
    }
}

pub fn copy_cell(from_column: u8, to: Position) {
    copy_pixels(from_column, to, cell_height(), 0);
}

/// An inverted line under the cell, which is there only between writes.
pub struct Cursor {
    pub is_wanted: bool,
    /// The mode in which it is drawn; 0 if it is not.
    drawn_in: u8,
    at: Position,
}

#[unsafe(link_section = ".near")]
static mut SIMULATED_CURSOR: Cursor = Cursor { is_wanted: false, drawn_in: 0, at: Position::HOME };

impl PcScreen {
    pub(super) fn simulated_cursor(&mut self) -> &mut Cursor {
        let cursor = &raw mut SIMULATED_CURSOR;
        // SAFETY: there is one screen, and only it reaches this.
        unsafe { &mut *cursor }
    }
}

impl Cursor {
    pub fn draw(&mut self, at: Position) {
        if self.is_wanted {
            (self.at, self.drawn_in) = (at, bios::CRT_MODE.byte());
            self.invert();
        }
    }

    /// A program may have cleared the screen since. The cursor's last pixel tells, as the glyphs
    /// that reach that corner are few.
    pub fn remove(&mut self) {
        let mode = core::mem::take(&mut self.drawn_in);
        if mode == 0 || mode != bios::CRT_MODE.byte() {
            return;
        }
        let (x, y) = corner(self.at);
        if dot(video::READ_DOT, x, y) != BACKGROUND {
            self.invert();
        }
    }

    fn invert(&self) {
        copy_pixels(self.at[Column], self.at, 1, CURSOR_COLOUR);
    }
}
