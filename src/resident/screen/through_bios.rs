//! Slides through the BIOS: when SLOW or SMALL, and in graphics modes.

use super::{Access, PcScreen, bios_calls, graphics};
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Pen, Position};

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
        while !direction.is_vertical() && distance <= last[Column] - first[Column] {
            let (from, to) = if direction.is_towards_end() {
                last[Column] -= 1;
                (last[Column] + 1 - distance, last[Column] + 1)
            } else {
                first[Column] += 1;
                (first[Column] - 1 + distance, first[Column] - 1)
            };
            self.copy_cell(from, first.with(Column, to));
        }
        let lines = if distance > last[Row] - first[Row] { 0 } else { distance };
        let blank =
            if self.access == Access::BiosGraphics { graphics::BACKGROUND } else { pen.attribute };
        bios_calls::scroll(first, last, direction.is_towards_end(), lines, blank);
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
