//! Text and control characters.

use super::{Swallowing, Terminal};
use crate::ascii::{BEL, BS, CR, CTRL_Z, ESC, LF, TAB, TAB_WIDTH};
use crate::buffer::Memory;
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Position, Screen, Text};
use core::mem::replace;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_character(&mut self, byte: u8) {
        self.screen.open(&mut self.pen);
        let column = &mut self.pen.cursor[Column];
        match byte {
            CR if self.swallowing == Swallowing::CrLf => self.swallowing = Swallowing::Lf,
            CR => *column = 0,
            LF if replace(&mut self.swallowing, Swallowing::Nothing) != Swallowing::Nothing => {}
            LF => self.line_feed(),
            BS if *column == 0 => {}
            BS => *column -= 1,
            BEL => self.screen.beep(),
            TAB => while self.draw(b' ') && !self.pen.cursor[Column].is_multiple_of(TAB_WIDTH) {},
            _ => _ = self.draw(byte),
        }
    }

    /// Whether a character would now leave the cursor where it is.
    pub fn is_held_at_edge(&self) -> bool {
        !self.wraps && self.pen.cursor[Column] == self.pen.last[Column]
    }

    /// False if that was the last column.
    #[inline(never)]
    fn draw(&mut self, character: u8) -> bool {
        self.screen.put(&self.pen, self.buffer.glyph_for(character));
        if self.pen.cursor[Column] != self.pen.last[Column] {
            self.pen.cursor[Column] += 1;
            return true;
        }
        if self.wraps {
            self.pen.cursor[Column] = 0;
            self.next_line(1);
        }
        false
    }

    /// Scrolls once for all the line feeds in sight.
    fn line_feed(&mut self) {
        let is_more_to_come = self.text.rest().start != self.text.rest().end;
        self.next_line(if is_more_to_come { self.lines_in_sight() } else { 1 });
    }

    /// A sequence could change what they do, and a Ctrl-Z may end the write, so the look ahead stops
    /// at either.
    #[inline(never)]
    #[cfg_attr(
        feature = "resident",
        unsafe(link_section = ".part.whole_writes"),
        allow(unsafe_code)
    )]
    fn lines_in_sight(&self) -> u8 {
        let mut lines = 1;
        if self.pen.cursor[Row] == self.pen.last[Row] {
            let mut ahead = self.text.rest();
            ahead.end = self.text.find(CTRL_Z, ahead.start..self.text.find(ESC, ahead.clone()));
            while lines < self.pen.last[Row] {
                let line_end = self.text.find(LF, ahead.clone());
                if line_end == ahead.end {
                    break;
                }
                (ahead.start, lines) = (line_end + 1, lines + 1);
            }
        }
        lines
    }

    #[inline(never)]
    fn next_line(&mut self, lines_to_make_room_for: u8) {
        let row = &mut self.pen.cursor[Row];
        *row += 1;
        if *row > self.pen.last[Row] {
            *row -= lines_to_make_room_for;
            let pen = &self.pen;
            self.screen.slide(pen, Position::HOME, pen.last, Direction::UP, lines_to_make_room_for);
        }
    }
}
