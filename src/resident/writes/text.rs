//! The text of a whole write, and DOS's count of its columns.

use super::kernel::{column, column_after, set_column};
use crate::console::ascii::{CR, TAB_WIDTH};
use crate::console::text::Text;
use crate::hardware::far::{Far, find_byte};
use crate::hardware::handles::RAW;
use crate::parts::Part;
use core::ops::Range;

/// In place of flags, for a string of AH=09h. It counts as cooked.
pub const STRING: u8 = 0;

/// One is in use only while we are working in DOS's place.
#[repr(C, packed)]
pub struct FarText {
    /// Where DOS's count of columns has got to.
    pub counted: Far,
    pub end: u16,
    /// Those of its file, or else [`STRING`].
    pub flags: u8,
}

impl FarText {
    /// Moves DOS's column as DOS would have for the text up to `end`. Nothing before the last CR
    /// matters, so it goes backwards. In MS-DOS the order makes no difference.
    pub fn count_columns(&mut self, end: u16) -> u8 {
        let (mut next, mut column) = (end, column());
        let (start, before) = (self.counted.offset, column);
        self.counted.offset = end;
        while next != start {
            next -= 1;
            let character = self.get(next);
            if character == CR {
                (column, next) = (column.wrapping_sub(before), next + 1);
                break;
            } else if !Part::FreeDos.is_in() {
                column = column_after(column, character);
            }
        }
        while Part::FreeDos.is_in() && next != end {
            column = column_after(column, self.get(next));
            next += 1;
        }
        // SAFETY: we are working in DOS's place.
        unsafe { set_column(column) };
        column
    }
}

impl Text for FarText {
    #[inline(always)]
    fn get(&self, offset: u16) -> u8 {
        Far { offset, ..self.counted }.byte()
    }

    fn end(&self) -> u16 {
        self.end
    }

    fn is_cooked(&self) -> bool {
        self.flags & RAW == 0
    }

    fn expand_tab(&mut self, address: u16) -> u8 {
        let column = self.count_columns(address);
        let spaces = TAB_WIDTH - column % TAB_WIDTH;
        self.counted.offset += 1;
        // SAFETY: we are working in DOS's place.
        unsafe { set_column(column.wrapping_add(spaces)) };
        spaces
    }

    fn find(&self, byte: u8, range: Range<u16>) -> u16 {
        find_byte(self.counted.segment, range.start, range.end.wrapping_sub(range.start), byte)
    }
}
