//! The driver's core: safe Rust that reaches the machine only through small traits.
//!
//! ```text
//! byte -> filters -> parser -> dialects -> terminal -> screen
//! ```
//!
//! Filters and some of the dialects belong to optional parts. `seams` has the traits that they
//! implement, and `optional` their modules.

#![forbid(unsafe_code)]

pub mod ascii;
pub mod buffer;
pub mod colours;
pub mod dialects;
pub mod dispatch;
pub mod display;
pub mod encoding;
pub mod history;
pub mod kept_rows;
pub mod keys;
pub mod look;
pub mod parser;
pub mod screen;
pub mod seams;
pub mod states;
pub mod terminal;
pub mod text;
pub mod whole_write;

/// A module for each part that src/parts.txt gives a filter or a dialect.
pub mod optional {
    include!(concat!(env!("OUT_DIR"), "/modules.rs"));
}

use dispatch::Dispatcher;
use keys::Access;
use parser::{Parser, State};
use seams::{Filter, PartState};
use states::{States, any_dialect, any_filter, each_filter};
use terminal::{Machine, Terminal};

pub struct Console<M: Machine, S> {
    filters: S,
    pub parser: Parser,
    pub dispatcher: Dispatcher<M, S>,
}

impl<M: Machine, S: States> Console<M, S> {
    /// The first store is asked only for filters, and the second only for dialects.
    pub const fn new(terminal: Terminal<M>, filters: S, dialects: S) -> Self {
        let dispatcher = Dispatcher { terminal, dialects };
        Self { filters, parser: Parser::NEW, dispatcher }
    }

    pub fn terminal(&mut self) -> &mut Terminal<M> {
        &mut self.dispatcher.terminal
    }

    /// The plain path: it takes any byte, and is what the fast paths are tested against.
    pub fn put(&mut self, byte: u8) {
        let Self { filters, parser, dispatcher } = self;
        if !any_filter!(*filters, is_on, |filter| filter.byte(byte, parser, dispatcher)) {
            parser.advance(byte, dispatcher);
        }
    }

    /// Whether the parser would get the next byte, if that is a letter or a digit.
    #[inline(always)]
    pub fn are_filters_idle(&mut self) -> bool {
        !any_filter!(self.filters, is_in, |filter| !filter.is_idle())
    }

    /// Whether a letter would now only be drawn at the cursor.
    #[inline(always)]
    pub fn takes_letters(&mut self) -> bool {
        self.parser.state() == State::Ground
            && !self.terminal().buffer.has_translations()
            && self.are_filters_idle()
            && self.dispatcher.are_dialects_idle()
    }

    /// Whether something has been written that the screen does not show yet.
    #[inline(always)]
    pub fn has_pending_output(&mut self) -> bool {
        any_filter!(self.filters, is_in, |filter| filter.has_pending_output())
            || self.dispatcher.has_pending_output()
    }

    /// Draws the pending output. It is called when DOS waits for a key, as no more is coming then.
    #[inline(always)]
    pub fn flush(&mut self) {
        let Self { filters, dispatcher, .. } = self;
        dispatcher.terminal.open();
        each_filter!(*filters, is_in, |filter| filter.flush(dispatcher));
        dispatcher.flush();
    }

    /// The keystroke that comes before any real one.
    #[inline(always)]
    pub fn pending_key(&mut self, access: Access) -> Option<u16> {
        if let Some(byte) = self.dispatcher.input(access) {
            return Some(byte.into());
        }
        let terminal = self.terminal();
        terminal.keys.pending(&terminal.buffer, access)
    }

    #[inline(always)]
    pub fn has_pending_keys(&mut self) -> bool {
        self.terminal().keys.has_pending() || self.dispatcher.input(Access::Peek).is_some()
    }

    /// Whether a part is in to which DOS's waits for a key matter.
    #[inline(always)]
    pub fn notes_key_waits(&mut self) -> bool {
        any_filter!(self.filters, is_in, |filter| filter.notes_key_waits())
            || any_dialect!(self.dispatcher.dialects, is_in, |dialect| dialect.notes_key_waits())
    }

    /// Tells the parts that DOS is waiting for a key, so that any further output is another text.
    #[inline(always)]
    pub fn note_key_wait(&mut self) {
        self.terminal().forget_encoding();
        self.dispatcher.note_key_wait();
    }

    /// Tells the parts that a shell's `CLS` is erasing the screen through the BIOS.
    pub fn before_cls(&mut self) {
        each_filter!(self.filters, is_on, |filter| filter.reset());
        self.terminal().forget_encoding();
        self.dispatcher.before_cls();
    }

    /// Tells the parts that a program is setting a video mode through the BIOS.
    pub fn before_mode_set(&mut self) {
        each_filter!(self.filters, is_on, |filter| filter.reset());
        self.terminal().forget_encoding();
        self.dispatcher.before_mode_set();
    }
}
