//! The `ESC[` sequences that an xterm adds, or takes in another way than the classic dialect.

use super::input::Answer;
use super::state::Xterm;
use crate::console::dialects::additions::SCREEN_SIZE;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use crate::console::terminal::{Machine, Terminal, WHOLE};

impl Xterm {
    /// False for a sequence that is another dialect's.
    pub(super) fn act_on_sequence(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        command: u8,
        first: u8,
    ) -> bool {
        let count = first.max(1);
        let (mut column, mut row) = (terminal.pen.cursor[Column], terminal.pen.cursor[Row]);
        match command {
            // It is too common to be kept waiting.
            b'K' => return false,
            b'H' | b'f' => {
                column = terminal.buffer.take_parameter().saturating_sub(1);
                row = self.row_from_origin(terminal, count);
            }
            // The classic dialect makes these moves, but knows nothing of a pending wrap.
            b'A'..=b'D' | b'G' => {
                self.wrap_at = Position::NOWHERE;
                return false;
            }
            b'a' => column = column.saturating_add(count),
            b'e' => row = row.saturating_add(count),
            b'E' => (column, row) = (0, row.saturating_add(count)),
            b'F' => (column, row) = (0, row.saturating_sub(count)),
            b'`' => column = count - 1,
            b'd' => row = self.row_from_origin(terminal, count),
            _ => return self.other_sequence(terminal, command, first, count),
        }
        if !matches!(command, b'H' | b'f' | b'd') {
            self.flags.is_meant_for_xterm = true;
        }
        // These moves cancel a pending wrap even if the cursor stays where it is.
        self.wrap_at = Position::NOWHERE;
        terminal.pen.move_to(Position::new(column, row));
        true
    }

    fn other_sequence(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        command: u8,
        first: u8,
        count: u8,
    ) -> bool {
        match command {
            b'J' if first == WHOLE && terminal.screen.is_cls_running() => {
                self.reset_for_cls(terminal);
                return false;
            }
            b'L' | b'M' | b'@' | b'P' => return self.edit_in_region(terminal, command, count),
            b'n' => return self.report(terminal, first),
            b'I' => self.stops.forwards(&mut terminal.pen, count),
            b'Z' => self.stops.back(&mut terminal.pen, count),
            b'g' if first == 0 => self.stops.set(terminal.pen.cursor[Column], false),
            b'g' if first == 3 => self.stops.clear(),
            b'b' => self.repeat(terminal, count),
            b'S' => self.scroll_up(terminal, count),
            b'T' => self.scroll_down(terminal, count),
            b'r' => self.set_region(terminal, first),
            b'c' if first == 0 => self.answer(terminal, Answer::Attributes),
            b't' if first == 18 => self.answer(terminal, Answer::Size),
            _ => return false,
        }
        self.flags.is_meant_for_xterm = true;
        true
    }

    /// See `Receiver::marked_sequence`.
    pub(super) fn act_on_marked_sequence(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        mark: u8,
        command: u8,
    ) {
        self.flags.is_meant_for_xterm = true;
        match (mark, command) {
            (b'!', b'p') => self.soft_reset(terminal),
            (b'>', b'c') => self.answer(terminal, Answer::Version),
            _ => {}
        }
    }

    fn report(&mut self, terminal: &Terminal<impl Machine>, number: u8) -> bool {
        let answer = match number {
            0 => return false,
            5 => Answer::Status,
            SCREEN_SIZE => Answer::Corner,
            _ => Answer::Position,
        };
        self.answer(terminal, answer);
        true
    }

    pub(super) fn answer(&mut self, terminal: &Terminal<impl Machine>, answer: Answer) {
        self.input.answer(answer, &terminal.pen);
    }

    /// Inserting and deleting do nothing outside the region, and lines move only within it.
    fn edit_in_region(
        &self,
        terminal: &mut Terminal<impl Machine>,
        command: u8,
        count: u8,
    ) -> bool {
        let direction = match command {
            _ if !self.is_in_region(terminal) => return true,
            b'L' => Direction::Down,
            b'M' => Direction::Up,
            _ => return false,
        };
        self.scroll_region(terminal, terminal.pen.cursor[Row], direction, count);
        true
    }
}
