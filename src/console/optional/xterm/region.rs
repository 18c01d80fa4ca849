//! The scrolling region, and origin mode.

use super::state::{ORIGIN, REGION, Xterm};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use crate::console::terminal::{Machine, Terminal};

impl Xterm {
    /// Its first row and its last. The screen may have shrunk since they were set.
    fn region(&self, terminal: &Terminal<impl Machine>) -> (u8, u8) {
        let last = terminal.pen.last[Row];
        if self.has(REGION) && self.bottom <= last { (self.top, self.bottom) } else { (0, last) }
    }

    /// The last row is the next parameter. Both count from 1.
    pub(super) fn set_region(&mut self, terminal: &mut Terminal<impl Machine>, first: u8) {
        let (top, last) = (first.saturating_sub(1), terminal.pen.last[Row]);
        let bottom = terminal.buffer.take_parameter().wrapping_sub(1).min(last);
        terminal.screen.rule_out_cls();
        (self.top, self.bottom) = (top, bottom);
        self.set(REGION, top <= bottom && bottom - top != last);
        self.go_to_origin(terminal);
    }

    pub(super) fn is_in_region(&self, terminal: &Terminal<impl Machine>) -> bool {
        let (top, bottom) = self.region(terminal);
        (top..=bottom).contains(&terminal.pen.cursor[Row])
    }

    pub(super) fn go_to_origin(&mut self, terminal: &mut Terminal<impl Machine>) {
        terminal.pen.cursor = Position::HOME;
        self.after_move(terminal);
    }

    /// The screen's row for one that a sequence names, which counts from 1.
    pub(super) fn row_from_origin(&self, terminal: &Terminal<impl Machine>, row: u8) -> u8 {
        if self.has(ORIGIN) { (row - 1).saturating_add(self.region(terminal).0) } else { row - 1 }
    }

    /// Keeps the cursor within the region in origin mode, and cancels a wrap that it has left.
    pub(super) fn after_move(&mut self, terminal: &mut Terminal<impl Machine>) {
        if self.has(ORIGIN) {
            let (top, bottom) = self.region(terminal);
            terminal.pen.cursor[Row] = terminal.pen.cursor[Row].max(top).min(bottom);
        }
        self.cancel_wrap_if_moved(terminal);
    }

    /// Scrolls the rows from this one to the region's last.
    pub(super) fn scroll_region(
        &self,
        terminal: &mut Terminal<impl Machine>,
        row: u8,
        direction: Direction,
        lines: u8,
    ) {
        let last = Position::new(terminal.pen.last[Column], self.region(terminal).1);
        terminal.screen.scroll(&terminal.pen, Position::new(0, row), last, direction, lines);
    }

    pub(super) fn scroll_up(&self, terminal: &mut Terminal<impl Machine>, lines: u8) {
        let (top, bottom) = self.region(terminal);
        if top == 0 {
            terminal.screen.save_rows(&terminal.pen, lines.min(bottom + 1));
        }
        self.scroll_region(terminal, top, Direction::Up, lines);
    }

    pub(super) fn scroll_down(&self, terminal: &mut Terminal<impl Machine>, lines: u8) {
        self.scroll_region(terminal, self.region(terminal).0, Direction::Down, lines);
    }

    pub(super) fn new_line(&self, terminal: &mut Terminal<impl Machine>) {
        terminal.pen.cursor[Column] = 0;
        self.line_down(terminal);
    }

    pub(super) fn line_down(&self, terminal: &mut Terminal<impl Machine>) {
        if terminal.pen.cursor[Row] == self.region(terminal).1 {
            self.scroll_up(terminal, 1);
        } else if terminal.pen.cursor[Row] != terminal.pen.last[Row] {
            terminal.pen.cursor[Row] += 1;
        }
    }

    pub(super) fn line_up(&self, terminal: &mut Terminal<impl Machine>) {
        if terminal.pen.cursor[Row] == self.region(terminal).0 {
            self.scroll_down(terminal, 1);
        } else if terminal.pen.cursor[Row] != 0 {
            terminal.pen.cursor[Row] -= 1;
        }
    }
}
