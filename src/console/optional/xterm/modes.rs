//! `ESC[...h` and `ESC[...l`.

use super::state::{INSERT, NEW_LINE, ORIGIN, Xterm};
use crate::console::dialects::classic;
use crate::console::parser::Prefix::{self, Equals, Plain, Question};
use crate::console::screen::{Position, Screen};
use crate::console::terminal::{Machine, Terminal};

const WRAP: u16 = classic::WRAP as u16;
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
        match (prefix, number) {
            (_, WRAP | NO_MODE) => return false,
            (Equals, _) => {
                self.reset_modes(terminal);
                return false;
            }
            (Plain, 4) => self.set(INSERT, is_on),
            (Plain, 20) => self.set(NEW_LINE, is_on),
            (Question, 6) => {
                self.set(ORIGIN, is_on);
                self.go_to_origin(terminal);
            }
            (Question, 47 | 1047) => switch_screen(terminal, is_on),
            (Question, 1048) => self.save_or_restore_cursor(terminal, is_on),
            (Question, 1049) => {
                self.save_or_restore_cursor(terminal, is_on);
                switch_screen(terminal, is_on);
            }
            (Question, _) => return false,
            // The classic dialect would take it for a video mode.
            _ => {}
        }
        self.cancel_wrap_if_moved(terminal);
        true
    }

    fn save_or_restore_cursor(&mut self, terminal: &mut Terminal<impl Machine>, saves: bool) {
        if saves { self.save_cursor(terminal) } else { self.restore_cursor(terminal) }
    }

    /// Whichever screen is shown becomes the main one, as a change of video mode leaves no other.
    pub(super) fn reset_modes(&mut self, terminal: &mut Terminal<impl Machine>) {
        (self.modes, self.style, self.wrap_at) = (0, 0, Position::NOWHERE);
        terminal.wraps = true;
        terminal.screen.forget_main_screen();
        self.update_pen(terminal);
    }
}

fn switch_screen(terminal: &mut Terminal<impl Machine>, to_alternate: bool) {
    if terminal.screen.switch_screen(&terminal.pen, to_alternate) {
        terminal.erase(Position::HOME, terminal.pen.last);
    }
}
