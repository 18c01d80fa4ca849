//! Draws and scrolls through the BIOS: when SLOW and in graphics modes; and scrolls when SMALL.

use super::state::{Access, PcScreen};
use super::{bios_calls, graphics};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Pen, Position};

impl PcScreen {
    pub(super) fn put_through_bios(&self, pen: &Pen, glyph: u8) {
        let is_graphics = self.access == Access::BiosGraphics;
        let colour = if is_graphics { graphics::ink(pen.attribute) } else { pen.attribute };
        bios_calls::put(pen.cursor, glyph, colour);
    }

    pub(super) fn scroll_through_bios(
        &self,
        pen: &Pen,
        mut first: Position,
        mut last: Position,
        direction: Direction,
        distance: u8,
    ) {
        // The BIOS can't move cells sideways. Copy them, until only the blank part is left.
        if direction == Direction::Left {
            first = self.copy_cells(first, last[Column] - first[Column], distance, 1);
        } else if direction == Direction::Right {
            last = self.copy_cells(last, last[Column] - first[Column], distance, -1);
        }
        let lines = if distance > last[Row] - first[Row] { 0 } else { distance };
        let blank =
            if self.access == Access::BiosGraphics { graphics::BACKGROUND } else { pen.attribute };
        bios_calls::scroll(first, last, direction.is_towards_end(), lines, blank);
    }

    /// Goes from `to` in steps of a column, while the source is within `reach`. Gives the next cell.
    fn copy_cells(&self, mut to: Position, reach: u8, mut distance: u8, step: i8) -> Position {
        let ahead = distance.wrapping_mul(step as u8);
        while distance <= reach {
            self.copy_cell(to[Column].wrapping_add(ahead), to);
            (to[Column], distance) = (to[Column].wrapping_add_signed(step), distance + 1);
        }
        to
    }

    fn copy_cell(&self, from_column: u8, to: Position) {
        if self.has_graphics() {
            return graphics::copy_cell(from_column, to);
        }
        let [glyph, attribute] = bios_calls::cell(to.with(Column, from_column)).to_le_bytes();
        bios_calls::put(to, glyph, attribute);
    }
}
