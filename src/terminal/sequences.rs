//! Sorts out every sequence but those for colours and key definitions.

use super::{NOTHING_SAVED, Swallowing, Terminal};
use crate::buffer::Memory;
use crate::keys::Switches;
use crate::parser::{EQUALS, QUESTION, has_question, without_prefix};
use crate::screen::Screen;

const WRAP: u8 = 7;
const CURSOR: u8 = 25;
/// Art editors wrote this as a mode. In `ESC[255n` it asks for the screen's size.
const SPECIAL: u8 = 255;

/// The bit that makes `l` of `h`.
const RESET: u8 = b'h' ^ b'l';
const APPLY_KEYS: u8 = EQUALS + b'P';
const ACCEPT_KEYS: u8 = QUESTION + b'P';
const GREY_APART: u8 = EQUALS + b'q';

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    pub(super) fn act_on_sequence(&mut self, command: u8) {
        self.screen.open(&mut self.pen);
        if without_prefix(command) | RESET == b'l' {
            while let Some(mode) = self.buffer.next_parameter() {
                self.set_mode(command, mode, command & RESET == 0);
            }
            return;
        }
        let first = self.buffer.take_parameter();
        if self.act_if_directed(command, first) {
            return;
        }
        match command {
            b's' => self.saved = self.pen.cursor,
            b'u' if self.saved != NOTHING_SAVED => self.pen.move_to(self.saved),
            b'K' | b'k' => self.erase_in_line(first),
            b'J' => self.erase_in_display(first),
            b'X' => self.erase_characters(first.max(1)),
            b']' => self.swallowing = Swallowing::CrLf,
            b'n' if first == SPECIAL => self.keys.report.set(self.pen.last),
            b'n' if first != 0 => self.keys.report.set(self.pen.cursor),
            b'y' => self.translate(first),
            _ => self.switch_keys(command, first),
        }
    }

    fn switch_keys(&mut self, command: u8, setting: u8) {
        let switch = match command {
            APPLY_KEYS => Switches::SUSPENDED,
            ACCEPT_KEYS => Switches::REFUSING,
            GREY_APART => Switches::GREY_AS_WHITE,
            _ => return,
        };
        self.keys.switches.set(switch, setting != 1);
    }

    #[inline(never)]
    fn set_mode(&mut self, command: u8, mode: u8, on: bool) {
        if mode == WRAP {
            self.wraps = on;
        } else if has_question(command) {
            if mode == CURSOR {
                self.screen.show_cursor(on);
            }
        } else if mode != SPECIAL {
            self.screen.set_mode(&mut self.pen, mode);
        }
    }

    fn translate(&mut self, character: u8) {
        match self.buffer.next_parameter() {
            None => self.buffer.clear_translations(),
            Some(glyph) if self.buffer.set_translation(character, glyph) => {}
            Some(_) => self.screen.beep(),
        }
    }
}
