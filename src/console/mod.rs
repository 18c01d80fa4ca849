//! The driver's core: safe Rust that reaches the machine only through small traits.

#![forbid(unsafe_code)]

pub mod ascii;
pub mod buffer;
pub mod display;
pub mod extras;
pub mod history;
pub mod kept_rows;
pub mod keys;
pub mod look;
pub mod music;
pub mod parser;
pub mod screen;
pub mod shortcut;
pub mod terminal;
pub mod utf8;

use ascii::ESC;
use buffer::{Buffer, Memory};
use parser::{Parser, State};
use screen::Screen;
use terminal::{Swallowing, Terminal};

/// The parser and the terminal, joined.
pub struct Console<S, M> {
    pub terminal: Terminal<S, M>,
    pub parser: Parser,
}

impl<S: Screen, M: Memory> Console<S, M> {
    pub const fn new(screen: S, buffer: Buffer<M>) -> Self {
        Self { terminal: Terminal::new(screen, buffer), parser: Parser::NEW }
    }

    pub fn put(&mut self, mut byte: u8) {
        if self.terminal.holds_bytes() && self.terminal.continue_character(byte) {
            return;
        }
        if self.terminal.is_modern() {
            let Some(passed) = self.terminal.screen_byte(&mut self.parser, byte) else { return };
            byte = passed;
        }
        self.parser.advance(byte, &mut self.terminal);
    }

    /// Whether text and line ends would now act just as themselves.
    #[inline(always)]
    pub(crate) fn is_plain(&mut self) -> bool {
        self.parser.state() == State::Ground
            && !self.terminal.buffer.has_translations()
            && self.terminal.swallowing == Swallowing::Nothing
            && self.terminal.are_extras_idle()
    }

    /// For output while the driver is off. True if the byte completed `ESC[2J`, in which case the
    /// screen is now clear, the sequence's first three characters included.
    pub fn watch(&mut self, byte: u8) -> bool {
        const CLEAR: &[u8; 4] = b"\x1b[2J";
        let matched =
            if byte == ESC { 0 } else { usize::from(self.terminal.matched) % CLEAR.len() };
        self.terminal.matched = if CLEAR[matched] == byte { matched as u8 + 1 } else { 0 };
        if usize::from(self.terminal.matched) != CLEAR.len() {
            return false;
        }
        self.terminal.clear_without_colour();
        true
    }
}
