//! The sequences that a program is to read: answers, and keys.

use crate::console::ascii::ESC;
use crate::console::keys::Access;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Pen, Position};

const CAPACITY: u8 = 96;
/// That of `ESC[8;255;255t`.
const LONGEST: u8 = 12;

pub enum Answer {
    Position,
    /// `ESC[255n` asks for it.
    Corner,
    Status,
    Attributes,
    Version,
    Size,
}

pub struct Input {
    bytes: [u8; CAPACITY as usize],
    read: u8,
    end: u8,
}

impl Input {
    pub const EMPTY: Self = Self { bytes: [0; _], read: 0, end: 0 };

    pub fn next(&mut self, access: Access) -> Option<u8> {
        if self.read == self.end {
            (self.read, self.end) = (0, 0);
            return None;
        }
        let byte = *self.bytes.get(usize::from(self.read))?;
        if access == Access::Read {
            self.read += 1;
        }
        Some(byte)
    }

    pub fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(usize::from(self.end)) {
            (*place, self.end) = (byte, self.end + 1);
        }
    }

    /// A number, and the byte that ends it.
    pub fn push_parameter(&mut self, number: u8, then: u8) {
        if number >= 100 {
            self.push(b'0' + number / 100);
        }
        if number >= 10 {
            self.push(b'0' + number / 10 % 10);
        }
        self.push(b'0' + number % 10);
        self.push(then);
    }

    /// If no program has read the earlier answers, and there is no room, it is dropped whole.
    pub fn answer(&mut self, answer: Answer, pen: &Pen) {
        if self.end > CAPACITY - LONGEST {
            return;
        }
        self.push(ESC);
        self.push(b'[');
        match answer {
            Answer::Position => self.push_position(pen.cursor, b'R'),
            Answer::Corner => self.push_position(pen.last, b'R'),
            Answer::Status => self.push_parameter(0, b'n'),
            // A VT100 with the advanced video option.
            Answer::Attributes => {
                self.push(b'?');
                self.push_parameter(1, b';');
                self.push_parameter(2, b'c');
            }
            // An xterm so old that programs ask it nothing more.
            Answer::Version => {
                self.push(b'>');
                self.push_parameter(0, b';');
                self.push_parameter(95, b';');
                self.push_parameter(0, b'c');
            }
            Answer::Size => {
                self.push_parameter(8, b';');
                self.push_position(pen.last, b't');
            }
        }
    }

    fn push_position(&mut self, position: Position, command: u8) {
        self.push_coordinate(position[Row], b';');
        self.push_coordinate(position[Column], command);
    }

    /// DOS's programs count on two digits.
    fn push_coordinate(&mut self, from_zero: u8, then: u8) {
        if from_zero < 9 {
            self.push(b'0');
        }
        self.push_parameter(from_zero.wrapping_add(1), then);
    }
}
