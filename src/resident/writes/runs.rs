//! Copies runs of a whole write straight into video memory.

use super::text::FarText;
use crate::console::screen::Axis::Column;
use crate::console::screen::Pen;
use crate::console::whole_write::Runs;
use crate::hardware::far::Far;
use crate::resident::screen::{PcScreen, blank};

unsafe extern "C" {
    fn copy_text(cells: u16, cell: u16, texts: u16, text: u16, most: u16, attribute: u8) -> u16;
}

/// The offset of the first cell in the cursor's row.
#[unsafe(link_section = ".near")]
static mut ROW: u16 = 0;

#[inline(always)]
fn cell_in_row(pen: &Pen) -> u16 {
    // SAFETY: only the screen's owner uses it.
    unsafe { ROW + 2 * u16::from(pen.cursor[Column]) }
}

impl Runs<FarText> for PcScreen {
    fn enter_row(&mut self, pen: &Pen) -> bool {
        // SAFETY: only the screen's owner uses it.
        unsafe { ROW = self.offset(pen.cursor.with(Column, 0)) };
        self.is_direct()
    }

    #[inline(always)]
    fn put_run(&mut self, pen: &Pen, text: &FarText, start: u16, most: u16) -> u16 {
        // SAFETY: `most` keeps the run within the row.
        unsafe {
            copy_text(
                self.page.segment,
                cell_in_row(pen),
                text.counted.segment,
                start,
                most,
                pen.attribute,
            )
        }
    }

    #[inline(always)]
    fn put_glyph(&mut self, pen: &Pen, glyph: u8) {
        let cell = Far { offset: cell_in_row(pen), ..self.page };
        // SAFETY: the cursor is within the row.
        unsafe { cell.set_word(u16::from_le_bytes([glyph, pen.attribute])) }
    }

    fn put_spaces(&mut self, pen: &Pen, count: u8) {
        // SAFETY: the count keeps them within the row.
        unsafe { blank(Far { offset: cell_in_row(pen), ..self.page }, count.into(), pen.attribute) }
    }
}
