//! `V+`: what programs send to an xterm, as libvterm takes it.

mod characters;
mod colours;
mod escapes;
mod input;
mod keys;
mod modes;
mod nearest;
mod parser;
mod region;
mod request;
mod resets;
mod sequences;
mod state;
mod tabs;

pub use parser::Syntax;
pub use state::Xterm;

use crate::console::ascii::ESC;
use crate::console::keys::Access;
use crate::console::parser::Prefix;
use crate::console::screen::{Position, Screen};
use crate::console::seams::{Dialect, PartState};
use crate::console::terminal::{Machine, Terminal};
use crate::console::text::Text;
use crate::parts::Part;
use state::{G0_LINES, INSERT, NEW_LINE, PC_FONT, REGION, SHIFTED};

impl PartState for Xterm {
    const NEW: Self = Self::RESET;

    fn is_idle(&self) -> bool {
        !self.has(INSERT | NEW_LINE | REGION | G0_LINES | SHIFTED) && !self.has_pending_output()
    }

    fn notes_key_waits(&self) -> bool {
        true
    }

    fn has_pending_output(&self) -> bool {
        self.wrap_at != Position::NOWHERE
    }
}

impl Dialect for Xterm {
    fn character(&mut self, terminal: &mut Terminal<impl Machine>, byte: u8) -> bool {
        self.act_on_character(terminal, byte);
        true
    }

    fn draw(&mut self, terminal: &mut Terminal<impl Machine>, glyph: u8) -> bool {
        self.print(terminal, glyph);
        true
    }

    fn note_letter(&mut self, letter: u8) {
        self.last_glyph = letter;
    }

    #[inline(always)]
    fn note_run(&mut self, text: &impl Text, start: u16, end: u16) {
        if end != start {
            self.last_glyph = text.get(end - 1);
        }
    }

    fn wrap_early(&mut self, terminal: &mut Terminal<impl Machine>) -> bool {
        self.wrap_at = terminal.pen.cursor;
        true
    }

    fn marked_sequence(&mut self, terminal: &mut Terminal<impl Machine>, mark: u8, command: u8) {
        self.act_on_marked_sequence(terminal, mark, command);
    }

    fn escape(&mut self, terminal: &mut Terminal<impl Machine>, intermediate: u8, command: u8) {
        self.act_on_escape(terminal, intermediate, command);
    }

    fn sequence(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        command: u8,
        first: u8,
    ) -> bool {
        prefix == Prefix::Plain && self.act_on_sequence(terminal, command, first)
    }

    fn after_sequence(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.after_move(terminal);
    }

    fn mode(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        number: u16,
        is_on: bool,
    ) -> bool {
        self.set_mode(terminal, prefix, number, is_on)
    }

    fn colour(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) -> bool {
        self.select_colour(terminal, code)
    }

    #[inline(always)]
    fn takes_parameters(&self, code: u8) -> bool {
        code == colours::UNDERLINE_COLOUR && Part::Xterm.is_on()
    }

    fn extended_colour(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) -> bool {
        self.select_extended(terminal, code);
        true
    }

    fn keep_colour_state(&mut self) {
        self.kept_style = self.style;
    }

    fn restore_colour_state(&mut self) {
        self.style = self.kept_style;
    }

    fn set_attribute(&mut self, terminal: &mut Terminal<impl Machine>) -> bool {
        self.update_pen(terminal);
        true
    }

    fn takes_tabs(&self) -> bool {
        true
    }

    fn defers_wrap(&self) -> bool {
        true
    }

    fn wants_code_page(&self) -> bool {
        self.style & PC_FONT != 0
    }

    fn flush(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.wrap_if_pending(terminal);
    }

    fn note_key_wait(&mut self) {
        self.flags.is_meant_for_xterm = false;
    }

    fn input(&mut self, access: Access) -> Option<u8> {
        self.input.next(access)
    }

    fn key(&mut self, screen: &impl Screen, keystroke: u16, access: Access) -> Option<u8> {
        let flags = &self.flags;
        if !(flags.has_application_keys || flags.has_bracketed_paste || screen.is_on_alternate()) {
            return None;
        }
        let key = keys::Key::of(keystroke)?;
        if access == Access::Read {
            key.type_rest(flags.has_application_keys, &mut self.input);
        }
        Some(ESC)
    }

    fn before_cls(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.reset_for_cls(terminal);
    }

    fn before_mode_set(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.reset_modes(terminal);
    }
}
