//! Every sequence but those for colours and key definitions.

use super::{NOTHING_SAVED, Swallowing, Terminal};
use crate::console::buffer::Memory;
use crate::console::keys::Switches;
use crate::console::parser::Prefix::{self, Equals, Plain, Question, Strange};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Screen};

const WRAP: u8 = 7;
const CURSOR: u8 = 25;
/// Art editors wrote this as a mode. In `ESC[255n` it asks for the screen's size.
const SPECIAL: u8 = 255;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_sequence(&mut self, prefix: Prefix, command: u8) {
        self.screen.open(&mut self.pen);
        let first = self.buffer.take_parameter();
        match (prefix, command) {
            (Strange, _) => {}
            (_, b'h') => self.set_modes(prefix, first, true),
            (_, b'l') => self.set_modes(prefix, first, false),
            (Plain | Equals, b'q') => self.switch_keys(Switches::GREY_AS_WHITE, first),
            (Plain, _) => self.act_without_prefix(command, first),
            (Equals, b'P') => self.switch_keys(Switches::SUSPENDED, first),
            (Question, b'P') => self.switch_keys(Switches::REFUSING, first),
            _ => {}
        }
    }

    fn act_without_prefix(&mut self, command: u8, first: u8) {
        let (count, mut cursor) = (first.max(1), self.pen.cursor);
        match command {
            b'C' => cursor[Column] = cursor[Column].saturating_add(count),
            b'D' => cursor[Column] = cursor[Column].saturating_sub(count),
            b'B' => cursor[Row] = cursor[Row].saturating_add(count),
            b'A' => cursor[Row] = cursor[Row].saturating_sub(count),
            b'G' => cursor[Column] = count - 1,
            b'd' => cursor[Row] = count - 1,
            b'H' | b'f' | b'F' | b'V' => {
                cursor[Row] = count - 1;
                cursor[Column] = self.buffer.take_parameter().saturating_sub(1);
            }
            b'u' if self.saved != NOTHING_SAVED => cursor = self.saved,
            b's' => self.saved = cursor,
            b']' => self.swallowing = Swallowing::CrLf,
            b'J' => return self.erase_in_display(first),
            b'K' | b'k' => return self.erase_in_line(first),
            b'X' => return self.erase_characters(count),
            b'L' => return self.slide_rest(Direction::Down, count),
            b'M' => return self.slide_rest(Direction::Up, count),
            b'@' => return self.slide_rest(Direction::Right, count),
            b'P' => return self.slide_rest(Direction::Left, count),
            b'n' if first == SPECIAL => return self.keys.report.set(self.pen.last),
            b'n' if first != 0 => return self.keys.report.set(cursor),
            b'y' => return self.translate(first),
            _ => {}
        }
        self.pen.move_to(cursor);
    }

    #[inline(never)]
    fn set_modes(&mut self, prefix: Prefix, mut mode: u8, on: bool) {
        loop {
            match (mode, prefix) {
                (WRAP, _) => self.wraps = on,
                (CURSOR, Question) => self.screen.show_cursor(on),
                (_, Question) | (SPECIAL, _) => {}
                _ => self.screen.set_mode(&mut self.pen, mode),
            }
            let Some(next) = self.buffer.next_parameter() else { return };
            mode = next;
        }
    }

    /// Each switch stands for a minus, which any number but 1 asks for.
    #[inline(never)]
    fn switch_keys(&mut self, switch: Switches, setting: u8) {
        self.keys.switches.set(switch, setting != 1);
    }

    fn translate(&mut self, character: u8) {
        match self.buffer.next_parameter() {
            None => self.buffer.clear_translations(),
            Some(glyph) if self.buffer.set_translation(character, glyph) => {}
            Some(_) => self.screen.beep(),
        }
    }
}
