//! Finding text in the history, and taking it out.

use super::reader::{Place, Reader};
use super::ring::Store;

/// As many as a byte can number.
pub const CLIPBOARD_BYTES: u16 = 256;

/// Holds what is being looked for, and in the end what is taken.
pub trait Clipboard {
    fn get(&self, index: u8) -> u8;
    fn set(&mut self, index: u8, character: u8);
    /// For a character from 128 up, which depends on the code page.
    fn national_capital(&self, character: u8) -> u8;
    /// Most of a search is spent here. From a column of the line that is in reach, it goes back to
    /// the nearest that may have this capital in either case, or else to the first.
    fn skip_back_to(&self, capital: u8, column: u8) -> u8;

    fn capital(&self, character: u8) -> u8 {
        match character {
            b'a'..=b'z' => character - (b'a' - b'A'),
            128.. => self.national_capital(character),
            _ => character,
        }
    }
}

impl<S: Store + Clipboard> Reader<S> {
    /// Goes back to the nearest place, this one included, at which the clipboard's first `length`
    /// characters stand, and ends on the last of them. False if there is none.
    pub(super) fn find(&mut self, length: u8, start: &mut Place) -> bool {
        loop {
            self.place.column = self.store.skip_back_to(self.capital_at(0), self.place.column);
            if self.may_end_match(length - 1) {
                *start = self.place;
                if self.reads_clipboard(length) {
                    return true;
                }
                self.go_to(start);
            }
            if !self.step_back() {
                return false;
            }
        }
    }

    /// A quick look at the query's last letter, which as the user types is the likeliest to differ.
    fn may_end_match(&self, index: u8) -> bool {
        let column = self.place.column.saturating_add(index);
        column >= self.store.length()
            || self.store.capital(self.store.glyph(column).max(b' ')) == self.capital_at(index)
    }

    fn capital_at(&self, index: u8) -> u8 {
        self.store.capital(self.store.get(index))
    }

    fn reads_clipboard(&mut self, length: u8) -> bool {
        let mut index = 0;
        while self.store.capital(self.character()) == self.capital_at(index) {
            index += 1;
            if index == length {
                return true;
            } else if !self.step_forward() {
                break;
            }
        }
        false
    }

    /// Goes to the last character before a blank, or back to the first after one. It gives up where
    /// no more could be taken.
    pub(super) fn go_to_edge_of_word(&mut self, is_forward: bool) {
        for _ in 0..u8::MAX {
            if !self.step(is_forward) {
                return;
            } else if self.character() == b' ' {
                self.step(!is_forward);
                return;
            }
        }
    }

    fn step(&mut self, is_forward: bool) -> bool {
        if is_forward { self.step_forward() } else { self.step_back() }
    }

    /// Copies the text from here to `last` to the clipboard, and gives its length. Of the blanks at
    /// the end of a row only one is taken, and none at the end of all.
    pub(super) fn take(&mut self, last: &Place) -> u8 {
        let (mut length, mut without_blanks) = (0, 0);
        loop {
            let character = self.character();
            self.store.set(length, character);
            length += 1;
            if character != b' ' {
                without_blanks = length;
            }
            if length == u8::MAX || !self.step_forward() || last.is_before(&self.place) {
                return without_blanks;
            } else if self.place.column == 0 {
                length = length.min(without_blanks + 1);
            }
        }
    }
}
