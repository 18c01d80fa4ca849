//! An ESC without `[`.

use super::state::{G0_LINES, G1_LINES, Saved, WRAPS_AT_ONCE, Xterm};
use crate::console::optional::look::default_colours;
use crate::console::screen::Screen;
use crate::console::terminal::{Machine, Terminal};
use crate::parts::Part;

/// The character set for line drawing.
const LINES: u8 = b'0';

impl Xterm {
    pub(super) fn act_on_escape(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        intermediate: u8,
        command: u8,
    ) {
        match (intermediate, command) {
            (b'(', set) => self.designate(G0_LINES, set),
            (b')', set) => self.designate(G1_LINES, set),
            (0, b'7') => self.save_cursor(terminal),
            (0, b'8') => self.restore_cursor(terminal),
            (0, b'D') => self.line_down(terminal),
            (0, b'E') => self.new_line(terminal),
            (0, b'M') => self.line_up(terminal),
            (0, b'c') => self.full_reset(terminal),
            _ => {}
        }
        self.cancel_wrap_if_moved(terminal);
    }

    fn designate(&mut self, mode: u8, set: u8) {
        self.style &= !WRAPS_AT_ONCE;
        self.set(mode, set == LINES);
    }

    fn full_reset(&mut self, terminal: &mut Terminal<impl Machine>) {
        terminal.screen.switch_screen(&terminal.pen, false);
        terminal.colours = default_colours(&mut terminal.screen);
        self.reset_modes(terminal);
        terminal.buffer.clear_translations();
        terminal.screen.show_cursor(true);
        terminal.clear();
    }

    pub(super) fn save_cursor(&mut self, terminal: &mut Terminal<impl Machine>) {
        let colours = terminal.colours;
        let has_default_colours = Part::Look.is_in()
            && colours.emphasis == 0
            && colours.attribute() == terminal.screen.look().colours.attribute();
        self.saved =
            Saved { cursor: terminal.pen.cursor, colours, has_default_colours, style: self.style };
    }

    pub(super) fn restore_cursor(&mut self, terminal: &mut Terminal<impl Machine>) {
        self.style = self.saved.style;
        terminal.colours = self.saved.colours;
        if Part::Look.is_in() && self.saved.has_default_colours {
            terminal.colours = terminal.screen.look().colours;
        }
        self.update_pen(terminal);
        terminal.pen.move_to(self.saved.cursor);
        self.after_move(terminal);
    }
}
