//! What the terminal keeps between two bytes.

use crate::console::buffer::{Buffer, Memory};
use crate::console::colours::{Colours, WHITE_ON_BLACK};
use crate::console::encoding::Encoding;
use crate::console::keys::Keys;
use crate::console::screen::{Pen, Position, Screen};
use crate::parts::Part;

/// What the terminal runs on: a PC, or the model of the host's tests.
pub trait Machine {
    type Screen: Screen;
    type Memory: Memory;
}

pub struct Terminal<M: Machine> {
    pub screen: M::Screen,
    pub pen: Pen,
    pub buffer: Buffer<M::Memory>,
    pub keys: Keys,
    pub(in crate::console) colours: Colours,
    /// By `ESC[s`; at first [`Position::NOWHERE`].
    pub(in crate::console) saved: Position,
    pub(in crate::console) wraps: bool,
    /// What is still to come of the line's end that `ESC[]` hides.
    pub(in crate::console) hidden: LineEnd,
    /// How much of `ESC[2J` has just gone by while the driver was off.
    pub(super) clear_matched: u8,
}

#[derive(PartialEq)]
pub enum LineEnd {
    None,
    Lf,
    CrLf,
}

impl<M: Machine> Terminal<M> {
    pub const fn new(screen: M::Screen, buffer: Buffer<M::Memory>) -> Self {
        Self {
            screen,
            pen: Pen { cursor: Position::HOME, last: Position::HOME, attribute: WHITE_ON_BLACK },
            buffer,
            keys: Keys::NEW,
            colours: Colours::DEFAULT,
            saved: Position::NOWHERE,
            wraps: true,
            hidden: LineEnd::None,
            clear_matched: 0,
        }
    }

    /// See [`Screen::open`].
    pub fn open(&mut self) {
        self.screen.open(&mut self.pen);
    }

    /// Lets `U+` judge afresh what the text is in.
    #[inline(always)]
    pub(in crate::console) fn forget_encoding(&mut self) {
        if Part::Utf8.is_in() {
            *self.screen.encoding() = Encoding::Unknown;
        }
    }

    /// Acts on the parameters of `ESC[...p`.
    pub(in crate::console) fn define_key(&mut self) {
        if !self.keys.define(&mut self.buffer) {
            self.screen.beep();
        }
    }

    /// The position that a row and the next parameter name. Both count from 1.
    pub(in crate::console) fn take_position(&mut self, row: u8) -> Position {
        Position::new(self.buffer.take_parameter().saturating_sub(1), row - 1)
    }
}
