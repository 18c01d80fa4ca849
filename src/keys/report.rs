//! The answer to `ESC[6n`.

use super::Access;
use crate::screen::Axis::{Column, Row};
use crate::screen::Position;

const FORM: [u8; 11] = *b"\x1b[rrr;cccR\r";
const ROW_AT: usize = 2;
const COLUMN_AT: usize = 6;
/// In place of a leading zero.
const ABSENT: u8 = 0;

pub struct Report {
    text: [u8; FORM.len()],
    read: usize,
}

impl Report {
    pub const EMPTY: Self = Self { text: FORM, read: FORM.len() };

    #[inline(never)]
    pub fn set(&mut self, position: Position) {
        self.read = 0;
        write_number(self.text[ROW_AT..].first_chunk_mut().unwrap(), position[Row]);
        write_number(self.text[COLUMN_AT..].first_chunk_mut().unwrap(), position[Column]);
    }

    pub(super) fn next(&mut self, access: Access) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.read)?;
            if byte == ABSENT || access == Access::Read {
                self.read += 1;
            }
            if byte != ABSENT {
                return Some(byte);
            }
        }
    }
}

#[inline(never)]
fn write_number(digits: &mut [u8; 3], from_zero: u8) {
    let mut number = from_zero.wrapping_add(1);
    for digit in digits.iter_mut().rev() {
        (number, *digit) = (number / 10, b'0' + number % 10);
    }
    if digits[0] == b'0' {
        digits[0] = ABSENT;
    }
}
