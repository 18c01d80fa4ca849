//! Splits a byte stream into characters and sequences. It knows their syntax, not their meaning.

use crate::console::ascii::{DEL, ESC};
use core::mem::{replace, take};

/// Receives what the parser finds.
pub trait Sink {
    /// A byte that is not part of a sequence.
    fn character(&mut self, byte: u8);
    fn begin_sequence(&mut self);
    /// False if there are too many, which abandons the sequence.
    fn parameter(&mut self, value: u8) -> bool;
    fn end_sequence(&mut self, prefix: Prefix, command: u8);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    Plain = 0,
    Equals = b'=' as isize,
    Question = b'?' as isize,
    /// Any other prefix, one out of place, an intermediate byte or a colon.
    Unknown = 1,
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Ground,
    Escape,
    Quoted,
    AfterString,
    /// Just after `ESC [`, where a prefix may stand.
    Opened,
    BeforeParameter,
    InNumber,
}

#[repr(C)]
pub struct Parser {
    pub(crate) state: State,
    pub(crate) number: u8,
    prefix: Prefix,
    quote: u8,
}

impl Parser {
    pub const NEW: Self = Self { state: State::Ground, number: 0, prefix: Prefix::Plain, quote: 0 };

    pub fn state(&self) -> State {
        self.state
    }

    /// Whether a digit would now only add to the number.
    pub fn takes_digits(&self) -> bool {
        !matches!(self.state, State::Ground | State::Escape | State::Quoted | State::AfterString)
    }

    pub fn abandon_sequence(&mut self) {
        self.state = State::Ground;
    }

    /// Ends an open sequence, as any byte that has no place in it would.
    pub fn interrupt(&mut self, sink: &mut impl Sink) {
        if replace(&mut self.state, State::Ground) == State::Escape {
            sink.character(ESC);
        }
    }

    /// Reads the rest of a sequence that a filter has begun, as one that means nothing.
    pub fn skip_sequence(&mut self) {
        (self.state, self.prefix) = (State::BeforeParameter, Prefix::Unknown);
    }

    /// The number that is being read; 0 if there is none.
    pub fn number(&self) -> u8 {
        self.number
    }

    /// Reports the number that is being read, if there is one. False if it does not fit.
    pub fn end_number(&mut self, sink: &mut impl Sink) -> bool {
        self.end_parameter(State::BeforeParameter, false, sink)
    }

    /// Makes the number that is being read too large to mean anything.
    pub fn saturate_number(&mut self) {
        self.number = u8::MAX;
    }

    pub fn advance(&mut self, byte: u8, sink: &mut impl Sink) {
        let is_consumed = match self.state {
            State::Ground => false,
            State::Escape => self.after_escape(byte, sink),
            State::Quoted => self.in_string(byte, sink),
            _ => self.in_sequence(byte, sink),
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
        (self.state, self.number, self.prefix) = (State::Opened, 0, Prefix::Plain);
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
        match byte {
            b'0'..=b'9' => {
                let [low, high] =
                    (u16::from(self.number) * 10 + u16::from(byte - b'0')).to_le_bytes();
                self.number = if high == 0 { low } else { u8::MAX };
                self.state = State::InNumber;
                true
            }
            b'@'..DEL => {
                // A `;` before the `p` of a key definition adds nothing.
                let fits = self.end_parameter(State::Ground, byte != b'p', sink);
                if fits {
                    sink.end_sequence(self.prefix, byte);
                }
                fits
            }
            b';' => self.end_parameter(State::BeforeParameter, true, sink),
            b'"' | b'\'' => {
                self.quote = byte;
                self.end_parameter(State::Quoted, false, sink)
            }
            _ => {
                self.prefix = match (replace(&mut self.state, State::BeforeParameter), byte) {
                    (State::Opened, b'=') => Prefix::Equals,
                    (State::Opened, b'?') => Prefix::Question,
                    _ => Prefix::Unknown,
                };
                (b' '..b'@').contains(&byte)
            }
        }
    }

    /// Reports the number so far, and goes on to `next`. False if it does not fit.
    fn end_parameter(&mut self, next: State, none_is_zero: bool, sink: &mut impl Sink) -> bool {
        let has_number = match replace(&mut self.state, next) {
            State::InNumber => true,
            State::AfterString => false,
            _ => none_is_zero,
        };
        !has_number || sink.parameter(take(&mut self.number))
    }
}
