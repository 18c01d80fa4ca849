//! Draws the view, a row at a time.

use super::find::Clipboard;
use super::mode::{AFTER_QUERY, CAPTIONS, Mode};

const BLACK_ON_WHITE: u8 = 0x70;
const BRIGHT_WHITE_ON_BLACK: u8 = 0x0F;

/// The screen. What is put in a row may not show until the row is ended.
pub trait Canvas: Clipboard {
    fn columns(&self) -> u8;
    fn last_row(&self) -> u8;
    fn begin_row(&mut self, row: u8);
    fn end_row(&mut self, row: u8);
    /// Fills the row with the line that is in reach.
    fn show_line(&mut self);
    fn blank(&mut self, attribute: u8);
    /// It does nothing beyond the end of the row.
    fn put(&mut self, column: u8, glyph: u8, attribute: u8);
    /// The glyph and the attribute.
    fn cell(&self, column: u8) -> [u8; 2];

    fn highlight(&mut self, column: u8) {
        let [glyph, attribute] = self.cell(column);
        let is_on_white = attribute & BLACK_ON_WHITE == BLACK_ON_WHITE;
        self.put(column, glyph, if is_on_white { BRIGHT_WHITE_ON_BLACK } else { BLACK_ON_WHITE });
    }

    /// Gives the next column.
    fn write(&mut self, column: u8, glyph: u8) -> u8 {
        self.put(column, glyph, BLACK_ON_WHITE);
        column.wrapping_add(1)
    }

    /// Writes `-back/most` at the end of the row.
    fn show_place(&mut self, back: u16, most: u16) {
        let slash = self.write_number(self.columns(), most, b'/');
        self.write_number(slash, back, b'-');
    }

    /// Writes leftwards from before `column`: the number, and then a sign, whose column it gives.
    fn write_number(&mut self, mut column: u8, mut number: u16, sign: u8) -> u8 {
        let mut glyph = 0;
        while glyph != sign {
            glyph = if number == 0 && glyph != 0 { sign } else { b'0' + (number % 10) as u8 };
            (column, number) = (column.wrapping_sub(1), number / 10);
            self.write(column, glyph);
        }
        column
    }

    /// In the last row.
    fn show_caption(&mut self, mode: Mode, query_length: u8) {
        self.begin_row(self.last_row());
        self.blank(BLACK_ON_WHITE);
        let mut column = self.write_caption(mode as u8, 1);
        if mode.is_finding() {
            for index in 0..query_length {
                column = self.write(column, self.get(index));
            }
            self.write_caption(AFTER_QUERY, column);
        }
        self.end_row(self.last_row());
    }

    /// Writes that line of the captions, and gives the column after it.
    fn write_caption(&mut self, mut number: u8, mut column: u8) -> u8 {
        // The driver can't keep a pointer to a constant, so this goes by an index.
        let mut index = 0;
        while let Some(&glyph) = CAPTIONS.get(index) {
            if glyph == b'\n' {
                number = number.wrapping_sub(1);
            } else if number == 0 {
                column = self.write(column, glyph);
            }
            index += 1;
        }
        column
    }
}
