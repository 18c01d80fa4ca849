//! What characters and sequences mean.

mod characters;
mod colours;
mod directed;
mod editing;
mod runs;
mod sequences;

use crate::buffer::{Buffer, Memory};
use crate::keys::Keys;
use crate::parser::Sink;
use crate::screen::{Pen, Position, Screen};

pub const WHITE_ON_BLACK: u8 = 0x07;
const NOTHING_SAVED: Position = Position::new(u8::MAX, u8::MAX);

pub struct Terminal<S: Screen, M> {
    pub screen: S,
    pub pen: Pen,
    pub text: S::Text,
    pub buffer: Buffer<M>,
    pub keys: Keys,
    saved: Position,
    wraps: bool,
    swallowing: Swallowing,
}

/// What is still to come of the line's end that `ESC[]` hides.
#[derive(PartialEq)]
enum Swallowing {
    Nothing,
    Lf,
    CrLf,
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub const fn new(screen: S, text: S::Text, buffer: Buffer<M>) -> Self {
        Self {
            screen,
            pen: Pen { cursor: Position::HOME, last: Position::HOME, attribute: WHITE_ON_BLACK },
            text,
            buffer,
            keys: Keys::NEW,
            saved: NOTHING_SAVED,
            wraps: true,
            swallowing: Swallowing::Nothing,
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

    fn end_sequence(&mut self, command: u8) {
        if command == b'p' {
            if !self.keys.define(&mut self.buffer) {
                self.screen.beep();
            }
        } else if self.buffer.lost_parameters() {
            // No other sequence has a use for so many.
        } else if command == b'm' {
            self.select_colours();
        } else {
            self.act_on_sequence(command);
        }
    }
}
