//! Hands each character, sequence, mode and colour code to the first dialect that knows it: those
//! of the optional parts, then our additions, then the classic one.

use super::dialects::{additions, classic};
use super::keys::Access;
use super::parser::{Prefix, Sink};
use super::screen::Axis::Column;
use super::seams::{Dialect, PartState, Receiver};
use super::states::{States, any_dialect, each_dialect};
use super::terminal::{Machine, Terminal};
use crate::parts::Part;

pub struct Dispatcher<M: Machine, S> {
    pub terminal: Terminal<M>,
    pub(super) dialects: S,
}

impl<M: Machine, S: States> Dispatcher<M, S> {
    #[inline(always)]
    pub fn are_dialects_idle(&mut self) -> bool {
        !any_dialect!(self.dialects, is_in, |dialect| !dialect.is_idle())
    }

    #[inline(always)]
    pub(super) fn has_pending_output(&mut self) -> bool {
        any_dialect!(self.dialects, is_in, |dialect| dialect.has_pending_output())
    }

    #[inline(always)]
    pub(super) fn flush(&mut self) {
        each_dialect!(self.dialects, is_in, |dialect| dialect.flush(&mut self.terminal));
    }

    pub(super) fn before_mode_set(&mut self) {
        each_dialect!(self.dialects, is_on, |dialect| dialect.before_mode_set(&mut self.terminal));
    }

    pub(super) fn before_cls(&mut self) {
        self.terminal.open();
        each_dialect!(self.dialects, is_on, |dialect| dialect.before_cls(&mut self.terminal));
    }

    #[inline(always)]
    pub(super) fn note_key_wait(&mut self) {
        each_dialect!(self.dialects, is_in, |dialect| dialect.note_key_wait());
    }

    /// See [`Dialect::input`].
    #[inline(always)]
    pub fn input(&mut self, access: Access) -> Option<u8> {
        let mut byte = None;
        _ = any_dialect!(self.dialects, is_in, |dialect| {
            byte = dialect.input(access);
            byte.is_some()
        });
        byte
    }

    /// See [`Dialect::key`].
    #[inline(always)]
    pub fn key(&mut self, keystroke: u16, access: Access) -> Option<u8> {
        let (Self { terminal, dialects }, mut byte) = (self, None);
        if !terminal.keys.is_defined(&terminal.buffer, keystroke) {
            _ = any_dialect!(*dialects, is_on, |dialect| {
                byte = dialect.key(&terminal.screen, keystroke, access);
                byte.is_some()
            });
        }
        byte
    }

    /// Whether more parameters belong to this code of `ESC[...m`.
    #[inline(always)]
    pub(super) fn takes_parameters(&mut self, code: u8) -> bool {
        Part::Additions.is_in() && additions::takes_parameters(code)
            || any_dialect!(self.dialects, is_in, |dialect| dialect.takes_parameters(code))
    }

    /// See [`Dialect::takes_tabs`].
    #[inline(always)]
    pub fn takes_tabs(&mut self) -> bool {
        any_dialect!(self.dialects, is_on, |dialect| dialect.takes_tabs())
    }

    /// See [`Dialect::defers_wrap`].
    #[inline(always)]
    pub(super) fn defers_wrap(&mut self) -> bool {
        any_dialect!(self.dialects, is_on, |dialect| dialect.defers_wrap())
    }

    /// The pen must be up to date.
    #[inline(never)]
    pub fn act_on_character(&mut self, byte: u8) {
        let Self { terminal, dialects } = self;
        if !any_dialect!(*dialects, is_on, |dialect| dialect.character(terminal, byte)) {
            match Part::Additions.is_in() {
                true => additions::character(terminal, byte),
                false => classic::character(terminal, byte),
            }
        }
    }

    /// Any but a colour sequence or a key definition.
    fn act_on_sequence(&mut self, prefix: Prefix, command: u8) {
        self.terminal.open();
        let first = self.terminal.buffer.take_parameter();
        match (prefix, command) {
            (Prefix::Unknown, _) => {}
            (_, b'h' | b'l') => self.set_modes(prefix, first, command == b'h'),
            _ => self.other_sequence(prefix, command, first),
        }
    }

    fn other_sequence(&mut self, prefix: Prefix, command: u8, first: u8) {
        let Self { terminal, dialects } = self;
        if !any_dialect!(*dialects, is_on, |it| it.sequence(terminal, prefix, command, first)) {
            match prefix {
                _ if Part::Additions.is_in() => {
                    additions::sequence(terminal, prefix, command, first)
                }
                Prefix::Plain => classic::sequence(terminal, command, first),
                _ => {}
            }
        }
        each_dialect!(*dialects, is_on, |dialect| dialect.after_sequence(terminal));
    }

    fn set_modes(&mut self, prefix: Prefix, mut number: u8, is_on: bool) {
        loop {
            self.mode(prefix, number.into(), is_on);
            let Some(next) = self.terminal.buffer.next_parameter() else { return };
            number = next;
        }
    }

    fn select_colours(&mut self) {
        while let Some(code) = self.terminal.buffer.next_parameter() {
            match self.takes_parameters(code) {
                true => self.select_extended_colour(code),
                false => self.select_colour(code),
            }
        }
        self.set_attribute();
    }

    fn select_extended_colour(&mut self, code: u8) {
        let Self { terminal, dialects } = self;
        if !any_dialect!(*dialects, is_on, |dialect| dialect.extended_colour(terminal, code))
            && let Some(equal) = additions::extended_colour(&mut terminal.buffer, code)
        {
            self.select_colour(equal);
        }
    }

    /// A code that stands alone. All dialects agree on the eight colours, which are the commonest
    /// codes, so those come first.
    #[inline(never)]
    pub(super) fn select_colour(&mut self, code: u8) {
        let Self { terminal, dialects } = self;
        if !terminal.colours.select_one_of_eight(code)
            && !any_dialect!(*dialects, is_on, |dialect| dialect.colour(terminal, code))
            && !classic::colour(&mut terminal.colours, code)
            && Part::Additions.is_in()
        {
            additions::colour(&mut terminal.colours, code);
        }
    }

    #[inline(always)]
    pub(super) fn set_attribute(&mut self) {
        let Self { terminal, dialects } = self;
        if !any_dialect!(*dialects, is_on, |dialect| dialect.set_attribute(terminal)) {
            terminal.pen.attribute = terminal.colours.attribute();
        }
    }
}

impl<M: Machine, S: States> Sink for Dispatcher<M, S> {
    fn character(&mut self, byte: u8) {
        self.terminal.open();
        self.act_on_character(byte);
    }

    fn begin_sequence(&mut self) {
        self.terminal.buffer.clear_parameters();
    }

    fn parameter(&mut self, value: u8) -> bool {
        self.terminal.buffer.push_parameter(value)
    }

    /// The two sequences that need no screen are picked out here.
    fn end_sequence(&mut self, prefix: Prefix, command: u8) {
        match (prefix, command) {
            // Only a key definition has a use for more parameters than the buffer holds.
            _ if self.terminal.buffer.lost_parameters() && command != b'p' => {}
            (Prefix::Plain, b'p') => self.terminal.define_key(),
            (Prefix::Plain, b'm') => self.select_colours(),
            _ => self.act_on_sequence(prefix, command),
        }
    }
}

impl<M: Machine, S: States> Receiver for Dispatcher<M, S> {
    fn terminal(&mut self) -> &mut Terminal<impl Machine> {
        &mut self.terminal
    }

    fn draw(&mut self, glyph: u8) {
        let Self { terminal, dialects } = self;
        terminal.open();
        if !any_dialect!(*dialects, is_on, |dialect| dialect.draw(terminal, glyph)) {
            terminal.draw(glyph);
        }
    }

    fn draw_wide(&mut self, glyph: u8) {
        let Self { terminal, dialects } = self;
        terminal.open();
        if terminal.wraps
            && terminal.pen.cursor[Column] == terminal.pen.last[Column]
            && !any_dialect!(*dialects, is_on, |dialect| dialect.wrap_early(terminal))
        {
            terminal.draw(b' ');
        }
        self.draw(glyph);
        self.draw(b' ');
    }

    fn marked_sequence(&mut self, mark: u8, command: u8) {
        let Self { terminal, dialects } = self;
        terminal.open();
        each_dialect!(*dialects, is_on, |it| it.marked_sequence(terminal, mark, command));
    }

    fn escape(&mut self, intermediate: u8, command: u8) {
        let Self { terminal, dialects } = self;
        terminal.open();
        each_dialect!(*dialects, is_on, |dialect| dialect.escape(terminal, intermediate, command));
    }

    /// The screen must be open.
    fn mode(&mut self, prefix: Prefix, number: u16, is_on: bool) {
        let Self { terminal, dialects } = self;
        if !any_dialect!(*dialects, is_on, |dialect| dialect.mode(terminal, prefix, number, is_on))
            && let Ok(number) = u8::try_from(number)
        {
            match Part::Additions.is_in() {
                true => additions::mode(terminal, prefix, number, is_on),
                false => classic::mode(terminal, prefix, number, is_on),
            }
        }
    }

    #[inline(always)]
    fn wants_code_page(&mut self) -> bool {
        any_dialect!(self.dialects, is_on, |dialect| dialect.wants_code_page())
    }
}
