//! Text and control characters.

use super::state::{G0_LINES, G1_LINES, INSERT, NEW_LINE, SHIFTED, WRAPS_AT_ONCE, Xterm};
use crate::console::ascii::{BEL, BS, CR, DEL, LF, SI, SO, TAB};
use crate::console::dialects::additions;
use crate::console::encoding::Encoding;
use crate::console::screen::Axis::Column;
use crate::console::screen::{Direction, Position, Screen};
use crate::console::terminal::{LineEnd, Machine, Terminal};
use crate::parts::Part;
use core::mem::replace;

const FIRST_LINE: u8 = b'`';
/// The VT100's set for line drawing, in the PC's glyphs.
const LINES: [u8; 31] = *b"\x04\xB1????\xF8\xF1\xB0\x15\xD9\xBF\xDA\xC0\xC5\xC4\xC4\xC4\xC4_\xC3\xB4\xC1\xC2\xB3\xF3\xF2\xE3#\x9C\xFA";
/// The Linux console, which draws its lines from G1, also has arrows and a block there.
const FIRST_ARROW: u8 = b'+';
const ARROWS: [u8; 6] = *b"\x1A\x1B\x18\x19/\xDB";

impl Xterm {
    pub(super) fn act_on_character(&mut self, terminal: &mut Terminal<impl Machine>, byte: u8) {
        match byte {
            FIRST_LINE..DEL if self.draws_lines() => {
                self.print(terminal, LINES[usize::from(byte - FIRST_LINE)])
            }
            FIRST_ARROW..=b'0' if self.has(SHIFTED) && self.has(G1_LINES) => {
                self.print(terminal, ARROWS[usize::from(byte - FIRST_ARROW)])
            }
            0 | DEL | SO | SI if self.shows_dos_text(terminal) => self.print(terminal, byte),
            0 | DEL => {}
            SO | SI => {
                self.style &= !WRAPS_AT_ONCE;
                self.set(SHIFTED, byte == SO);
            }
            TAB => self.stops.forwards(&mut terminal.pen, 1),
            LF if terminal.hidden == LineEnd::None => {
                self.line_down(terminal);
                if self.has(NEW_LINE) {
                    terminal.pen.cursor[Column] = 0;
                }
            }
            // It cancels the wrap itself, since on a screen of one column it moves nothing.
            CR if terminal.hidden == LineEnd::None => {
                (terminal.pen.cursor[Column], self.wrap_at) = (0, Position::NOWHERE)
            }
            BEL | BS | LF | CR => additions::character(terminal, byte),
            _ => self.print(terminal, byte),
        }
        self.cancel_wrap_if_moved(terminal);
    }

    /// Text in the code page that is not meant for an xterm, such as ANSI art, counts on DOS's ways.
    fn shows_dos_text(&self, terminal: &mut Terminal<impl Machine>) -> bool {
        Part::Utf8.is_in()
            && *terminal.screen.encoding() == Encoding::CodePage
            && !self.flags.is_meant_for_xterm
    }

    fn draws_lines(&self) -> bool {
        if self.has(SHIFTED) { self.has(G1_LINES) } else { self.has(G0_LINES) }
    }

    pub(super) fn print(&mut self, terminal: &mut Terminal<impl Machine>, glyph: u8) {
        self.wrap_if_pending(terminal);
        if self.has(INSERT) {
            terminal.scroll_rest(Direction::Right, 1);
        }
        self.last_glyph = glyph;
        self.repeat(terminal, 1);
    }

    /// Draws the last glyph so many times, but stops at the end of the row.
    pub(super) fn repeat(&mut self, terminal: &mut Terminal<impl Machine>, mut count: u8) {
        while terminal.draw_in_row(self.last_glyph) {
            count -= 1;
            if count == 0 {
                return;
            }
        }
        if terminal.wraps {
            self.wrap_at = terminal.pen.cursor;
            if self.style & WRAPS_AT_ONCE != 0 || self.shows_dos_text(terminal) {
                self.wrap_if_pending(terminal);
            }
        }
    }

    pub(super) fn wrap_if_pending(&mut self, terminal: &mut Terminal<impl Machine>) {
        if replace(&mut self.wrap_at, Position::NOWHERE) == terminal.pen.cursor {
            self.new_line(terminal);
        }
    }

    /// A wrap is pending only as long as the cursor stays.
    pub(super) fn cancel_wrap_if_moved(&mut self, terminal: &Terminal<impl Machine>) {
        if self.wrap_at != terminal.pen.cursor {
            self.wrap_at = Position::NOWHERE;
        }
    }
}
