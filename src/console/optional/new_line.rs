//! `N+`: a bare LF also returns the carriage, so that text from Unix reads right.

use crate::console::ascii::LF;
use crate::console::screen::Axis::Column;
use crate::console::screen::Screen;
use crate::console::seams::{Dialect, PartState};
use crate::console::terminal::{LineEnd, Machine, Terminal};

pub struct NewLine;

impl PartState for NewLine {
    const NEW: Self = Self;
}

impl Dialect for NewLine {
    fn character(&mut self, terminal: &mut Terminal<impl Machine>, byte: u8) -> bool {
        if byte == LF && terminal.hidden == LineEnd::None {
            self.note_line_feed(terminal);
        }
        false
    }

    /// Full-screen programs move straight down by a LF.
    fn note_line_feed(&mut self, terminal: &mut Terminal<impl Machine>) {
        if !terminal.screen.is_on_alternate() {
            terminal.pen.cursor[Column] = 0;
        }
    }

    /// DOS counts its columns on past a bare LF.
    fn takes_tabs(&self) -> bool {
        true
    }
}
