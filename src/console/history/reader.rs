//! Moves through the history, by lines and by characters.

use super::line::PREVIOUS_UNITS;
use super::ring::Store;
use crate::console::ascii::DEL;

/// A line that is more than this far away is sought from the nearer end of the history.
const FAR: u16 = 255;

/// Lines are numbered from the oldest.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub line: u16,
    pub column: u8,
}

impl Place {
    pub fn is_before(&self, other: &Self) -> bool {
        self.line < other.line || self.line == other.line && self.column < other.column
    }
}

/// Its line is the one that the store has in reach, so the ring must not change while it is in use.
pub struct Reader<S> {
    pub store: S,
    pub place: Place,
    position: u16,
}

impl<S: Store> Reader<S> {
    const NO_LINE: u16 = u16::MAX;

    pub const fn new(store: S) -> Self {
        Self { store, place: Place { line: Self::NO_LINE, column: 0 }, position: 0 }
    }

    /// For after the ring has changed.
    pub fn forget_line(&mut self) {
        self.place.line = Self::NO_LINE;
    }

    pub fn last_line(&mut self) -> u16 {
        self.store.ring().lines - 1
    }

    /// The history must have that line.
    pub fn seek(&mut self, line: u16) {
        if line.abs_diff(self.place.line) > FAR {
            let (last, ring) = (self.last_line(), self.store.ring());
            (self.place.line, self.position) =
                if line < last / 2 { (0, ring.oldest) } else { (last, ring.newest()) };
            self.store.fetch(self.position);
        }
        while self.place.line != line {
            if self.place.line < line {
                let units = self.store.line_units();
                self.position = self.store.ring().after(self.position, units);
                self.place.line += 1;
            } else {
                let units = self.store.at(PREVIOUS_UNITS);
                self.position = self.store.ring().before(self.position, units.into());
                self.place.line -= 1;
            }
            self.store.fetch(self.position);
        }
    }

    pub fn go_to(&mut self, &Place { line, column }: &Place) {
        self.place.column = column;
        self.seek(line);
    }

    pub fn go_to_end_of(&mut self, line: u16) {
        self.seek(line);
        self.place.column = self.store.length().wrapping_sub(1);
    }

    /// A glyph that would be typed as a control character reads as a blank.
    pub fn character(&self) -> u8 {
        match self.store.glyph(self.place.column) {
            glyph @ b' '.. if glyph != DEL && self.place.column < self.store.length() => glyph,
            _ => b' ',
        }
    }

    /// False at the end of the history.
    pub fn step_forward(&mut self) -> bool {
        if self.place.column + 1 < self.store.length() {
            self.place.column += 1;
        } else if self.place.line != self.last_line() {
            self.place.column = 0;
            self.seek(self.place.line + 1);
        } else {
            return false;
        }
        true
    }

    /// False at its start.
    pub fn step_back(&mut self) -> bool {
        if self.place.column != 0 {
            self.place.column -= 1;
        } else if self.place.line != 0 {
            self.go_to_end_of(self.place.line - 1);
        } else {
            return false;
        }
        true
    }
}
