//! `ESC[...h` and `ESC[...l`.

use super::state::{INSERT, NEW_LINE, ORIGIN, Xterm};
use crate::console::dialects::{additions, classic};
use crate::console::optional::look::BRIGHT_BACKGROUNDS;
use crate::console::parser::Prefix::{self, Equals, Plain, Question};
use crate::console::screen::{Position, Screen};
use crate::console::terminal::{Machine, Terminal};

const WRAP: u16 = classic::WRAP as u16;
const CURSOR: u16 = additions::CURSOR as u16;
const NO_MODE: u16 = classic::NO_MODE as u16;

impl Xterm {
    /// False for a mode that another dialect is to set.
    #[inline(never)]
    pub(super) fn set_mode(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        number: u16,
        is_on: bool,
    ) -> bool {
        terminal.screen.rule_out_cls();
        match (prefix, number) {
            (_, WRAP | NO_MODE) => return false,
            (Equals, _) => {
                self.reset_modes(terminal);
                return false;
            }
            (Question, CURSOR) => {
                self.flags.has_hidden_cursor = !is_on;
                return false;
            }
            (Question, BRIGHT_BACKGROUNDS) => return false,
            (Question, 1) => self.flags.has_application_keys = is_on,
            (Question, 2004) => self.flags.has_bracketed_paste = is_on,
            (Plain, 4) => self.set(INSERT, is_on),
            (Plain, 20) => self.set(NEW_LINE, is_on),
            (Question, 6) => {
                self.set(ORIGIN, is_on);
                self.go_to_origin(terminal);
            }
            (Question, 47 | 1047) => self.switch_screen(terminal, is_on),
            (Question, 1048) if is_on => self.save_cursor(terminal),
            (Question, 1048) => self.restore_cursor(terminal),
            (Question, 1049) if is_on => {
                self.save_cursor(terminal);
                self.switch_screen(terminal, true);
            }
            (Question, 1049) => {
                self.switch_screen(terminal, false);
                self.restore_cursor(terminal);
            }
            // The classic dialect would take a plain number for a video mode.
            _ => {}
        }
        self.flags.is_meant_for_xterm = true;
        self.cancel_wrap_if_moved(terminal);
        true
    }

    pub(super) fn switch_screen(&self, terminal: &mut Terminal<impl Machine>, to_alternate: bool) {
        if terminal.screen.switch_screen(&terminal.pen, to_alternate) {
            terminal.erase(Position::HOME, terminal.pen.last);
        }
    }
}
