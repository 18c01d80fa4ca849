//! The PC's screen, as the BIOS data area describes it at each write.

pub mod adapter;
mod bios_calls;
mod direct;
mod graphics;
pub mod history;
pub mod look;
pub mod modes;
mod other;
pub mod rows;
mod runs;
pub mod speaker;
mod through_bios;

pub use bios_calls::{call_bios, show_cursor};
pub use direct::place_hardware_cursor;

use super::settings::settings;
use crate::console::ascii::{BEL, TAB_WIDTH};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Pen, Position, Screen};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::instance::Window;
use crate::parts::{IS_FULL, Part};
use history::Lines;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    /// Direct too, but to a multitasker's buffer.
    Window,
    Direct,
    BiosText,
    /// Text too, through a multitasker's stand-in for the BIOS.
    BiosWindow,
    BiosGraphics,
}

pub struct PcScreen {
    is_open: bool,
    /// As it was when last opened.
    access: Access,
    /// The first cell, in a text mode.
    pub page: Far,
    columns: u8,
    last_bell: u16,
}

impl PcScreen {
    pub const NEW: Self = Self {
        is_open: false,
        access: Access::BiosText,
        page: Far::NULL,
        columns: 0,
        last_bell: 0,
    };

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn forget(&mut self) {
        self.is_open = false;
    }

    /// Leaves the cursor where programs and people look for it.
    pub fn close(&mut self, pen: &Pen) {
        self.is_open = false;
        if self.is_on_adapter() {
            return self.place_cursor(pen.cursor);
        } else if Part::Windowed.is_in() && self.access == Access::Window {
            self.update_window(pen);
        }
        bios_calls::set_cursor(pen.cursor);
        if self.has_graphics() {
            self.simulated_cursor().draw(pen.cursor);
        }
    }

    /// Puts the BIOS's column, but not the cursor itself, at the first tab stop beyond the screen.
    /// The next character takes that for the last column.
    pub fn report_next_tab_stop(&self) {
        let stop = self.columns.wrapping_add(TAB_WIDTH - 1) & !(TAB_WIDTH - 1);
        // SAFETY: the cursor's field is the console's to set.
        unsafe { bios_calls::cursor_field().set_byte(stop) }
    }

    pub fn is_on_adapter(&self) -> bool {
        self.access == Access::Direct
    }

    /// Whether the lane knows how to put a character and move the cursor.
    pub fn suits_lane(&self) -> bool {
        self.is_on_adapter() || Part::WideLane.is_in() && self.access == Access::BiosText
    }

    fn is_direct(&self) -> bool {
        matches!(self.access, Access::Direct | Access::Window)
    }

    #[inline(always)]
    fn has_graphics(&self) -> bool {
        Part::Graphics.is_in() && self.access == Access::BiosGraphics
    }

    #[inline(never)]
    fn keep_used_rows(&mut self, pen: &Pen) {
        if !self.is_on_other()
            && let Some(mut lines) = Lines::of(self, pen)
        {
            lines.keep_screen();
        }
    }

    #[inline(never)]
    fn read_bios(&mut self, pen: &mut Pen) {
        self.is_open = true;
        if self.has_graphics() {
            self.simulated_cursor().remove();
        }
        self.access = if !self.find_page() {
            if IS_FULL {
                bios_calls::refresh_cursor_field();
            }
            // Only the installer can tell which multitasker this is, but each one serves the BIOS.
            let is_known = Part::Windowed.is_in() && settings().window != Window::None;
            if is_known && settings().is_fast { Access::Window } else { Access::BiosWindow }
        } else if settings().is_fast {
            Access::Direct
        } else {
            Access::BiosText
        };
        self.columns = bios::CRT_COLS.byte();
        pen.last[Column] = self.columns.wrapping_sub(1);
        if modes::is_graphics(bios::CRT_MODE.byte()) {
            self.access = Access::BiosGraphics;
        }
        pen.last[Row] = modes::last_row();
        pen.move_to(Position::from_word(bios_calls::cursor_field().word()));
    }
}

impl Screen for PcScreen {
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
        self.put_through_bios(pen, glyph);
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
        if Part::Slides.is_in() && self.is_direct() {
            self.slide_direct(pen, first, last, direction, distance);
        } else {
            self.slide_through_bios(pen, first, last, direction, distance);
        }
    }

    #[inline(always)]
    fn keep_rows(&mut self, pen: &Pen, rows: u8) {
        if Part::History.is_in()
            && !self.is_on_other()
            && let Some(mut lines) = Lines::of(self, pen)
        {
            lines.keep(rows);
        }
    }

    #[inline(always)]
    fn keep_screen(&mut self, pen: &Pen) {
        if Part::History.is_in() {
            self.keep_used_rows(pen);
        }
    }

    fn set_mode(&mut self, pen: &mut Pen, request: u8) {
        let (mode, lines) = modes::asked_by(request, self.access == Access::BiosGraphics);
        if lines <= adapter::most_lines() {
            self.keep_screen(pen);
            modes::set_with_lines(mode, lines);
            if Part::Look.is_in() {
                if matches!(request, 43 | 50) {
                    rows::ask_for(lines);
                }
                rows::forget_change();
                look::after_mode_set(mode & bios::KEEPS_MEMORY != 0);
            }
            self.read_bios(pen);
        }
    }

    #[inline(always)]
    fn switch_screen(&mut self, pen: &Pen, to_other: bool) -> bool {
        self.switch(pen, to_other)
    }

    #[inline(always)]
    fn forget_first_screen(&mut self) {
        self.set_on_other(false);
    }

    #[inline(always)]
    fn show_look(&mut self) {
        look::show();
    }

    #[inline(always)]
    fn renew_backgrounds(&mut self) {
        if Part::Look.is_in() {
            look::renew_backgrounds();
        }
    }

    /// As it was when last opened. Asking the BIOS would cost every colour code a register.
    #[inline(always)]
    fn is_monochrome(&self) -> bool {
        self.page.segment == bios::MONOCHROME_SEGMENT
    }

    #[inline(never)]
    fn show_cursor(&mut self, visible: bool) {
        if self.access != Access::BiosGraphics {
            bios_calls::show_cursor(visible);
        } else if Part::Graphics.is_in() {
            self.simulated_cursor().is_wanted = visible;
        }
    }

    #[inline(never)]
    fn beep(&mut self) {
        if IS_FULL {
            speaker::beep(&mut self.last_bell);
        } else {
            call_bios(bios::video::TELETYPE | u16::from(BEL), 0);
        }
    }
}
