//! Text and control characters.

use super::{G0_LINES, G1_LINES, INSERT, NEW_LINE, SHIFTED, WRAPS_AT_ONCE};
use crate::console::ascii::{BEL, BS, CR, DEL, LF, SI, SO, TAB, TAB_WIDTH};
use crate::console::buffer::Memory;
use crate::console::screen::Axis::Column;
use crate::console::screen::{Direction, Screen};
use crate::console::terminal::{NOWHERE, Swallowing, Terminal};

const FIRST_LINE: u8 = b'`';
/// The VT100's set for line drawing, in the PC's glyphs.
const LINES: [u8; 31] = *b"\x04\xB1????\xF8\xF1??\xD9\xBF\xDA\xC0\xC5\xC4\xC4\xC4\xC4_\xC3\xB4\xC1\xC2\xB3\xF3\xF2\xE3?\x9C\xFA";

#[inline(never)]
pub(in crate::console::terminal::dialects) fn character(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    byte: u8,
) {
    terminal.screen.open(&mut terminal.pen);
    match byte {
        FIRST_LINE..DEL if terminal.draws_lines() => {
            terminal.print_modern(LINES[usize::from(byte - FIRST_LINE)])
        }
        0 | DEL => {}
        SO | SI => {
            terminal.modern().style &= !WRAPS_AT_ONCE;
            terminal.modern().set(SHIFTED, byte == SO);
        }
        TAB => terminal.tab(1),
        LF if terminal.swallowing == Swallowing::Nothing => {
            terminal.line_down();
            if terminal.modern().has(NEW_LINE) {
                terminal.pen.cursor[Column] = 0;
            }
        }
        // On a screen of one column, it does not move the cursor.
        CR if terminal.swallowing == Swallowing::Nothing => {
            (terminal.pen.cursor[Column], terminal.modern().wrap_at) = (0, NOWHERE)
        }
        BEL | BS | LF | CR => terminal.act_on_character(byte),
        _ => terminal.print_modern(byte),
    }
    terminal.drop_wrap_if_moved();
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    fn draws_lines(&mut self) -> bool {
        let modern = self.modern();
        if modern.has(SHIFTED) { modern.has(G1_LINES) } else { modern.has(G0_LINES) }
    }

    #[inline(never)]
    pub(in crate::console::terminal) fn print_modern(&mut self, glyph: u8) {
        self.wrap_if_waiting();
        if self.modern().has(INSERT) {
            self.slide_rest(Direction::Right, 1);
        }
        self.modern().last_glyph = glyph;
        self.repeat(1);
    }

    /// It stops at the end of the row.
    #[inline(never)]
    pub(super) fn repeat(&mut self, mut count: u8) {
        loop {
            let glyph = self.modern().last_glyph;
            if !self.draw_in_row(glyph) {
                break;
            }
            count -= 1;
            if count == 0 {
                return;
            }
        }
        if self.wraps {
            self.modern().wrap_at = self.pen.cursor;
            if self.modern().style & WRAPS_AT_ONCE != 0 {
                self.wrap_if_waiting();
            }
        }
    }

    #[inline(never)]
    pub(in crate::console) fn wrap_if_waiting(&mut self) {
        if core::mem::replace(&mut self.modern().wrap_at, NOWHERE).to_word()
            == self.pen.cursor.to_word()
        {
            self.pen.cursor[Column] = 0;
            self.line_down();
        }
    }

    #[inline(never)]
    pub(super) fn tab(&mut self, mut count: u8) {
        let column = &mut self.pen.cursor[Column];
        while count != 0 {
            (*column, count) = ((*column | (TAB_WIDTH - 1)).saturating_add(1), count - 1);
        }
        self.pen.move_to(self.pen.cursor);
    }

    pub(super) fn tab_back(&mut self, mut count: u8) {
        let column = &mut self.pen.cursor[Column];
        while count != 0 {
            (*column, count) = (column.saturating_sub(1) & !(TAB_WIDTH - 1), count - 1);
        }
    }
}
