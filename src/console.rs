//! The parser and the terminal, joined.

use crate::ascii::{CTRL_Z, ESC, TAB};
use crate::buffer::{Buffer, Memory};
use crate::parser::Parser;
use crate::screen::{Screen, Text};
use crate::terminal::Terminal;
use core::ops::Range;

const CLEAR_SCREEN: [u8; 4] = *b"\x1b[2J";

pub struct Console<S: Screen, M> {
    pub terminal: Terminal<S, M>,
    parser: Parser,
    /// How much of [`CLEAR_SCREEN`] has gone by while the driver is off.
    matched: usize,
}

impl<S: Screen, M: Memory> Console<S, M> {
    pub const fn new(screen: S, text: S::Text, buffer: Buffer<M>) -> Self {
        Self { terminal: Terminal::new(screen, text, buffer), parser: Parser::NEW, matched: 0 }
    }

    /// Whether a printable character would now simply be drawn as itself.
    #[inline(never)]
    pub fn is_plain(&self) -> bool {
        self.parser.is_between_sequences() && !self.terminal.buffer.has_translations()
    }

    pub fn is_in_sequence(&self) -> bool {
        !self.parser.is_between_sequences()
    }

    /// Acts on the terminal's text. If it is cooked, a TAB or Ctrl-Z and all after it are left
    /// untaken: DOS expands the one by its own column count, and stops at the other.
    #[inline(never)]
    pub fn write(&mut self) {
        loop {
            let text = &self.terminal.text;
            if text.get(text.rest().start) >= ESC && self.is_plain() {
                self.terminal.draw_coloured_runs();
            }
            let text = &mut self.terminal.text;
            let Range { start, end } = text.rest();
            let byte = text.get(start);
            if start == end || text.is_cooked() && matches!(byte, TAB | CTRL_Z) {
                return;
            }
            text.take_up_to(start + 1);
            self.put(byte);
        }
    }

    /// Acts on a byte that comes before whatever is left of the terminal's text.
    #[inline(never)]
    #[cfg_attr(feature = "resident", unsafe(link_section = ".hot"), allow(unsafe_code))]
    pub fn put(&mut self, byte: u8) {
        self.parser.advance(byte, &mut self.terminal);
    }

    /// For output while the driver is off. True if the byte completed `ESC[2J`, in which case the
    /// screen is now clear, the sequence's first three characters included.
    pub fn watch(&mut self, byte: u8) -> bool {
        let mut matched = self.matched % CLEAR_SCREEN.len();
        if byte == CLEAR_SCREEN[matched] {
            matched += 1;
        } else {
            matched = (byte == CLEAR_SCREEN[0]).into();
        }
        self.matched = matched;
        if matched == CLEAR_SCREEN.len() {
            self.terminal.clear_without_colour();
        }
        matched == CLEAR_SCREEN.len()
    }
}
