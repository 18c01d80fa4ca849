//! `V+`: what programs send to an xterm, as libvterm takes it.

mod characters;
mod colours;
mod escapes;
mod modes;
mod nearest;
mod parser;
mod region;
mod sequences;
mod state;

pub use parser::Syntax;
pub use state::Xterm;

use crate::console::parser::Prefix;
use crate::console::screen::Position;
use crate::console::seams::{Dialect, PartState};
use crate::console::terminal::{Machine, Terminal};
use state::{G0_LINES, INSERT, NEW_LINE, PC_FONT, REGION, SHIFTED};

impl PartState for Xterm {
    const NEW: Self = Self::RESET;

    fn is_idle(&self) -> bool {
        !self.has(INSERT | NEW_LINE | REGION | G0_LINES | SHIFTED) && !self.has_pending_output()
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

    fn before_mode_set(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.reset_modes(terminal);
    }
}
