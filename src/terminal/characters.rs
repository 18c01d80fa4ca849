//! Text and control characters.

use super::Terminal;
use crate::ascii::{BEL, BS, CR, CTRL_Z, ESC, LF, TAB};
use crate::buffer::Memory;
use crate::screen::{Direction, Screen, Text};
use core::mem::take;

const TAB_WIDTH: u8 = 8;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_character(&mut self, byte: u8) {
        self.screen.open(&mut self.pen);
        match byte {
            CR if take(&mut self.swallows_cr) => {}
            CR => self.pen.cursor.column = 0,
            LF if take(&mut self.swallows_lf) => self.swallows_cr = false,
            LF => self.line_feed(),
            BS => self.pen.cursor.column = self.pen.cursor.column.saturating_sub(1),
            BEL => self.screen.beep(),
            TAB => while self.draw(b' ') && !self.pen.cursor.column.is_multiple_of(TAB_WIDTH) {},
            _ => _ = self.draw(byte),
        }
    }

    /// False if that was the last column.
    #[inline(never)]
    fn draw(&mut self, character: u8) -> bool {
        self.screen.put(&self.pen, self.buffer.glyph_for(character));
        if self.pen.cursor.column != self.pen.last.column {
            self.pen.cursor.column += 1;
            return true;
        }
        if self.wraps {
            self.pen.cursor.column = 0;
            self.next_line(1);
        }
        false
    }

    /// Scrolls once for all the line feeds in sight. A sequence could change what they do, and a
    /// Ctrl-Z may end the write, so the look ahead stops at either.
    fn line_feed(&mut self) {
        let mut lines = 1;
        if self.pen.cursor.row == self.pen.last.row {
            let mut ahead = self.text.rest();
            ahead.end = self.text.find(CTRL_Z, ahead.start..self.text.find(ESC, ahead.clone()));
            while lines < self.pen.last.row {
                let line_end = self.text.find(LF, ahead.clone());
                if line_end == ahead.end {
                    break;
                }
                (ahead.start, lines) = (line_end + 1, lines + 1);
            }
        }
        self.next_line(lines);
    }

    #[inline(never)]
    fn next_line(&mut self, lines_to_make_room_for: u8) {
        let was_on_last_row = self.pen.cursor.row == self.pen.last.row;
        self.pen.cursor.row = self.pen.cursor.row.wrapping_add(1);
        if was_on_last_row {
            self.pen.cursor.row = self.pen.cursor.row.wrapping_sub(lines_to_make_room_for);
            self.slide_rows(0, self.pen.last.row, Direction::Up, lines_to_make_room_for);
        }
    }
}
