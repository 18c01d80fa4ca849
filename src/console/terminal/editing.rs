//! Erasing, inserting and deleting. An erase is a scroll by more rows than there are.

use super::state::{Machine, Terminal};
use crate::console::ascii::ESC;
use crate::console::colours::WHITE_ON_BLACK;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use core::mem::{replace, take};

// The parameter of `ESC[J` and `ESC[K`.
const TO_END: u8 = 0;
const FROM_START: u8 = 1;
pub const WHOLE: u8 = 2;

impl<M: Machine> Terminal<M> {
    /// Inserts or deletes lines or characters at the cursor.
    pub(in crate::console) fn scroll_rest(&mut self, direction: Direction, distance: u8) {
        let (mut first, mut last) = (self.pen.cursor, self.pen.last);
        if direction.is_vertical() {
            first[Column] = 0;
        } else {
            last[Row] = first[Row];
        }
        self.screen.scroll(&self.pen, first, last, direction, distance);
    }

    pub(in crate::console) fn erase(&mut self, first: Position, last: Position) {
        self.screen.scroll(&self.pen, first, last, Direction::Up, u8::MAX);
    }

    pub fn erase_characters(&mut self, count: u8) {
        let first = self.pen.cursor;
        let right = first[Column].saturating_add(count - 1).min(self.pen.last[Column]);
        self.erase(first, first.with(Column, right));
    }

    pub(in crate::console) fn erase_in_line(&mut self, extent: u8) {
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

    /// From the cursor to the screen's end, or from its start to the cursor.
    pub(in crate::console) fn erase_part_of_screen(&mut self, extent: u8) {
        self.erase_in_line(extent);
        let (mut first, mut last, row) = (Position::HOME, self.pen.last, self.pen.cursor[Row]);
        match extent {
            TO_END if row != last[Row] => first[Row] = row + 1,
            FROM_START if row != 0 => last[Row] = row - 1,
            _ => return,
        }
        self.erase(first, last);
    }

    pub(in crate::console) fn clear(&mut self) {
        self.forget_encoding();
        self.screen.save_screen(&self.pen);
        self.pen.cursor = Position::HOME;
        self.erase(Position::HOME, self.pen.last);
    }

    /// Takes output while the driver is off. True if the byte completed `ESC[2J`, in which case the
    /// screen is now clear, the sequence's first three characters included.
    pub fn watch_for_clear(&mut self, byte: u8) -> bool {
        const CLEAR: &[u8] = b"\x1b[2J";
        let before = take(&mut self.clear_matched);
        let matched = if byte == ESC { 0 } else { before };
        if CLEAR.get(usize::from(matched)) != Some(&byte) {
            return false;
        } else if byte != b'J' {
            self.clear_matched = matched + 1;
            return false;
        }
        self.clear_without_colour();
        true
    }

    /// Clears the screen as DOS would without a driver.
    fn clear_without_colour(&mut self) {
        self.open();
        let attribute = replace(&mut self.pen.attribute, WHITE_ON_BLACK);
        self.clear();
        self.pen.attribute = attribute;
    }
}
