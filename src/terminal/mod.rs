//! What characters and sequences mean.

mod characters;
mod colours;
mod editing;
mod runs;
mod sequences;

use crate::buffer::{Buffer, Memory};
use crate::keys::Keys;
use crate::parser::{NO_PREFIX, Sink};
use crate::screen::{Pen, Position, Screen};

pub const WHITE_ON_BLACK: u8 = 0x07;

pub struct Terminal<S: Screen, M> {
    pub screen: S,
    pub pen: Pen,
    pub text: S::Text,
    pub buffer: Buffer<M>,
    pub keys: Keys,
    saved: Option<Position>,
    wraps: bool,
    swallows_cr: bool,
    swallows_lf: bool,
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub const fn new(screen: S, text: S::Text, buffer: Buffer<M>) -> Self {
        Self {
            screen,
            pen: Pen { cursor: Position::HOME, last: Position::HOME, attribute: WHITE_ON_BLACK },
            text,
            buffer,
            keys: Keys::NEW,
            saved: None,
            wraps: true,
            swallows_cr: false,
            swallows_lf: false,
        }
    }
}

impl<S: Screen, M: Memory> Sink for Terminal<S, M> {
    fn character(&mut self, byte: u8) {
        self.act_on_character(byte);
    }

    fn begin_sequence(&mut self) {
        self.buffer.clear_parameters();
    }

    fn parameter(&mut self, value: u8) -> bool {
        self.buffer.push_parameter(value)
    }

    fn end_sequence(&mut self, prefix: u8, command: u8) {
        // Most sequences set colours, which needs no look at the screen.
        if command == b'm' && prefix == NO_PREFIX && !self.buffer.lost_parameters() {
            self.select_colours();
        } else {
            self.act_on_sequence(prefix, command);
        }
    }
}
