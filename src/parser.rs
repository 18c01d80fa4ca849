//! Splits a byte stream into characters and sequences. It knows their syntax, not their meaning.

use crate::ascii::{DEL, ESC};
use core::mem::{replace, take};

/// Receives what the parser finds.
pub trait Sink {
    /// A byte that is not part of a sequence.
    fn character(&mut self, byte: u8);
    fn begin_sequence(&mut self);
    /// False if there are too many, which abandons the sequence.
    fn parameter(&mut self, value: u8) -> bool;
    /// `command` is the final byte, plus [`EQUALS`] or [`QUESTION`] if it had that prefix.
    fn end_sequence(&mut self, command: u8);
}

// Final bytes lie from 40h to 7Eh, so the two top bits have room for the prefix.
const NO_PREFIX: u8 = 0x00;
pub const EQUALS: u8 = 0x40;
pub const QUESTION: u8 = 0x80;
/// Stands for any other prefix, one out of place, an intermediate byte or a colon. Such a sequence
/// is never ended, and so is swallowed.
const STRANGE: u8 = 0xC0;

/// The final byte of a command.
pub fn without_prefix(command: u8) -> u8 {
    command & 0x3F | 0x40
}

pub fn has_question(command: u8) -> bool {
    command >= QUESTION + b'@'
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum State {
    Ground,
    Escape,
    Quoted,
    AfterString,
    /// Just after `ESC [`, where a prefix may stand.
    Opened,
    BeforeParameter,
    InNumber,
}

// The first state in which there is a number to report; no digits may count as 0.
const DIGITS: State = State::InNumber;
const DIGITS_OR_NONE: State = State::Opened;

pub struct Parser {
    state: State,
    number: u8,
    prefix: u8,
    quote: u8,
}

impl Parser {
    pub const NEW: Self = Self { state: State::Ground, number: 0, prefix: NO_PREFIX, quote: 0 };

    pub fn is_between_sequences(&self) -> bool {
        self.state == State::Ground
    }

    pub fn advance(&mut self, byte: u8, sink: &mut impl Sink) {
        // Most bytes of art are inside sequences, so that is asked first; a `match` would not.
        let is_consumed = if self.state >= State::AfterString {
            self.in_sequence(byte, sink)
        } else if self.state < State::Escape {
            false
        } else if self.state == State::Escape {
            self.after_escape(byte, sink)
        } else {
            self.in_string(byte, sink)
        };
        if is_consumed {
            // Any other byte has ended the sequence, if there was one, and acts as itself.
        } else if byte == ESC {
            self.state = State::Escape;
        } else {
            self.state = State::Ground;
            sink.character(byte);
        }
    }

    fn after_escape(&mut self, byte: u8, sink: &mut impl Sink) -> bool {
        if byte != b'[' {
            sink.character(ESC);
            return false;
        }
        (self.state, self.number, self.prefix) = (State::Opened, 0, NO_PREFIX);
        sink.begin_sequence();
        true
    }

    fn in_string(&mut self, byte: u8, sink: &mut impl Sink) -> bool {
        if byte == self.quote {
            self.state = State::AfterString;
            return true;
        }
        sink.parameter(byte)
    }

    fn in_sequence(&mut self, byte: u8, sink: &mut impl Sink) -> bool {
        let digit = byte.wrapping_sub(b'0');
        if digit < 10 {
            self.number = (u16::from(self.number) * 10 + u16::from(digit)).min(255) as u8;
            self.state = State::InNumber;
        } else if (b'@'..DEL).contains(&byte) {
            // A `;` before the `p` of a key definition adds nothing.
            if !self.end_parameter(if byte == b'p' { DIGITS } else { DIGITS_OR_NONE }, sink) {
                return false;
            }
            self.state = State::Ground;
            if self.prefix != STRANGE {
                sink.end_sequence(byte + self.prefix);
            }
        } else {
            return self.punctuation(byte, sink);
        }
        true
    }

    fn punctuation(&mut self, byte: u8, sink: &mut impl Sink) -> bool {
        if byte == b';' {
            let fits = self.end_parameter(DIGITS_OR_NONE, sink);
            self.state = State::BeforeParameter;
            fits
        } else if byte == b'"' || byte == b'\'' {
            self.quote = byte;
            let fits = self.end_parameter(DIGITS, sink);
            self.state = State::Quoted;
            fits
        } else {
            self.prefix = match (replace(&mut self.state, State::BeforeParameter), byte) {
                (State::Opened, b'=') => EQUALS,
                (State::Opened, b'?') => QUESTION,
                _ => STRANGE,
            };
            (b' '..b'@').contains(&byte)
        }
    }

    fn end_parameter(&mut self, needed: State, sink: &mut impl Sink) -> bool {
        self.state < needed || sink.parameter(take(&mut self.number))
    }
}
