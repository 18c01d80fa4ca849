//! Erasing, inserting and deleting. An erase is a slide that leaves nothing behind.

use super::{Terminal, WHITE_ON_BLACK};
use crate::buffer::Memory;
use crate::screen::{Direction, Position, Screen};

const ALL_THE_WAY: u8 = u8::MAX;
const TO_END: u8 = 0;
const FROM_START: u8 = 1;
const WHOLE: u8 = 2;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn slide_rows(&mut self, top: u8, bottom: u8, direction: Direction, distance: u8) {
        let last = Position { column: self.pen.last.column, row: bottom };
        self.screen.slide(&self.pen, Position { column: 0, row: top }, last, direction, distance);
    }

    #[inline(never)]
    fn slide_columns(&mut self, left: u8, right: u8, direction: Direction, distance: u8) {
        let at = |column: u8| Position { column, ..self.pen.cursor };
        self.screen.slide(&self.pen, at(left), at(right), direction, distance);
    }

    /// Inserts or deletes lines or characters at the cursor.
    pub(super) fn slide_rest(&mut self, direction: Direction, distance: u8) {
        if direction.is_vertical() {
            self.slide_rows(self.pen.cursor.row, self.pen.last.row, direction, distance);
        } else {
            self.slide_columns(self.pen.cursor.column, self.pen.last.column, direction, distance);
        }
    }

    pub(super) fn erase_characters(&mut self, count: u8) {
        let left = self.pen.cursor.column;
        let right = left + (count - 1).min(self.pen.last.column - left);
        self.slide_columns(left, right, Direction::Up, ALL_THE_WAY);
    }

    #[inline(never)]
    pub(super) fn erase_in_line(&mut self, extent: u8) {
        if extent <= WHOLE {
            let left = if extent == TO_END { self.pen.cursor.column } else { 0 };
            let right =
                if extent == FROM_START { self.pen.cursor.column } else { self.pen.last.column };
            self.slide_columns(left, right, Direction::Up, ALL_THE_WAY);
        }
    }

    #[inline(never)]
    pub(super) fn erase_in_display(&mut self, extent: u8) {
        if extent == WHOLE {
            self.pen.cursor = Position::HOME;
        }
        self.erase_in_line(extent);
        let row = self.pen.cursor.row;
        let (top, bottom) = match extent {
            FROM_START if row != 0 => (0, row - 1),
            TO_END | WHOLE if row != self.pen.last.row => (row + 1, self.pen.last.row),
            _ => return,
        };
        self.slide_rows(top, bottom, Direction::Up, ALL_THE_WAY);
    }

    /// Clears the screen as DOS would without a driver.
    pub fn clear_without_colour(&mut self) {
        let attribute = core::mem::replace(&mut self.pen.attribute, WHITE_ON_BLACK);
        self.screen.open(&mut self.pen);
        self.erase_in_display(WHOLE);
        self.pen.attribute = attribute;
    }
}
