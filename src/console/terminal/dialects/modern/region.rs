//! The rows that scroll.

use super::{ORIGIN, REGION};
use crate::console::buffer::Memory;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use crate::console::terminal::Terminal;

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// Its first row and its last. The screen may have shrunk since they were set.
    #[inline(never)]
    fn region(&mut self) -> (u8, u8) {
        let last = self.pen.last[Row];
        let modern = self.modern();
        if modern.has(REGION) && modern.bottom <= last {
            (modern.top, modern.bottom)
        } else {
            (0, last)
        }
    }

    /// The last row is the next parameter. Both count from 1.
    pub(super) fn set_region(&mut self, first: u8) {
        let (top, last) = (first.saturating_sub(1), self.pen.last[Row]);
        let bottom = self.buffer.take_parameter().wrapping_sub(1).min(last);
        let modern = self.modern();
        (modern.top, modern.bottom) = (top, bottom);
        modern.set(REGION, top <= bottom && bottom - top != last);
        self.go_to_origin();
    }

    pub(super) fn is_in_region(&mut self) -> bool {
        let (top, bottom) = self.region();
        (top..=bottom).contains(&self.pen.cursor[Row])
    }

    #[inline(never)]
    pub(super) fn go_to_origin(&mut self) {
        self.pen.cursor = Position::HOME;
        self.keep_within_origin();
    }

    /// For after a move to a row that was counted from the top of the screen.
    pub(super) fn count_from_origin(&mut self) {
        if self.modern().has(ORIGIN) {
            self.pen.cursor[Row] = self.pen.cursor[Row].saturating_add(self.region().0);
        }
    }

    /// For after any move.
    #[inline(never)]
    pub(super) fn keep_within_origin(&mut self) {
        if self.modern().has(ORIGIN) {
            let (top, bottom) = self.region();
            self.pen.cursor[Row] = self.pen.cursor[Row].max(top).min(bottom);
        }
        self.drop_wrap_if_moved();
    }

    /// From a row within the region to its last.
    #[inline(never)]
    pub(super) fn slide_region(&mut self, row: u8, direction: Direction, lines: u8) {
        let last = Position::new(self.pen.last[Column], self.region().1);
        self.screen.slide(&self.pen, Position::new(0, row), last, direction, lines);
    }

    #[inline(never)]
    pub(super) fn scroll_up(&mut self, lines: u8) {
        let (top, bottom) = self.region();
        if top == 0 {
            self.screen.keep_rows(&self.pen, lines.min(bottom + 1));
        }
        self.slide_region(top, Direction::Up, lines);
    }

    #[inline(never)]
    pub(super) fn scroll_down(&mut self, lines: u8) {
        let top = self.region().0;
        self.slide_region(top, Direction::Down, lines);
    }

    #[inline(never)]
    pub(super) fn line_down(&mut self) {
        if self.pen.cursor[Row] == self.region().1 {
            self.scroll_up(1);
        } else if self.pen.cursor[Row] != self.pen.last[Row] {
            self.pen.cursor[Row] += 1;
        }
    }

    pub(super) fn line_up(&mut self) {
        if self.pen.cursor[Row] == self.region().0 {
            self.scroll_down(1);
        } else if self.pen.cursor[Row] != 0 {
            self.pen.cursor[Row] -= 1;
        }
    }
}
