//! The state of optional parts. Each lies apart from the console's, so that it goes with its part.

use super::buffer::Memory;
use super::look::Look;
use super::screen::Screen;
use super::terminal::{Modern, Terminal};
use super::utf8::Utf8;
use crate::parts::Part;

pub trait Extras {
    fn modern(&mut self) -> &mut Modern;
    fn utf8(&mut self) -> &mut Utf8;
    fn look(&mut self) -> &mut Look;
    /// The byte, from 128 up, that the code page has for a character.
    fn encode(&self, character: u16) -> Option<u8>;
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(always)]
    pub fn modern(&mut self) -> &mut Modern {
        self.buffer.memory.modern()
    }

    #[inline(always)]
    pub fn utf8(&mut self) -> &mut Utf8 {
        self.buffer.memory.utf8()
    }

    #[inline(always)]
    pub fn look(&mut self) -> &mut Look {
        self.buffer.memory.look()
    }

    #[inline(always)]
    pub fn is_modern(&mut self) -> bool {
        Part::Modern.is_in() && self.modern().is_on
    }

    /// Whether the extras would now let a letter or a line's end act just as it does without them.
    #[inline(always)]
    pub fn are_extras_idle(&mut self) -> bool {
        (!Part::Modern.is_in() || self.modern().is_idle()) && !self.holds_bytes()
    }

    #[inline(always)]
    pub(super) fn holds_bytes(&mut self) -> bool {
        Part::Utf8.is_in() && self.utf8().is_holding()
    }

    /// Whether the screen still lacks something that has been written.
    #[inline(always)]
    pub fn is_behind(&mut self) -> bool {
        Part::Modern.is_in() && self.modern().has_wrap_waiting() || self.holds_bytes()
    }

    /// For when DOS waits for a key: no more is coming for now.
    #[inline(always)]
    pub fn catch_up(&mut self) {
        self.screen.open(&mut self.pen);
        if Part::Utf8.is_in() {
            self.draw_held_bytes();
        }
        if Part::Modern.is_in() {
            self.wrap_if_waiting();
        }
    }

    /// For a short cut that has drawn a letter by itself.
    #[inline(always)]
    pub fn note_drawn(&mut self, letter: u8) {
        if Part::Modern.is_in() {
            self.modern().last_glyph = letter;
        }
    }
}

/// Whether a short cut must leave this character, which is no control character, to the plain path.
#[inline(always)]
pub fn may_mean_more(character: u8) -> bool {
    use super::ascii::DEL;
    if Part::Utf8.is_in() { character >= DEL } else { Part::Modern.is_in() && character == DEL }
}
