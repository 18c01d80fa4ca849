//! Draws and scrolls through the BIOS: when SLOW and in graphics modes; and scrolls when SMALL.

use super::state::{Access, PcScreen};
use super::{bios_calls, fill, graphics};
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
        if !direction.is_vertical() {
            (first[Column], last[Column]) =
                self.copy_cells(first, last[Column], direction, distance);
        }
        let lines = if distance > last[Row] - first[Row] { 0 } else { distance };
        let blank = if self.access == Access::BiosGraphics {
            graphics::BACKGROUND
        } else {
            fill::attribute(pen)
        };
        bios_calls::scroll(first, last, direction.is_towards_end(), lines, blank);
    }

    /// The BIOS can't move cells sideways. This copies those from `first` to the column `right`,
    /// and gives the first and last columns of what is then to be blanked.
    #[inline(never)]
    fn copy_cells(
        &self,
        first: Position,
        mut right: u8,
        direction: Direction,
        distance: u8,
    ) -> (u8, u8) {
        let mut left = first[Column];
        while distance <= right - left {
            let (from, to) = if direction == Direction::Left {
                left += 1;
                (left - 1 + distance, left - 1)
            } else {
                right -= 1;
                (right + 1 - distance, right + 1)
            };
            self.copy_cell(from, first.with(Column, to));
        }
        (left, right)
    }

    #[inline(never)]
    fn copy_cell(&self, from_column: u8, to: Position) {
        if self.has_graphics() {
            return graphics::copy_cell(from_column, to);
        }
        let [glyph, attribute] = bios_calls::cell(to.with(Column, from_column)).to_le_bytes();
        bios_calls::put(to, glyph, attribute);
    }
}
