//! Every sequence but the one for colours.

use super::Terminal;
use crate::buffer::Memory;
use crate::keys::Switches;
use crate::parser::NO_PREFIX;
use crate::screen::{Direction, Position, Screen};

const WRAP: u8 = 7;
const CURSOR: u8 = 25;
/// Art editors wrote this as a mode. In `ESC[255n` it asks for the screen's size.
const SPECIAL: u8 = 255;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_sequence(&mut self, prefix: u8, command: u8) {
        self.screen.open(&mut self.pen);
        if command == b'p' && prefix == NO_PREFIX {
            if !self.keys.define(&mut self.buffer) {
                self.screen.beep();
            }
        } else if self.buffer.lost_parameters() || !matches!(prefix, NO_PREFIX | b'=' | b'?') {
            // It means nothing here, and is swallowed.
        } else if command == b'h' || command == b'l' {
            while self.buffer.has_parameters() {
                self.set_mode(prefix, command == b'h');
            }
        } else {
            let first = self.buffer.take_parameter();
            let switch = match (prefix, command) {
                (NO_PREFIX, _) => return self.act_without_prefix(command, first),
                (b'=', b'P') => Switches::SUSPENDED,
                (_, b'P') => Switches::REFUSING,
                (b'=', b'q') => Switches::GREY_AS_WHITE,
                _ => return,
            };
            self.keys.switches.set(switch, first != 1);
        }
    }

    fn act_without_prefix(&mut self, command: u8, first: u8) {
        let count = first.max(1);
        let mut target = self.pen.cursor;
        match command {
            b'C' => target.column = target.column.saturating_add(count),
            b'H' | b'f' | b'F' | b'V' => {
                target = Position {
                    row: count - 1,
                    column: self.buffer.take_parameter().saturating_sub(1),
                };
            }
            b'A' => target.row = target.row.saturating_sub(count),
            b'B' => target.row = target.row.saturating_add(count),
            b'D' => target.column = target.column.saturating_sub(count),
            b'G' => target.column = count - 1,
            b'd' => target.row = count - 1,
            b'u' => target = self.saved.unwrap_or(target),
            b's' => return self.saved = Some(target),
            b'K' | b'k' => return self.erase_in_line(first),
            b'J' => return self.erase_in_display(first),
            b'X' => return self.erase_characters(count),
            b'L' => return self.slide_rest(Direction::Down, count),
            b'M' => return self.slide_rest(Direction::Up, count),
            b'@' => return self.slide_rest(Direction::Right, count),
            b'P' => return self.slide_rest(Direction::Left, count),
            b']' => return (self.swallows_cr, self.swallows_lf) = (true, true),
            b'n' => return self.report(first),
            b'y' => return self.translate(first),
            _ => return,
        }
        self.pen.move_to(target);
    }

    fn set_mode(&mut self, prefix: u8, on: bool) {
        match (prefix, self.buffer.take_parameter()) {
            (_, WRAP) => self.wraps = on,
            (b'?', CURSOR) => self.screen.show_cursor(on),
            (b'?', _) | (_, SPECIAL) => {}
            (_, mode) => self.screen.set_mode(&mut self.pen, mode),
        }
    }

    fn report(&mut self, request: u8) {
        if request != 0 {
            self.keys.report.set(if request == SPECIAL { self.pen.last } else { self.pen.cursor });
        }
    }

    fn translate(&mut self, character: u8) {
        if !self.buffer.has_parameters() {
            return self.buffer.clear_translations();
        }
        let glyph = self.buffer.take_parameter();
        if !self.buffer.set_translation(character, glyph) {
            self.screen.beep();
        }
    }
}
