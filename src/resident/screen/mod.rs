//! The PC's screen, as the BIOS data area describes it at each write.

pub mod adapter;
mod alternate;
mod bios_calls;
mod code_page;
mod direct;
mod fill;
mod graphics;
mod history;
pub mod look;
pub mod modes;
pub mod rows;
pub mod speaker;
mod state;
mod through_bios;

pub use bios_calls::{call_bios, cursor_field, set_cursor, show_cursor};
pub use direct::{blank, place_hardware_cursor};
pub use state::PcScreen;

use super::settings::settings;
use super::shell;
use crate::console::ascii::{BEL, TAB_WIDTH};
use crate::console::encoding::Encoding;
use crate::console::look::Look;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Pen, Position, Screen};
use crate::hardware::bios;
use crate::instance::Window;
use crate::parts::Part;
use modes::{COLOUR_TEXT, MONOCHROME_TEXT};
use state::Access;

impl PcScreen {
    /// Leaves the cursor where programs and people look for it.
    pub fn close(&mut self, pen: &Pen) {
        self.is_open = false;
        if self.is_on_adapter() {
            return self.place_cursor(pen.cursor);
        } else if Part::Multitasker.is_in() && self.access == Access::Window {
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

    fn read_bios(&mut self, pen: &mut Pen) {
        self.is_open = true;
        if self.has_graphics() {
            self.simulated_cursor().remove();
        }
        self.access = if !self.find_page() {
            if Part::WindowBuffer.is_in() {
                bios_calls::refresh_cursor_field();
            }
            // Only the installer can tell which multitasker this is, but each one serves the BIOS.
            let is_known = Part::Multitasker.is_in() && settings().window != Window::None;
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

    fn scroll(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        if Part::DirectScroll.is_in() && self.is_direct() {
            self.scroll_direct(pen, first, last, direction, distance);
        } else {
            self.scroll_through_bios(pen, first, last, direction, distance);
        }
    }

    #[inline(always)]
    fn save_rows(&mut self, _: &Pen, rows: u8) {
        if Part::History.is_in() {
            self.keep_rows_of_main_screen(rows);
        }
    }

    #[inline(always)]
    fn save_screen(&mut self, pen: &Pen) {
        if Part::History.is_in() {
            self.keep_main_screen(pen);
        }
    }

    fn set_mode(&mut self, pen: &mut Pen, request: u8) {
        let (mode, lines) = mode_and_lines(request, self.access == Access::BiosGraphics);
        if lines <= adapter::most_lines() {
            self.save_screen(pen);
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

    fn switch_screen(&mut self, pen: &Pen, to_alternate: bool) -> bool {
        if self.is_on_alternate() == to_alternate {
            return to_alternate;
        }
        let has_room = self.swap_main_screen(pen, to_alternate);
        if !has_room {
            self.save_screen(pen);
        }
        self.set_on_alternate(to_alternate);
        to_alternate || !has_room
    }

    #[inline(always)]
    fn is_on_alternate(&self) -> bool {
        self.shows_alternate()
    }

    #[inline(always)]
    fn set_fill_difference(&mut self, bits: u8) {
        fill::set_difference(bits);
    }

    fn is_cls_running(&self) -> bool {
        shell::may_be_clearing()
    }

    #[inline(always)]
    fn rule_out_cls(&mut self) {
        shell::rule_out_cls();
    }

    fn forget_main_screen(&mut self) {
        self.set_on_alternate(false);
    }

    fn look(&mut self) -> &mut Look {
        // SAFETY: there is one screen, and it is borrowed.
        unsafe { look::look_mut() }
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

    #[inline(always)]
    fn is_monochrome(&self) -> bool {
        bios::is_monochrome()
    }

    fn show_cursor(&mut self, visible: bool) {
        if self.access != Access::BiosGraphics {
            bios_calls::show_cursor(visible);
        } else if Part::Graphics.is_in() {
            self.simulated_cursor().is_wanted = visible;
        }
    }

    fn encode(&self, character: u16) -> Option<u8> {
        code_page::encode(character)
    }

    #[inline(always)]
    fn encoding(&mut self) -> &mut Encoding {
        // SAFETY: there is one screen, and it is borrowed.
        unsafe { code_page::encoding() }
    }

    fn sound(&mut self, divisor: u16, units: u16) -> bool {
        speaker::sound(divisor, units)
    }

    fn beep(&mut self) {
        if Part::OwnBell.is_in() {
            speaker::beep();
        } else {
            call_bios(bios::video::TELETYPE | u16::from(BEL), 0);
        }
    }
}

/// What `ESC[=nh` stands for. The adapter may have fewer lines.
#[inline(always)]
fn mode_and_lines(request: u8, from_graphics: bool) -> (u8, u8) {
    match request {
        43 | 50 if from_graphics || !Part::TallModes.is_in() => (COLOUR_TEXT, request),
        43 | 50 => (bios::CRT_MODE.byte(), request),
        _ if Part::Look.is_in() && matches!(request, 0..=COLOUR_TEXT | MONOCHROME_TEXT) => {
            (request, rows::to_keep().min(adapter::most_lines()))
        }
        _ => (request, 25),
    }
}
