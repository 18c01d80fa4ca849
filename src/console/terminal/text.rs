//! Drawing, wrapping and scrolling.

use super::state::{Machine, Terminal};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};

impl<M: Machine> Terminal<M> {
    /// Whether a character would now leave the cursor where it is.
    pub fn is_stuck_at_edge(&self) -> bool {
        !self.wraps && self.pen.cursor[Column] == self.pen.last[Column]
    }

    /// Draws and moves right. False if that was the last column, in which the cursor then stays.
    pub(in crate::console) fn draw_in_row(&mut self, character: u8) -> bool {
        self.screen.put(&self.pen, self.buffer.glyph_for(character));
        let has_room = self.pen.cursor[Column] != self.pen.last[Column];
        if has_room {
            self.pen.cursor[Column] += 1;
        }
        has_room
    }

    /// Draws and moves right, or wraps. False if that was the last column.
    pub(in crate::console) fn draw(&mut self, character: u8) -> bool {
        if self.draw_in_row(character) {
            return true;
        }
        if self.wraps {
            self.pen.cursor[Column] = 0;
            self.next_line(1);
        }
        false
    }

    /// Moves down. At the bottom it scrolls by `lines`, and goes to the first of the new rows.
    pub(in crate::console) fn next_line(&mut self, lines: u8) {
        let pen = &mut self.pen;
        if pen.cursor[Row] != pen.last[Row] {
            pen.cursor[Row] += 1;
        } else {
            pen.cursor[Row] -= lines - 1;
            self.screen.save_rows(pen, lines);
            self.screen.scroll(pen, Position::HOME, pen.last, Direction::Up, lines);
        }
    }
}
