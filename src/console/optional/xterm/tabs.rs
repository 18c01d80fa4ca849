//! Tab stops.

use crate::console::screen::Axis::Column;
use crate::console::screen::Pen;

/// A bit for each column.
pub struct Stops([u8; 32]);

const FIRST_OF_EIGHT: u8 = 1;

impl Stops {
    pub const EVERY_EIGHTH: Self = Self([FIRST_OF_EIGHT; _]);

    pub fn reset(&mut self) {
        self.fill(FIRST_OF_EIGHT);
    }

    pub fn clear(&mut self) {
        self.fill(0);
    }

    fn fill(&mut self, bits: u8) {
        self.0.iter_mut().for_each(|eight| *eight = bits);
    }

    pub fn set(&mut self, column: u8, is_stop: bool) {
        if self.has(column) != is_stop {
            self.0[usize::from(column / 8)] ^= 1 << (column % 8);
        }
    }

    fn has(&self, column: u8) -> bool {
        self.0[usize::from(column / 8)] >> (column % 8) & 1 != 0
    }

    pub fn forwards(&self, pen: &mut Pen, count: u8) {
        self.go_towards(pen.last[Column], 1, pen, count);
    }

    pub fn back(&self, pen: &mut Pen, count: u8) {
        self.go_towards(0, -1, pen, count);
    }

    fn go_towards(&self, edge: u8, step: i8, pen: &mut Pen, mut count: u8) {
        let column = &mut pen.cursor[Column];
        while count != 0 && *column != edge {
            *column = column.wrapping_add_signed(step);
            if self.has(*column) {
                count -= 1;
            }
        }
    }
}
