//! An ESC without `[`.

use super::input::Answer;
use super::state::{G0_LINES, G1_LINES, Saved, WRAPS_AT_ONCE, Xterm};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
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
        self.flags.is_meant_for_xterm = true;
        terminal.screen.rule_out_cls();
        match (intermediate, command) {
            (b'(', set) => self.designate(G0_LINES, set),
            (b')', set) => self.designate(G1_LINES, set),
            (b'#', b'8') => fill_for_alignment(terminal),
            (0, b'7') => self.save_cursor(terminal),
            (0, b'8') => self.restore_cursor(terminal),
            (0, b'D') => self.line_down(terminal),
            (0, b'E') => self.new_line(terminal),
            (0, b'H') => self.stops.set(terminal.pen.cursor[Column], true),
            (0, b'M') => self.line_up(terminal),
            (0, b'Z') => self.answer(terminal, Answer::Attributes),
            (0, b'c') => self.full_reset(terminal),
            _ => {}
        }
        self.cancel_wrap_if_moved(terminal);
    }

    fn designate(&mut self, mode: u8, set: u8) {
        self.style &= !WRAPS_AT_ONCE;
        self.set(mode, set == LINES);
    }

    pub(super) fn save_cursor(&mut self, terminal: &mut Terminal<impl Machine>) {
        let colours = terminal.colours;
        let has_default_colours = Part::Look.is_in()
            && colours.emphasis == 0
            && colours.attribute() == terminal.screen.look().colours.attribute();
        self.saved[usize::from(terminal.screen.is_on_alternate())] =
            Saved { cursor: terminal.pen.cursor, colours, has_default_colours, style: self.style };
    }

    pub(super) fn restore_cursor(&mut self, terminal: &mut Terminal<impl Machine>) {
        let saved = &self.saved[usize::from(terminal.screen.is_on_alternate())];
        self.style = saved.style;
        terminal.colours = saved.colours;
        if Part::Look.is_in() && saved.has_default_colours {
            terminal.colours = terminal.screen.look().colours;
        }
        terminal.pen.move_to(saved.cursor);
        self.update_pen(terminal);
        self.after_move(terminal);
    }
}

/// The VT100's test pattern. It leaves the cursor at home.
fn fill_for_alignment(terminal: &mut Terminal<impl Machine>) {
    for row in 0..terminal.pen.last[Row] + 1 {
        terminal.pen.cursor = Position::new(0, row);
        while terminal.draw_in_row(b'E') {}
    }
    terminal.pen.cursor = Position::HOME;
}
