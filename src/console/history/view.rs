//! The view: what each key does in it. The screen's rows are the history's last lines meanwhile.

use super::drawing::Canvas;
use super::find::Clipboard;
use super::keys;
use super::mode::Mode;
use super::reader::{Place, Reader};
use super::ring::Store;
use crate::console::ascii::{BS, CR, ESC};

const CTRL_B: u8 = 0x02;
const CTRL_F: u8 = 0x06;
const LONGEST_QUERY: u8 = 40;

/// What follows a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Stay,
    Close,
    /// Close, and type the marked text.
    Take,
    /// Close, and leave the key to the program.
    PassOn,
}

pub struct View<S> {
    reader: Reader<S>,
    mode: Mode,
    /// The line in the top row.
    top: u16,
    /// The mark's ends. The arrows move the cursor; in a word that was found, it is the last letter.
    anchor: Place,
    cursor: Place,
    /// Where the search has got to.
    found: Place,
    query_length: u8,
    /// The position after the screen's last row.
    screen_end: u16,
}

impl<S: Store + Clipboard + Canvas> View<S> {
    pub const fn new(machine: S) -> Self {
        let start = Place { line: 0, column: 0 };
        Self {
            reader: Reader::new(machine),
            mode: Mode::Browsing,
            top: 0,
            anchor: start,
            cursor: start,
            found: start,
            query_length: 0,
            screen_end: 0,
        }
    }

    pub fn machine(&mut self) -> &mut S {
        &mut self.reader.store
    }

    /// How many lines it shows, above the caption.
    fn page(&self) -> u8 {
        self.reader.store.last_row()
    }

    /// The line that is the screen's top row.
    fn screen(&mut self) -> u16 {
        self.reader.last_line() - u16::from(self.page())
    }

    /// The screen must have been pushed. False if the store was too small for that.
    pub fn open(&mut self) -> bool {
        if self.machine().ring().lines <= self.page().into() {
            self.machine().ring().clear();
            return false;
        }
        self.screen_end = self.machine().ring().next;
        self.reader.forget_line();
        (self.mode, self.top) = (Mode::Browsing, self.screen().saturating_sub(self.page().into()));
        true
    }

    /// Brings the screen back.
    pub fn close(&mut self) {
        // Under Windows, another DOS box may have added lines meanwhile.
        while self.machine().ring().next != self.screen_end && self.machine().ring().lines != 0 {
            self.machine().pop();
        }
        for row in (0..self.page() + 1).rev() {
            self.machine().pop();
            self.machine().begin_row(row);
            self.machine().show_line();
            self.machine().end_row(row);
        }
    }

    /// Puts the marked text into the clipboard, and gives its length.
    pub fn take(&mut self) -> u8 {
        let (first, last) = order(&self.anchor, &self.cursor);
        self.reader.go_to(first);
        self.reader.take(last)
    }

    pub fn key(&mut self, keystroke: u16) -> Outcome {
        let is_finding = self.mode.is_finding();
        match (keys::scan_code(keystroke), keystroke as u8) {
            (scan_code @ 1.., _) if self.move_by(scan_code) => {}
            (1.., _) => return Outcome::PassOn,
            (_, ESC) if self.mode == Mode::Browsing => return Outcome::Close,
            (_, ESC) => self.mode = Mode::Browsing,
            (_, CR) if self.mode == Mode::Browsing => return Outcome::PassOn,
            (_, CR) if self.mode.has_mark() && self.mode != Mode::Pointing => {
                return Outcome::Take;
            }
            // It must not reach the half-typed command.
            (_, CR) => {}
            (_, CTRL_B) => self.point_or_mark(),
            (_, CTRL_F) if is_finding => self.find_older(),
            (_, CTRL_F) => (self.mode, self.query_length) = (Mode::Asking, 0),
            (_, BS) if is_finding => self.shorten_query(),
            (_, character @ b' '..) if is_finding => self.lengthen_query(character),
            _ => return Outcome::PassOn,
        }
        Outcome::Stay
    }

    /// False if this is no key that moves.
    fn move_by(&mut self, scan_code: u8) -> bool {
        if !self.mode.has_cursor() {
            let Some(top) = keys::line_after(scan_code, self.top, self.page()) else {
                return false;
            };
            self.scroll_to(top);
            return true;
        }
        self.reader.seek(self.cursor.line);
        let length = self.machine().length();
        if let Some(column) = keys::column_after(scan_code, self.cursor.column, length) {
            self.cursor.column = column.min(self.machine().columns() - 1);
        } else if let Some(line) = keys::line_after(scan_code, self.cursor.line, self.page()) {
            self.cursor.line = line.min(self.reader.last_line());
        } else {
            return false;
        }
        self.follow_cursor();
        true
    }

    fn scroll_to(&mut self, top: u16) {
        self.top = top.min(self.screen());
    }

    /// For the screen's last row, which the caption hides, it goes a line further than the keys do.
    fn follow_cursor(&mut self) {
        let line = self.cursor.line;
        self.top = self.top.min(line).max((line + 1).saturating_sub(self.page().into()));
        if self.mode == Mode::Pointing {
            self.anchor = self.cursor;
        }
    }

    fn point_or_mark(&mut self) {
        if !self.mode.has_mark() {
            self.anchor = Place { line: self.top + u16::from(self.page()) - 1, column: 0 };
        }
        match self.mode {
            Mode::Pointing => self.mode = Mode::Marking,
            Mode::Marking => self.mode = Mode::Pointing,
            _ => (self.mode, self.cursor) = (Mode::Pointing, self.anchor),
        }
        self.follow_cursor();
    }

    /// The search goes on from the marked word, as a longer query can't match anywhere newer.
    fn lengthen_query(&mut self, character: u8) {
        if self.query_length != LONGEST_QUERY {
            self.reader.store.set(self.query_length, character);
            self.query_length += 1;
            match self.mode {
                Mode::Asking => self.find_newest(),
                Mode::NotFound => {}
                _ => {
                    self.reader.go_to(&self.cursor);
                    self.find(Mode::NotFound)
                }
            }
        }
    }

    fn shorten_query(&mut self) {
        self.query_length = self.query_length.saturating_sub(1);
        match self.query_length {
            0 => self.mode = Mode::Asking,
            _ => self.find_newest(),
        }
    }

    fn find_newest(&mut self) {
        let last = self.reader.last_line();
        self.reader.go_to_end_of(last);
        self.find(Mode::NotFound);
    }

    /// It passes over other matches in the marked word.
    fn find_older(&mut self) {
        if self.mode == Mode::Found {
            self.reader.go_to(&self.anchor);
            self.mode = Mode::NoOlder;
            if self.reader.step_back() {
                self.find(Mode::NoOlder);
            }
        }
    }

    /// From the reader's place back.
    fn find(&mut self, otherwise: Mode) {
        self.mode = otherwise;
        if self.reader.find(self.query_length, &mut self.found) {
            self.mode = Mode::Found;
            self.reader.go_to_edge_of_word(true);
            self.cursor = self.reader.place;
            self.reader.go_to(&self.found);
            self.reader.go_to_edge_of_word(false);
            self.anchor = self.reader.place;
            self.scroll_to(self.cursor.line.saturating_sub((self.page() / 2).into()));
            self.follow_cursor();
        }
    }

    pub fn draw(&mut self) {
        for row in 0..self.page() {
            self.reader.seek(self.top + u16::from(row));
            self.machine().begin_row(row);
            self.machine().show_line();
            if self.mode.has_mark() {
                self.show_mark();
            }
            if row == 0 {
                let most = self.screen();
                self.reader.store.show_place(most.saturating_sub(self.top), most);
            }
            self.machine().end_row(row);
        }
        self.reader.store.show_caption(self.mode, self.query_length);
    }

    /// In the reader's line.
    fn show_mark(&mut self) {
        let ((first, last), line) = (order(&self.anchor, &self.cursor), self.reader.place.line);
        if first.line <= line && line <= last.line {
            let start = if line == first.line { first.column } else { 0 };
            for column in start..self.reader.store.columns() {
                if line != last.line || column <= last.column {
                    self.reader.store.highlight(column);
                }
            }
        }
    }
}

fn order<'a>(one: &'a Place, other: &'a Place) -> (&'a Place, &'a Place) {
    if other.is_before(one) { (other, one) } else { (one, other) }
}
