//! Erasing, inserting and deleting. An erase is a slide that leaves nothing behind.

use super::{Terminal, WHITE_ON_BLACK};
use crate::console::buffer::Memory;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};

const TO_END: u8 = 0;
const FROM_START: u8 = 1;
pub(super) const WHOLE: u8 = 2;

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// Inserts or deletes lines or characters at the cursor.
    #[inline(never)]
    pub(super) fn slide_rest(&mut self, direction: Direction, distance: u8) {
        let (mut first, mut last) = (self.pen.cursor, self.pen.last);
        if direction.is_vertical() {
            first[Column] = 0;
        } else {
            last[Row] = first[Row];
        }
        self.screen.slide(&self.pen, first, last, direction, distance);
    }

    pub(super) fn erase(&mut self, first: Position, last: Position) {
        self.screen.slide(&self.pen, first, last, Direction::Up, u8::MAX);
    }

    pub(super) fn erase_characters(&mut self, count: u8) {
        let first = self.pen.cursor;
        let right = first[Column].saturating_add(count - 1).min(self.pen.last[Column]);
        self.erase(first, first.with(Column, right));
    }

    #[inline(never)]
    pub(super) fn erase_in_line(&mut self, extent: u8) {
        let (mut first, mut last) = (self.pen.cursor, self.pen.cursor);
        if extent != TO_END {
            first[Column] = 0;
        }
        if extent != FROM_START {
            last[Column] = self.pen.last[Column];
        }
        if extent <= WHOLE {
            self.erase(first, last);
        }
    }

    /// To its end, or from its start.
    pub(super) fn erase_part_of_screen(&mut self, extent: u8) {
        self.erase_in_line(extent);
        let (mut first, mut last, row) = (Position::HOME, self.pen.last, self.pen.cursor[Row]);
        match extent {
            TO_END if row != last[Row] => first[Row] = row + 1,
            FROM_START if row != 0 => last[Row] = row - 1,
            _ => return,
        }
        self.erase(first, last);
    }

    #[inline(never)]
    pub(super) fn clear(&mut self) {
        self.screen.keep_screen(&self.pen);
        self.pen.cursor = Position::HOME;
        self.erase(Position::HOME, self.pen.last);
    }

    /// Clears the screen as DOS would without a driver.
    pub fn clear_without_colour(&mut self) {
        self.screen.open(&mut self.pen);
        let attribute = core::mem::replace(&mut self.pen.attribute, WHITE_ON_BLACK);
        self.clear();
        self.pen.attribute = attribute;
    }
}
