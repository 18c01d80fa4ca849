//! What graphics modes need beyond the BIOS's text functions.

use super::through_bios::dot;
use crate::hardware::bios::{self, video};
use crate::screen::Position;

pub const BACKGROUND: u8 = 0;
const CELL_WIDTH: u8 = 8;
const CURSOR_COLOUR: u8 = 0x0F;

/// The colour to draw in: one that shows, unless the text is meant to be invisible.
pub fn ink(attribute: u8) -> u8 {
    let mut colour = attribute & 0x0F;
    if colour == BACKGROUND {
        colour = attribute >> 4 & 7;
    }
    match bios::CRT_MODE.byte() {
        _ if colour == BACKGROUND => colour,
        4 | 5 if colour & 3 == 0 => 3,
        6 | 15 | 17 => colour | 1,
        _ => colour,
    }
}

#[inline(never)]
fn cell_height() -> u8 {
    bios::POINTS.byte().max(8)
}

fn left_edge(column: u8) -> u16 {
    u16::from(column) * u16::from(CELL_WIDTH)
}

/// Copies the lowest `lines` of a cell to another in its row, with the bits of `flip` inverted.
#[inline(never)]
fn copy_pixels(from_column: u8, to: Position, mut lines: u8, flip: u8) {
    let mut y = u16::from(to.row.wrapping_add(1)) * u16::from(cell_height());
    let (mut from_x, mut to_x) = (left_edge(from_column), left_edge(to.column));
    loop {
        let colour = dot(video::READ_DOT, from_x, y - 1) ^ flip;
        dot(video::WRITE_DOT | u16::from(colour), to_x, y - 1);
        (from_x, to_x) = (from_x + 1, to_x + 1);
        if to_x % u16::from(CELL_WIDTH) == 0 {
            (from_x, to_x, y, lines) = (from_x - 8, to_x - 8, y - 1, lines - 1);
            if lines == 0 {
                return;
            }
        }
    }
}

#[inline(never)]
#[unsafe(link_section = ".part.graphics")]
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

impl Cursor {
    pub const OFF: Self = Self { is_wanted: false, drawn_in: 0, at: Position::HOME };

    #[inline(never)]
    #[unsafe(link_section = ".part.graphics")]
    pub fn draw(&mut self, at: Position) {
        if self.is_wanted {
            (self.at, self.drawn_in) = (at, bios::CRT_MODE.byte());
            self.invert();
        }
    }

    pub fn remove(&mut self) {
        if core::mem::take(&mut self.drawn_in) == bios::CRT_MODE.byte() {
            self.remove_unless_wiped();
        }
    }

    /// A program may have cleared the screen since. The cursor's last pixel tells, as the glyphs
    /// that reach that corner are few.
    #[inline(never)]
    #[unsafe(link_section = ".part.graphics")]
    fn remove_unless_wiped(&self) {
        let x = left_edge(self.at.column) + 7;
        let y = u16::from(self.at.row.wrapping_add(1)) * u16::from(cell_height()) - 1;
        if dot(video::READ_DOT, x, y) != BACKGROUND {
            self.invert();
        }
    }

    pub fn forget(&mut self) {
        self.drawn_in = 0;
    }

    #[inline(never)]
    fn invert(&self) {
        copy_pixels(self.at.column, self.at, 1, CURSOR_COLOUR);
    }
}
