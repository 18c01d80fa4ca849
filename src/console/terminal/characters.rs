//! Text and control characters.

use super::{Swallowing, Terminal};
use crate::console::ascii::{BEL, BS, CR, LF, TAB, TAB_WIDTH};
use crate::console::buffer::Memory;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use crate::parts::IS_FULL;
use core::mem::replace;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_character(&mut self, byte: u8) {
        self.screen.open(&mut self.pen);
        let column = &mut self.pen.cursor[Column];
        match byte {
            b' '.. => _ = self.draw(byte),
            CR if IS_FULL && self.swallowing == Swallowing::CrLf => {
                self.swallowing = Swallowing::Lf
            }
            CR => *column = 0,
            LF if IS_FULL
                && replace(&mut self.swallowing, Swallowing::Nothing) != Swallowing::Nothing => {}
            LF => self.next_line(1),
            BS if *column == 0 => {}
            BS => *column -= 1,
            BEL => self.screen.beep(),
            TAB if IS_FULL => {
                while self.draw(b' ') && !self.pen.cursor[Column].is_multiple_of(TAB_WIDTH) {}
            }
            _ => _ = self.draw(byte),
        }
    }

    /// Whether a character would now leave the cursor where it is.
    pub fn is_held_at_edge(&self) -> bool {
        !self.wraps && self.pen.cursor[Column] == self.pen.last[Column]
    }

    /// False if that was the last column.
    #[inline(never)]
    pub(super) fn draw_in_row(&mut self, character: u8) -> bool {
        self.screen.put(&self.pen, self.buffer.glyph_for(character));
        let has_room = self.pen.cursor[Column] != self.pen.last[Column];
        if has_room {
            self.pen.cursor[Column] += 1;
        }
        has_room
    }

    /// The same, and it wraps.
    #[inline(never)]
    pub(super) fn draw(&mut self, character: u8) -> bool {
        if self.draw_in_row(character) {
            return true;
        }
        if self.wraps {
            self.pen.cursor[Column] = 0;
            self.next_line(1);
        }
        false
    }

    /// At the bottom it scrolls by `lines`, and goes to the first of the new ones.
    #[inline(never)]
    pub(crate) fn next_line(&mut self, lines: u8) {
        let pen = &mut self.pen;
        pen.cursor[Row] += 1;
        if pen.cursor[Row] > pen.last[Row] {
            pen.cursor[Row] -= lines;
            self.screen.keep_rows(pen, lines);
            self.screen.slide(pen, Position::HOME, pen.last, Direction::Up, lines);
        }
    }
}
