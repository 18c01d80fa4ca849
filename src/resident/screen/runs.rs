//! The screen's and the text's ends of the short cut for whole writes.

use super::PcScreen;
use crate::hardware::far::Far;
use crate::screen::Axis::Column;
use crate::screen::Pen;
use crate::shortcut::{Runs, Text};
use core::ops::Range;

unsafe extern "C" {
    fn copy_text(cells: u16, cell: u16, texts: u16, text: u16, most: u16, attribute: u8) -> u16;
    safe fn find_byte(segment: u16, start: u16, count: u16, byte: u8) -> u16;
}

/// The offset of the first cell in the cursor's row.
#[unsafe(link_section = ".near")]
static mut ROW: u16 = 0;

pub struct FarText {
    pub segment: u16,
    pub end: u16,
    pub is_cooked: bool,
}

impl FarText {
    pub const EMPTY: Self = Self { segment: 0, end: 0, is_cooked: false };
}

impl Text for FarText {
    #[inline(always)]
    fn get(&self, offset: u16) -> u8 {
        Far::new(self.segment, offset).byte()
    }

    fn end(&self) -> u16 {
        self.end
    }

    fn is_cooked(&self) -> bool {
        self.is_cooked
    }

    #[inline(never)]
    fn find(&self, byte: u8, range: Range<u16>) -> u16 {
        find_byte(self.segment, range.start, range.end.wrapping_sub(range.start), byte)
    }
}

impl Runs<FarText> for PcScreen {
    #[inline(never)]
    fn enter_row(&mut self, pen: &Pen) {
        // SAFETY: only the screen's owner uses it.
        unsafe { ROW = self.offset(pen.cursor.with(Column, 0)) };
    }

    #[inline(always)]
    fn put_run(&mut self, pen: &Pen, text: &FarText, start: u16, most: u16) -> u16 {
        if !self.is_direct() {
            return start;
        }
        // SAFETY: `most` keeps the run within the cursor's row, which `enter_row` has found.
        unsafe {
            let cell = ROW + 2 * u16::from(pen.cursor[Column]);
            copy_text(self.page.segment, cell, text.segment, start, most, pen.attribute)
        }
    }
}
