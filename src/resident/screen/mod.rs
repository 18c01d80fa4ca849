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
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::instance::part;
use crate::screen::{Direction, Pen, Position, Screen};

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Closed,
    Direct,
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

pub struct PcScreen {
    pub lane: Lane,
    /// The lane's limit whenever no sequence is under way.
    plain_limit: u8,
    access: Access,
    /// The cells are in a multitasker's buffer, not on the adapter.
    is_in_window: bool,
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
        plain_limit: 0,
        access: Access::Closed,
        is_in_window: false,
        simulated_cursor: graphics::Cursor::OFF,
        last_bell: 0,
    };

    /// Leaves the cursor where programs and people look for it.
    pub fn close(&mut self, pen: &Pen, is_plain: bool) {
        if self.access != Access::Closed {
            if self.access == Access::Direct && self.close_direct(pen) {
                self.plain_limit = pen.last.column;
            } else {
                through_bios::set_cursor(pen.cursor);
                if self.has_graphics() {
                    self.simulated_cursor.draw(pen.cursor);
                }
            }
            self.access = Access::Closed;
        }
        self.lane.limit = if is_plain { self.plain_limit } else { 0 };
    }

    #[inline(never)]
    fn has_graphics(&self) -> bool {
        self.access == Access::BiosGraphics && settings().has(part::GRAPHICS)
    }

    #[inline(never)]
    fn read_bios(&mut self, pen: &mut Pen) {
        (self.lane.limit, self.plain_limit) = (0, 0);
        self.lane.mode_and_columns = bios::CRT_MODE.word();
        self.lane.rows = bios::ROWS.byte();
        self.lane.page_start = bios::CRT_START.word();
        self.lane.cursor_field =
            bios::CURSOR_POSN.offset + u16::from((bios::ACTIVE_PAGE.byte() & 7) * 2);
        pen.last = Position { column: self.columns().wrapping_sub(1), row: bios::last_row() };
        pen.move_to(Position::from_word(self.cursor_field().word()));
        if modes::is_graphics() {
            self.access = Access::BiosGraphics;
            return self.simulated_cursor.remove();
        }
        self.simulated_cursor.forget();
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
        if self.access == Access::Closed {
            self.read_bios(pen);
        }
    }

    fn put(&mut self, pen: &Pen, glyph: u8) {
        if self.access == Access::Direct {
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
        if self.access == Access::Direct {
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
        if self.access == Access::Direct {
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
