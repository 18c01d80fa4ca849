//! FAST: text straight into video memory, or into a multitasker's stand-in for it.

use super::{Access, PcScreen};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::resident::machine::FarText;
use crate::resident::settings;
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Pen, Position};

unsafe extern "C" {
    fn copy_text(cells: u16, cell: u16, texts: u16, text: u16, most: u16, attribute: u8) -> u16;
    fn slide_cells(
        segment: u16,
        start: u16,
        source_distance: i16,
        kept: u16,
        blanked: u16,
        attribute: u8,
    );
    safe fn place_hardware_cursor(cell: u16);
    safe fn topview_buffer(segment: u16) -> u16;
    safe fn topview_update(segment: u16, cells: u16);
}

impl PcScreen {
    pub(super) fn open_direct(&mut self) {
        let adapter =
            if bios::is_monochrome() { bios::MONOCHROME_SEGMENT } else { bios::COLOUR_SEGMENT };
        // Asking costs a BIOS call, so wait until something has hooked the BIOS.
        let is_hooked = Far::vector(0x10).plus(2).word() != settings().plain_video_bios;
        self.lane.cell.segment = if is_hooked { topview_buffer(adapter) } else { adapter };
        self.access =
            if self.lane.cell.segment == adapter { Access::Direct } else { Access::Window };
    }

    pub(super) fn place_cursor(&mut self, at: Position) {
        // SAFETY: this is the field that the BIOS itself sets to move the cursor.
        unsafe { self.cursor_field().set_word(at.to_word()) };
        self.lane.cell.offset = self.offset(at);
        place_hardware_cursor(self.lane.cell.offset);
    }

    pub(super) fn update_window(&self, pen: &Pen) {
        topview_update(self.lane.cell.segment, self.offset(pen.last) / 2 + 1);
    }

    #[inline(never)]
    #[unsafe(link_section = ".hot")]
    fn offset(&self, at: Position) -> u16 {
        let cells = u16::from(at[Row]) * u16::from(self.columns()) + u16::from(at[Column]);
        self.lane.page_start.wrapping_add(cells << 1)
    }

    pub(super) fn put_direct(&self, pen: &Pen, glyph: u8) {
        let cell = Far { offset: self.offset(pen.cursor), ..self.lane.cell };
        // SAFETY: the cursor is on the screen, so the cell is in video memory.
        unsafe { cell.set_word(u16::from_le_bytes([glyph, pen.attribute])) }
    }

    pub(super) fn put_run_direct(&self, pen: &mut Pen, text: &mut FarText) {
        let (cell, Far { segment, offset }) = (self.offset(pen.cursor), text.next);
        let most =
            u16::from(pen.last[Column] - pen.cursor[Column]).min(text.end.wrapping_sub(offset));
        // SAFETY: `most` keeps the run within the cursor's row.
        text.next.offset = unsafe {
            copy_text(self.lane.cell.segment, cell, segment, offset, most, pen.attribute)
        };
        pen.cursor[Column] += text.next.offset.wrapping_sub(offset) as u8;
    }

    pub(super) fn slide_direct(
        &self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        let step = if direction.axis() == Row { self.columns() } else { 1 };
        let (first, last) = (self.offset(first), self.offset(last));
        let cells = last.wrapping_sub(first) / 2 + 1;
        let blanked = (u16::from(distance) * u16::from(step)).min(cells);
        let bytes = (blanked << 1) as i16;
        let (start, source) =
            if direction.is_towards_end() { (last, bytes.wrapping_neg()) } else { (first, bytes) };
        // SAFETY: it writes the `cells` between two places on the screen.
        unsafe {
            slide_cells(
                self.lane.cell.segment,
                start,
                source,
                cells - blanked,
                blanked,
                pen.attribute,
            )
        }
    }
}
