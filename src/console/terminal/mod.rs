//! What characters and sequences mean.

mod characters;
mod colours;
mod dialects;
mod editing;

use crate::console::buffer::{Buffer, Memory};
use crate::console::keys::Keys;
use crate::console::parser::{Prefix, Sink};
use crate::console::screen::{Pen, Position, Screen};
pub use colours::{Colours, foreground};
pub(super) use dialects::takes_parameters;
pub use dialects::{Modern, attribute_of};

pub const WHITE_ON_BLACK: u8 = 0x07;
const NOWHERE: Position = Position::new(u8::MAX, u8::MAX);

pub struct Terminal<S, M> {
    pub screen: S,
    pub pen: Pen,
    pub buffer: Buffer<M>,
    pub keys: Keys,
    pub(super) colours: Colours,
    saved: Position,
    wraps: bool,
    pub(super) swallowing: Swallowing,
    /// How much of `ESC[2J` has just gone by while the driver was off.
    pub(super) matched: u8,
}

/// What is still to come of the line's end that `ESC[]` hides.
#[derive(PartialEq)]
pub(super) enum Swallowing {
    Nothing,
    Lf,
    CrLf,
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub const fn new(screen: S, buffer: Buffer<M>) -> Self {
        Self {
            screen,
            pen: Pen { cursor: Position::HOME, last: Position::HOME, attribute: WHITE_ON_BLACK },
            buffer,
            keys: Keys::NEW,
            colours: Colours::DEFAULT,
            saved: NOWHERE,
            wraps: true,
            swallowing: Swallowing::Nothing,
            matched: 0,
        }
    }

    #[inline(never)]
    fn define_key(&mut self) {
        if !self.keys.define(&mut self.buffer) {
            self.screen.beep();
        }
    }

    /// The column is the next parameter. Both count from 1.
    #[inline(never)]
    fn go_to_row_and_next(&mut self, row: u8) {
        self.pen.move_to(Position::new(self.buffer.take_parameter().saturating_sub(1), row - 1));
    }
}

impl<S: Screen, M: Memory> Sink for Terminal<S, M> {
    fn character(&mut self, byte: u8) {
        self.take_character(byte);
    }

    fn begin_sequence(&mut self) {
        self.buffer.clear_parameters();
    }

    fn parameter(&mut self, value: u8) -> bool {
        self.buffer.push_parameter(value)
    }

    /// The two sequences that need no screen are picked out here.
    fn end_sequence(&mut self, prefix: Prefix, command: u8) {
        match (prefix, command) {
            (Prefix::Plain, b'p') => self.define_key(),
            // No other sequence has a use for so many.
            _ if self.buffer.lost_parameters() => {}
            (Prefix::Plain, b'm') => self.select_colours(),
            _ => self.act_on_sequence(prefix, command),
        }
    }
}
