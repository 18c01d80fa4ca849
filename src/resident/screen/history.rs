//! Moves rows between a text screen and the history. That is done in video memory even when SLOW,
//! since the BIOS would take longer to read a line than it took to draw it.

use super::adapter;
use super::state::{Access, PcScreen};
use crate::console::ascii::FF;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Pen, Position};
use crate::hardware::far::{self, Far};
use crate::instance::History;
use crate::resident::history::{self, PcHistory};

impl PcScreen {
    /// False in a graphics mode, and in an instance without a history.
    pub fn suits_history(&self) -> bool {
        self.access != Access::BiosGraphics && self.columns != 0 && history::is_kept()
    }

    #[inline(never)]
    pub(super) fn keep_rows_of_main_screen(&mut self, rows: u8) {
        if !self.shows_alternate() && self.suits_history() {
            self.keep_rows(rows, false);
        }
    }

    /// Counting the rows takes long, and programs clear the alternate screen often.
    #[inline(never)]
    pub(super) fn keep_main_screen(&mut self, pen: &Pen) {
        if !self.shows_alternate() {
            self.keep_rows_of_main_screen(self.rows_in_use(pen));
        }
    }

    /// Keeps so many rows from the top. The screen must suit the history.
    pub fn keep_rows(&mut self, rows: u8, is_for_view: bool) {
        for row in 0..rows {
            let mut cells = self.row(row);
            // SAFETY: we own the screen, and so hold the lock. The copy has room for such a row.
            unsafe {
                if self.avoids_snow() {
                    far::copy_without_snow(history::cga_row(), cells, self.columns.into());
                    cells = history::cga_row();
                }
                PcHistory::new().keep(cells, self.columns, is_for_view);
            }
        }
    }

    /// How many there are down to the last that has text.
    pub fn rows_in_use(&self, pen: &Pen) -> u8 {
        let (mut cell, mut rows) = (self.offset(pen.last), pen.last[Row] + 1);
        while rows != 0 {
            for _ in 0..self.columns {
                if !matches!(Far { offset: cell, ..self.page }.byte(), 0 | b' ') {
                    return rows;
                }
                cell = cell.wrapping_sub(2);
            }
            rows -= 1;
        }
        0
    }

    /// FreeDOS's CLS writes one before it erases, and that is no part of what the screen showed.
    pub fn take_back_form_feed(&self, pen: &Pen) {
        let cell = Far { offset: self.offset(pen.cursor), ..self.page }.minus(2);
        if self.access != Access::BiosGraphics && pen.cursor[Column] != 0 && cell.byte() == FF {
            // SAFETY: the cell is on the screen.
            unsafe { cell.set_byte(b' ') }
        }
    }

    /// Where to draw a row, until [`Self::show_row`].
    #[inline(always)]
    pub fn cells_to_draw(&self, row: u8) -> Far {
        if self.avoids_snow() { history::cga_row() } else { self.row(row) }
    }

    #[inline(always)]
    pub fn show_row(&mut self, row: u8) {
        if self.avoids_snow() {
            // SAFETY: the row is on the screen.
            unsafe {
                far::copy_without_snow(self.row(row), history::cga_row(), self.columns.into())
            }
        }
    }

    #[inline(always)]
    fn row(&self, row: u8) -> Far {
        Far { offset: self.offset(Position::new(0, row)), ..self.page }
    }

    #[inline(always)]
    fn avoids_snow(&self) -> bool {
        adapter::avoids_snow() && self.columns <= History::CGA_COLUMNS
    }
}
