//! What each character, sequence, mode and colour code means. There are dialects for that, each of
//! which hands what it does not know to the next: today's terminals, a look that lasts, our
//! additions, and the classic set. Only here is it asked which of them are in.

mod additions;
mod classic;
mod lasting;
mod modern;

use super::Terminal;
use crate::console::buffer::Memory;
use crate::console::parser::Prefix;
use crate::console::screen::Screen;
use crate::parts::{IS_FULL, Part};

pub use additions::takes_parameters;
pub use modern::Modern;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(always)]
    pub(super) fn take_character(&mut self, byte: u8) {
        if Part::Utf8.is_in() && self.begin_character(byte) {
            // It is drawn when it is complete.
        } else if self.is_modern() {
            modern::character(self, byte);
        } else {
            self.act_on_character(byte);
        }
    }

    /// Draws a glyph, even that of a control character.
    #[inline(never)]
    pub(in crate::console) fn print(&mut self, glyph: u8) {
        self.screen.open(&mut self.pen);
        if self.is_modern() { self.print_modern(glyph) } else { _ = self.draw(glyph) }
    }

    /// Any but a colour sequence or a key definition. A dialect is given the first parameter, or
    /// else 0, and finds the others in the buffer.
    #[inline(never)]
    pub(super) fn act_on_sequence(&mut self, prefix: Prefix, command: u8) {
        self.screen.open(&mut self.pen);
        let first = self.buffer.take_parameter();
        match (prefix, command) {
            (Prefix::Strange, _) => {}
            (_, b'h' | b'l') => self.set_modes(prefix, first, command == b'h'),
            _ if self.is_modern() => modern::sequence(self, prefix, command, first),
            _ if IS_FULL => additions::sequence(self, prefix, command, first),
            (Prefix::Plain, _) => _ = classic::sequence(self, command, first),
            _ => {}
        }
    }

    #[inline(never)]
    fn set_modes(&mut self, prefix: Prefix, mut number: u8, is_on: bool) {
        loop {
            if !IS_FULL {
                classic::mode(self, prefix, number, is_on);
            } else if !(self.is_modern() && modern::mode(self, prefix, number, is_on)
                || Part::Look.is_in() && lasting::mode(self, prefix, number, is_on))
            {
                additions::mode(self, prefix, number, is_on);
            }
            let Some(next) = self.buffer.next_parameter() else { return };
            number = next;
        }
    }

    pub(super) fn select_colours(&mut self) {
        while let Some(code) = self.buffer.next_parameter() {
            match code {
                _ if !(IS_FULL && takes_parameters(code)) => self.select_colour(code),
                _ if self.is_modern() => modern::extended_colour(self, code),
                _ => additions::extended_colour(self, code),
            }
        }
        self.show_colours();
    }

    /// One code that stands alone. Most are one of the eight colours, which all dialects agree on,
    /// and most others are classic, so the order of asking differs here.
    #[inline(never)]
    pub(crate) fn select_colour(&mut self, code: u8) {
        if !(self.colours.select_one_of_eight(code)
            || self.is_modern() && modern::colour(self, code)
            || Part::Look.is_in() && lasting::colour(self, code)
            || classic::colour(&mut self.colours, code))
            && IS_FULL
        {
            additions::colour(&mut self.colours, code);
        }
    }

    #[inline(always)]
    pub(crate) fn show_colours(&mut self) {
        self.pen.attribute =
            if self.is_modern() { modern::attribute(self) } else { self.colours.attribute() };
    }

    #[inline(always)]
    fn has_bright_backgrounds(&mut self) -> bool {
        Part::Look.is_in() && self.look().has_bright_backgrounds
    }
}

/// What codes that stand alone make of white on black, with bright backgrounds taken as such.
pub fn attribute_of(codes: impl Iterator<Item = u8>) -> u8 {
    let mut colours = super::Colours::DEFAULT;
    for code in codes {
        if !(colours.select_one_of_eight(code) || classic::colour(&mut colours, code)) {
            additions::colour(&mut colours, code);
        }
        if matches!(code, 100..=107) {
            colours.background |= super::colours::BLINK;
        }
    }
    colours.attribute()
}
