//! The parser and the terminal, joined.

use crate::ascii::ESC;
use crate::buffer::{Buffer, Memory};
use crate::parser::{Parser, State};
use crate::screen::Screen;
use crate::terminal::Terminal;

pub struct Console<S, M> {
    pub terminal: Terminal<S, M>,
    pub parser: Parser,
    /// The last bytes that went by while the driver was off.
    recent: [u8; 3],
}

impl<S: Screen, M: Memory> Console<S, M> {
    pub const fn new(screen: S, buffer: Buffer<M>) -> Self {
        Self { terminal: Terminal::new(screen, buffer), parser: Parser::NEW, recent: [0; _] }
    }

    pub fn put(&mut self, byte: u8) {
        self.parser.advance(byte, &mut self.terminal);
    }

    /// Whether a printable character would now simply be drawn as itself.
    #[inline(never)]
    pub fn is_plain(&self) -> bool {
        self.parser.state() == State::Ground && !self.terminal.buffer.has_translations()
    }

    /// For output while the driver is off. True if the byte completed `ESC[2J`, in which case the
    /// screen is now clear, the sequence's first three characters included.
    pub fn watch(&mut self, byte: u8) -> bool {
        let [first, second, third] = self.recent;
        self.recent = [second, third, byte];
        if (first, second, third, byte) != (ESC, b'[', b'2', b'J') {
            return false;
        }
        self.terminal.clear_without_colour();
        true
    }
}
