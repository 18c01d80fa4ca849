//! The ways to undo what a program has set.

use super::state::{Flags, NEW_LINE, Xterm};
use crate::console::optional::look::default_colours;
use crate::console::screen::{Position, Screen};
use crate::console::terminal::{Machine, Terminal};

impl Xterm {
    /// `ESC[!p`. It leaves the screen, the cursor's place and the tab stops alone.
    pub(super) fn soft_reset(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.show_cursor(terminal);
        terminal.colours = default_colours(&mut terminal.screen);
        self.modes &= NEW_LINE;
        (self.style, self.flags.has_application_keys, terminal.wraps) = (0, false, true);
        self.update_pen(terminal);
    }

    /// `ESC c`.
    pub(super) fn full_reset(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.reset_for_cls(terminal);
        self.soft_reset(terminal);
        terminal.buffer.clear_translations();
        terminal.clear();
    }

    /// The colours stay, since batch files set them for `CLS` to fill the screen with. But those
    /// of the alternate screen were a program's.
    pub(super) fn reset_for_cls(&mut self, terminal: &mut Terminal<impl Machine>) {
        if terminal.screen.is_on_alternate() {
            self.switch_screen(terminal, false);
            self.restore_cursor(terminal);
        }
        self.show_cursor(terminal);
        self.reset_modes(terminal);
    }

    /// Whichever screen is shown becomes the main one, as a change of video mode leaves no other.
    pub(super) fn reset_modes(&mut self, terminal: &mut Terminal<impl Machine>) {
        (self.modes, self.style, self.wrap_at) = (0, 0, Position::NOWHERE);
        (self.flags, terminal.wraps) = (Flags::NONE, true);
        self.stops.reset();
        terminal.forget_encoding();
        terminal.screen.forget_main_screen();
        self.update_pen(terminal);
    }

    /// One that a program has hidden through the BIOS is left so.
    fn show_cursor(&mut self, terminal: &mut Terminal<impl Machine>) {
        if core::mem::take(&mut self.flags.has_hidden_cursor) {
            terminal.screen.show_cursor(true);
        }
    }
}
