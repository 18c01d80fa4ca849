//! The answer to `ESC[6n`.

use super::access::Access;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::Position;
use core::num::NonZeroU8;
use core::ops::Range;

const FORM: [u8; 11] = *b"\x1b[rrr;cccR\r";
const LENGTH: u8 = FORM.len() as u8;
const ROW_DIGITS: Range<usize> = 2..5;
const COLUMN_DIGITS: Range<usize> = 6..9;
/// In place of a leading zero.
const ABSENT: u8 = 0;

pub struct Report {
    text: [u8; FORM.len()],
    read: u8,
}

impl Report {
    pub const EMPTY: Self = Self { text: FORM, read: LENGTH };

    pub fn set(&mut self, position: Position) {
        self.read = 0;
        write_number(&mut self.text[ROW_DIGITS], position[Row]);
        write_number(&mut self.text[COLUMN_DIGITS], position[Column]);
    }

    pub(super) fn is_read(&self) -> bool {
        self.read == LENGTH
    }

    pub(super) fn skip(&mut self) {
        self.read = LENGTH;
    }

    pub(super) fn next(&mut self, access: Access) -> Option<NonZeroU8> {
        loop {
            let byte = *self.text.get(usize::from(self.read))?;
            if byte == ABSENT || access == Access::Read {
                self.read += 1;
            }
            if byte != ABSENT {
                return NonZeroU8::new(byte);
            }
        }
    }
}

fn write_number(digits: &mut [u8], from_zero: u8) {
    let mut number = from_zero.wrapping_add(1);
    for digit in digits.iter_mut().rev() {
        (number, *digit) = (number / 10, b'0' + number % 10);
    }
    if digits[0] == b'0' {
        digits[0] = ABSENT;
    }
}
