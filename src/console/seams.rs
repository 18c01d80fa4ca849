//! The places at which an optional part meets the console.
//!
//! A part implements only the methods that it needs. Those that return a `bool` for some input
//! answer whether the part has taken it; if not, it goes on to the next part, and then to the
//! console itself.

#![allow(unused_variables, reason = "the defaults ignore their input")]

use super::keys::Access;
use super::parser::{Parser, Prefix, Sink};
use super::screen::Screen;
use super::terminal::{Machine, Terminal};
use super::text::Text;

/// What filters and dialects have in common. A part that is turned off must be idle, and have no
/// pending output.
pub trait PartState: Sized {
    const NEW: Self;

    /// When the part's switch is typed, with a plus or with a minus, the command sets so many bytes
    /// of its state back to those of `NEW`.
    const RESTARTED_BYTES: usize = size_of::<Self>();

    /// While this is true, the fast paths may take letters, digits, control characters and simple
    /// sequences without showing them to a filter, and draw letters without showing them to a dialect.
    fn is_idle(&self) -> bool {
        true
    }

    /// Whether it is to be told when DOS waits for a key. The part must then need `KeyWaits`.
    fn notes_key_waits(&self) -> bool {
        false
    }

    /// Whether `flush` would change the screen. The part must then note key waits.
    fn has_pending_output(&self) -> bool {
        false
    }
}

/// Sees the output before the parser does.
pub trait Filter: PartState {
    fn byte(&mut self, byte: u8, parser: &mut Parser, to: &mut impl Receiver) -> bool;

    /// A fast path for an idle filter: if the bytes from `start` on are one character that takes one
    /// cell, its glyph and the address after it. It may read past the end of the text.
    fn decode(
        &mut self,
        text: &impl Text,
        start: u16,
        to: &mut impl Receiver,
    ) -> Option<(u8, u16)> {
        None
    }

    /// DOS is waiting for a key, so the filter must hand over whatever it has held back.
    fn flush(&mut self, to: &mut impl Receiver) {}

    /// A program is setting a video mode, or `CLS` is erasing the screen, through the BIOS. The part
    /// must need `VideoHook` to learn of that.
    fn reset(&mut self) {}
}

/// What a filter can ask of the dialects, besides all that the parser can.
pub trait Receiver: Sink {
    fn terminal(&mut self) -> &mut Terminal<impl Machine>;
    /// Draws a glyph, even that of a control character.
    fn draw(&mut self, glyph: u8);
    /// Draws a glyph and a blank, both in one row.
    fn draw_wide(&mut self, glyph: u8);
    /// `ESC[`, a `!` or a `>`, no number but 0, and a final byte.
    fn marked_sequence(&mut self, mark: u8, command: u8);
    /// `ESC`, its intermediate byte or else 0, and a final byte other than `[`.
    fn escape(&mut self, intermediate: u8, command: u8);
    /// One number of `ESC[...h` or `ESC[...l`.
    fn mode(&mut self, prefix: Prefix, number: u16, is_on: bool);
    /// Whether a program has said that its bytes from 128 up are the code page's.
    fn wants_code_page(&mut self) -> bool;
}

/// Gives characters and sequences their meaning. The screen is open in each method but those for
/// colours.
pub trait Dialect: PartState {
    /// A letter or a control character.
    fn character(&mut self, terminal: &mut Terminal<impl Machine>, byte: u8) -> bool {
        false
    }

    /// See [`Receiver::draw`].
    fn draw(&mut self, terminal: &mut Terminal<impl Machine>, glyph: u8) -> bool {
        false
    }

    /// A fast path has drawn this letter by itself.
    fn note_letter(&mut self, letter: u8) {}

    /// The same for the letters between two addresses, which may be none.
    fn note_run(&mut self, text: &impl Text, start: u16, end: u16) {}

    /// A fast path is about to carry out a LF by itself.
    fn note_line_feed(&mut self, terminal: &mut Terminal<impl Machine>) {}

    /// A wide character is coming, for which the cursor's row has no room.
    fn wrap_early(&mut self, terminal: &mut Terminal<impl Machine>) -> bool {
        false
    }

    /// See [`Receiver::marked_sequence`].
    fn marked_sequence(&mut self, terminal: &mut Terminal<impl Machine>, mark: u8, command: u8) {}

    /// See [`Receiver::escape`].
    fn escape(&mut self, terminal: &mut Terminal<impl Machine>, intermediate: u8, command: u8) {}

    /// Any `ESC[` sequence but those for colours, modes and key definitions. `first` is its first
    /// parameter, or else 0; the others are in the terminal's buffer.
    fn sequence(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        command: u8,
        first: u8,
    ) -> bool {
        false
    }

    /// Follows each such sequence, whichever dialect has taken it.
    fn after_sequence(&mut self, terminal: &mut Terminal<impl Machine>) {}

    /// See [`Receiver::mode`].
    fn mode(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        number: u16,
        is_on: bool,
    ) -> bool {
        false
    }

    /// One code of `ESC[...m`, other than 30 to 38 and 40 to 48.
    fn colour(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) -> bool {
        false
    }

    /// Whether more parameters belong to this code, as they do to 38 and 48.
    fn takes_parameters(&self, code: u8) -> bool {
        false
    }

    /// Such a code. What follows it is in the terminal's buffer.
    fn extended_colour(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) -> bool {
        false
    }

    /// A fast path is about to try some colour codes, which it may have to undo. A dialect must
    /// keep a copy of whatever of its own state `colour` changes.
    fn keep_colour_state(&mut self) {}

    /// Goes back to that copy.
    fn restore_colour_state(&mut self) {}

    /// Sets the pen's attribute from the terminal's colours, after `ESC[...m`.
    fn set_attribute(&mut self, terminal: &mut Terminal<impl Machine>) -> bool {
        false
    }

    /// Whether a TAB counts from the real cursor in this dialect, so that DOS must not turn it into spaces.
    fn takes_tabs(&self) -> bool {
        false
    }

    /// Whether the cursor stays in the last column after a letter, until the next one comes.
    fn defers_wrap(&self) -> bool {
        false
    }

    /// See [`Receiver::wants_code_page`].
    fn wants_code_page(&self) -> bool {
        false
    }

    /// See [`Filter::flush`].
    fn flush(&mut self, terminal: &mut Terminal<impl Machine>) {}

    /// DOS is waiting for a key.
    fn note_key_wait(&mut self) {}

    /// The next character that the dialect has for the program to read, before any real key.
    fn input(&mut self, access: Access) -> Option<u8> {
        None
    }

    /// The first character of what a keystroke without a definition becomes. After a read, `input`
    /// gives the rest.
    fn key(&mut self, screen: &impl Screen, keystroke: u16, access: Access) -> Option<u8> {
        None
    }

    /// See [`Filter::reset`]. The screen is not open.
    fn before_mode_set(&mut self, terminal: &mut Terminal<impl Machine>) {}

    /// See [`Filter::reset`].
    fn before_cls(&mut self, terminal: &mut Terminal<impl Machine>) {}
}
