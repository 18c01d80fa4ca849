//! The parser and the terminal, joined.

use crate::buffer::{Buffer, Memory};
use crate::parser::{Parser, State};
use crate::screen::Screen;
use crate::terminal::Terminal;

const CLEAR_SCREEN: [u8; 4] = *b"\x1b[2J";

pub struct Console<S, M> {
    pub terminal: Terminal<S, M>,
    pub parser: Parser,
    /// How much of [`CLEAR_SCREEN`] has gone by while the driver is off.
    matched: usize,
}

impl<S: Screen, M: Memory> Console<S, M> {
    pub const fn new(screen: S, buffer: Buffer<M>) -> Self {
        Self { terminal: Terminal::new(screen, buffer), parser: Parser::NEW, matched: 0 }
    }

    pub fn put(&mut self, byte: u8) {
        self.parser.advance(byte, &mut self.terminal);
    }

    /// Whether a printable character would now simply be drawn as itself.
    pub fn is_plain(&self) -> bool {
        self.parser.state() == State::Ground && !self.terminal.buffer.has_translations()
    }

    /// For output while the driver is off. True if the byte completed `ESC[2J`, in which case the
    /// screen is now clear, the sequence's first three characters included.
    pub fn watch(&mut self, byte: u8) -> bool {
        let matched = self.matched % CLEAR_SCREEN.len();
        self.matched = if byte == CLEAR_SCREEN[matched] { matched + 1 } else { (byte == CLEAR_SCREEN[0]).into() };
        if self.matched != CLEAR_SCREEN.len() {
            return false;
        }
        self.terminal.clear_without_colour();
        true
    }
}
