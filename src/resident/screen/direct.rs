//! FAST: text straight into video memory, or into a multitasker's stand-in for it.

use super::state::PcScreen;
use super::{bios_calls, fill};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Pen, Position};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::instance::Window;
use crate::parts::Part;
use crate::resident::settings::settings;

unsafe extern "Rust" {
    fn scroll_cells(
        segment: u16,
        start: u16,
        source_distance: i16,
        kept: u16,
        blanked: u16,
        attribute: u8,
    );
    pub safe fn place_hardware_cursor(port: u16, cell: u16);
    /// Gives the offset and the segment.
    safe fn topview_buffer(segment: u16) -> (u16, u16);
    safe fn topview_update(segment: u16, offset: u16, cells: u16);
}

impl PcScreen {
    /// Finds the page that is shown. False if it is a multitasker's buffer.
    #[inline(always)]
    pub(super) fn find_page(&mut self) -> bool {
        let adapter = bios::text_segment();
        self.page = Far::new(adapter, bios::CRT_START.word());
        // Asking costs a BIOS call, so wait until something has hooked the BIOS.
        if bios::video_bios_segment() == settings().plain_video_bios {
            return true;
        }
        let (offset, segment) = topview_buffer(adapter);
        if Part::WindowBuffer.is_in() && segment != adapter {
            self.page = Far::new(segment, offset);
        }
        segment == adapter
    }

    pub(super) fn place_cursor(&mut self, at: Position) {
        // SAFETY: this is the field that the BIOS itself sets to move the cursor.
        unsafe { bios_calls::cursor_field().set_word(at.to_word()) };
        let cell = self.offset(at) / 2;
        place_hardware_cursor(bios::ADDR_6845.word(), cell);
    }

    pub(super) fn update_window(&self, pen: &Pen) {
        if settings().window == Window::TopView {
            let cells = u16::from(pen.last[Row] + 1) * u16::from(self.columns);
            topview_update(self.page.segment, self.page.offset, cells);
        }
    }

    pub fn offset(&self, at: Position) -> u16 {
        let cells = u16::from(at[Row]) * u16::from(self.columns) + u16::from(at[Column]);
        self.page.offset.wrapping_add(cells << 1)
    }

    pub(super) fn put_direct(&self, pen: &Pen, glyph: u8) {
        let offset = self.offset(pen.cursor);
        // SAFETY: the cursor is on the screen, so the cell is in video memory.
        unsafe { Far { offset, ..self.page }.set_word(u16::from_le_bytes([glyph, pen.attribute])) }
    }

    pub(super) fn scroll_direct(
        &self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        let step = if direction.is_vertical() { self.columns } else { 1 };
        let (first, last) = (self.offset(first), self.offset(last));
        let cells = last.wrapping_sub(first) / 2 + 1;
        let blanked = (u16::from(distance) * u16::from(step)).min(cells);
        let bytes = (blanked << 1) as i16;
        let (start, source) =
            if direction.is_towards_end() { (last, bytes.wrapping_neg()) } else { (first, bytes) };
        // SAFETY: it writes the `cells` between two places on the screen.
        unsafe {
            scroll_cells(
                self.page.segment,
                start,
                source,
                cells - blanked,
                blanked,
                fill::attribute(pen),
            )
        }
    }
}

/// # Safety
/// The cells must be on the screen.
pub unsafe fn blank(first: Far, cells: u16, attribute: u8) {
    // SAFETY: the caller's promise.
    unsafe { scroll_cells(first.segment, first.offset, 0, 0, cells, attribute) }
}
