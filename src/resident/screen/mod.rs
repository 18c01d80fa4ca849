//! The PC's screen, as the BIOS data area describes it at each write.

mod direct;
mod graphics;
mod modes;
mod speaker;
mod through_bios;

pub use modes::set_mode_and_lines;
pub use through_bios::call_bios;

use super::machine::FarText;
use super::settings;
use crate::ascii::TAB_WIDTH;
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::instance::part;
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Pen, Position, Screen};

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Direct,
    /// Direct too, but to a multitasker's buffer.
    Window,
    BiosText,
    BiosGraphics,
}

/// What asm/lane.asm needs to draw a plain character by itself. It does so only while the BIOS's
/// fields still hold these values and the cursor is where the pen has it.
pub struct Lane {
    /// The column at which to stop; 0 shuts the lane.
    pub limit: u8,
    pub mode_and_columns: u16,
    pub rows: u8,
    pub page_start: u16,
    pub cursor_field: u16,
    /// The cell under the cursor.
    pub cell: Far,
}

#[repr(C)]
pub struct PcScreen {
    is_open: bool,
    pub lane: Lane,
    /// As it was when last opened.
    access: Access,
    simulated_cursor: graphics::Cursor,
    last_bell: u16,
}

impl PcScreen {
    pub const NEW: Self = Self {
        lane: Lane {
            limit: 0,
            mode_and_columns: 0,
            rows: 0,
            page_start: 0,
            cursor_field: 0,
            cell: Far::NULL,
        },
        is_open: false,
        access: Access::BiosText,
        simulated_cursor: graphics::Cursor::OFF,
        last_bell: 0,
    };

    /// Leaves the cursor where programs and people look for it.
    pub fn close(&mut self, pen: &Pen) {
        if !core::mem::take(&mut self.is_open) {
            return;
        } else if self.access == Access::Direct {
            return self.place_cursor(pen.cursor);
        } else if self.access == Access::Window {
            self.update_window(pen);
        }
        through_bios::set_cursor(pen.cursor);
        if self.has_graphics() {
            self.simulated_cursor.draw(pen.cursor);
        }
    }

    pub fn set_lane(&mut self, pen: &Pen, is_plain: bool) {
        self.lane.limit =
            if is_plain && self.access == Access::Direct { pen.last[Column] } else { 0 };
    }

    /// Puts the BIOS's column, but not the cursor itself, at the first tab stop beyond the screen.
    /// The next character takes that for the last column.
    pub fn report_next_tab_stop(&self) {
        let stop = self.columns().wrapping_add(TAB_WIDTH - 1) & !(TAB_WIDTH - 1);
        // SAFETY: the cursor's field is the console's to set.
        unsafe { self.cursor_field().set_byte(stop) }
    }

    fn is_direct(&self) -> bool {
        matches!(self.access, Access::Direct | Access::Window)
    }

    #[inline(never)]
    fn has_graphics(&self) -> bool {
        self.access == Access::BiosGraphics && settings().has(part::GRAPHICS)
    }

    #[inline(never)]
    fn read_bios(&mut self, pen: &mut Pen) {
        (self.is_open, self.lane.limit) = (true, 0);
        self.lane.mode_and_columns = bios::CRT_MODE.word();
        pen.last[Column] = self.columns().wrapping_sub(1);
        self.lane.rows = bios::ROWS.byte();
        pen.last[Row] = bios::last_row();
        self.lane.page_start = bios::CRT_START.word();
        self.lane.cursor_field =
            bios::CURSOR_POSN.offset + u16::from(bios::ACTIVE_PAGE.byte() & 7) * 2;
        pen.move_to(Position::from_word(self.cursor_field().word()));
        let (mode, cursor_mode) = (bios::CRT_MODE.byte(), self.simulated_cursor.forget());
        if modes::is_graphics(mode) {
            self.access = Access::BiosGraphics;
            if cursor_mode == mode {
                self.simulated_cursor.remove();
            }
            return;
        }
        self.access = Access::BiosText;
        if settings().is_fast {
            self.open_direct();
        }
    }

    fn columns(&self) -> u8 {
        (self.lane.mode_and_columns >> 8) as u8
    }

    fn cursor_field(&self) -> Far {
        Far::new(0, self.lane.cursor_field)
    }
}

impl Screen for PcScreen {
    type Text = FarText;

    #[inline(never)]
    fn open(&mut self, pen: &mut Pen) {
        if !self.is_open {
            self.read_bios(pen);
        }
    }

    fn put(&mut self, pen: &Pen, glyph: u8) {
        if self.is_direct() {
            return self.put_direct(pen, glyph);
        }
        let attribute = if self.access == Access::BiosGraphics {
            graphics::ink(pen.attribute)
        } else {
            pen.attribute
        };
        through_bios::put(pen.cursor, glyph, attribute);
    }

    fn put_run(&mut self, pen: &mut Pen, text: &mut FarText) {
        if self.is_direct() {
            self.put_run_direct(pen, text);
        }
    }

    #[inline(never)]
    fn slide(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        if self.is_direct() {
            self.slide_direct(pen, first, last, direction, distance);
        } else {
            self.slide_through_bios(pen, first, last, direction, distance);
        }
    }

    fn set_mode(&mut self, pen: &mut Pen, mode: u8) {
        if modes::set(mode, self.access == Access::BiosGraphics) {
            self.read_bios(pen);
        }
    }

    fn show_cursor(&mut self, visible: bool) {
        if self.access == Access::BiosGraphics {
            self.simulated_cursor.is_wanted = visible;
        } else {
            through_bios::show_cursor(visible);
        }
    }

    #[inline(never)]
    fn beep(&mut self) {
        speaker::beep(&mut self.last_bell);
    }

    fn is_monochrome(&self) -> bool {
        bios::is_monochrome()
    }
}
