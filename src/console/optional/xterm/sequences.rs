//! The `ESC[` sequences that an xterm adds, or takes in another way than the classic dialect.

use super::characters::{tab, tab_back};
use super::state::Xterm;
use crate::console::dialects::additions::SCREEN_SIZE;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position};
use crate::console::terminal::{Machine, Terminal};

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
            b'I' => tab(terminal, count),
            b'Z' => tab_back(terminal, count),
            b'b' => self.repeat(terminal, count),
            b'S' => self.scroll_up(terminal, count),
            b'T' => self.scroll_down(terminal, count),
            b'r' => self.set_region(terminal, first),
            b'L' | b'M' | b'@' | b'P' => return self.edit_in_region(terminal, command, count),
            b'n' if first != 0 => {
                let pen = &terminal.pen;
                terminal.keys.report_position(if first == SCREEN_SIZE {
                    pen.last
                } else {
                    pen.cursor
                });
                terminal.keys.report.drop_cr();
            }
            _ => return false,
        }
        true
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
