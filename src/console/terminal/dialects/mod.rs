//! What each sequence, mode and colour code means. There are dialects for that, each of which hands
//! what it does not know to the next.

mod additions;
mod classic;

use super::Terminal;
use crate::console::buffer::Memory;
use crate::console::parser::Prefix;
use crate::console::screen::Screen;

pub use additions::takes_parameters;

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// Any but a colour sequence or a key definition. A dialect is given the first parameter, or
    /// else 0, and finds the others in the buffer.
    #[inline(never)]
    pub(super) fn act_on_sequence(&mut self, prefix: Prefix, command: u8) {
        self.screen.open(&mut self.pen);
        let first = self.buffer.take_parameter();
        match (prefix, command) {
            (Prefix::Strange, _) => {}
            (_, b'h' | b'l') => self.set_modes(prefix, first, command == b'h'),
            _ => additions::sequence(self, prefix, command, first),
        }
    }

    #[inline(never)]
    fn set_modes(&mut self, prefix: Prefix, mut number: u8, is_on: bool) {
        loop {
            additions::mode(self, prefix, number, is_on);
            let Some(next) = self.buffer.next_parameter() else { return };
            number = next;
        }
    }

    pub(super) fn select_colours(&mut self) {
        while let Some(code) = self.buffer.next_parameter() {
            if takes_parameters(code) {
                additions::extended_colour(self, code);
            } else {
                self.select_colour(code);
            }
        }
        self.show_colours();
    }

    /// One code that stands alone. Nearly all are classic, so here that dialect is asked first.
    #[inline(never)]
    pub(crate) fn select_colour(&mut self, code: u8) {
        if !classic::colour(self, code) {
            additions::colour(self, code);
        }
    }

    #[inline(always)]
    pub(crate) fn show_colours(&mut self) {
        self.pen.attribute = self.colours.attribute();
    }
}
