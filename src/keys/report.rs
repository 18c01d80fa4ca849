//! The answer to `ESC[6n`.

use super::Access;
use crate::ascii::{CR, ESC};
use crate::screen::Position;
use core::num::NonZeroU16;

const LONGEST: usize = b"\x1b[255;255R\r".len();

pub struct Report {
    /// Back to front, so that numbers can be written from their last digit.
    unread: [u8; LONGEST],
    length: u8,
}

impl Report {
    pub const EMPTY: Self = Self { unread: [CR, b'R', 0, 0, 0, 0, 0, 0, 0, 0, 0], length: 0 };

    pub fn set(&mut self, position: Position) {
        self.length = 2;
        self.push_number(position.column, b';');
        self.push_number(position.row, b'[');
        self.push(ESC);
    }

    #[inline(never)]
    fn push(&mut self, byte: u8) {
        if let Some(place) = self.unread.get_mut(usize::from(self.length)) {
            *place = byte;
            self.length += 1;
        }
    }

    #[inline(never)]
    fn push_number(&mut self, from_zero: u8, before_it: u8) {
        let mut rest = self.push_digit(from_zero.wrapping_add(1));
        loop {
            rest = self.push_digit(rest);
            if rest == 0 {
                return self.push(before_it);
            }
        }
    }

    #[inline(never)]
    fn push_digit(&mut self, number: u8) -> u8 {
        self.push(b'0' + number % 10);
        number / 10
    }

    pub(super) fn next(&mut self, access: Access) -> Option<NonZeroU16> {
        let rest = self.length.wrapping_sub(1);
        let byte = *self.unread.get(usize::from(rest))?;
        if access == Access::Read {
            self.length = rest;
        }
        NonZeroU16::new(byte.into())
    }
}
