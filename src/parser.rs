//! Splits a byte stream into characters and sequences. It knows their syntax, not their meaning.

use crate::ascii::{DEL, ESC};

/// Receives what the parser finds.
pub trait Sink {
    /// A byte that is not part of a sequence.
    fn character(&mut self, byte: u8);
    fn begin_sequence(&mut self);
    /// False if there are too many, which abandons the sequence.
    fn parameter(&mut self, value: u8) -> bool;
    /// `prefix` is [`NO_PREFIX`], one of `<=>?`, or [`STRANGE`].
    fn end_sequence(&mut self, prefix: u8, command: u8);
}

pub const NO_PREFIX: u8 = 0;
/// The sequence had an intermediate byte, a colon, or a prefix out of place.
pub const STRANGE: u8 = 1;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum State {
    Ground,
    Escape,
    Quoted,
    /// Just after `ESC [`, where a prefix may stand.
    Opened,
    BeforeParameter,
    InNumber,
    AfterString,
}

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
        let is_consumed = if self.state >= State::Opened {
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
            if !self.end_parameter(byte != b'p', sink) {
                return false;
            }
            self.state = State::Ground;
            sink.end_sequence(self.prefix, byte);
        } else {
            return self.punctuation(byte, sink);
        }
        true
    }

    fn punctuation(&mut self, byte: u8, sink: &mut impl Sink) -> bool {
        if byte == b';' {
            let fits = self.end_parameter(true, sink);
            self.state = State::BeforeParameter;
            fits
        } else if byte == b'"' || byte == b'\'' {
            self.quote = byte;
            let fits = self.end_parameter(false, sink);
            self.state = State::Quoted;
            fits
        } else {
            let is_prefix = self.state == State::Opened && byte >= b'<';
            self.prefix = if is_prefix { byte } else { STRANGE };
            self.state = State::BeforeParameter;
            (b' '..b'@').contains(&byte)
        }
    }

    /// Reports the number in hand. `may_be_omitted` makes no digits count as 0.
    fn end_parameter(&mut self, may_be_omitted: bool, sink: &mut impl Sink) -> bool {
        let is_there =
            self.state == State::InNumber || may_be_omitted && self.state != State::AfterString;
        !is_there || sink.parameter(core::mem::take(&mut self.number))
    }
}
