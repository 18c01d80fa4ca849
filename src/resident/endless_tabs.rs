//! DOSBox-X's DOS expands a TAB by sending spaces until the BIOS's cursor is at a tab stop. Inside a
//! sequence, or in the last column with wrap off, they don't move it, and the machine would hang.

use super::Driver;
use crate::ascii::TAB;

/// More spaces than a key definition can hold.
const ENDLESS: u16 = 300;

impl Driver {
    /// For after each character that the lane did not take.
    #[inline(never)]
    #[unsafe(link_section = ".part.endless_tabs")]
    pub(super) fn end_endless_tab(&mut self) {
        let spaces = core::mem::take(&mut self.idle_spaces) + 1;
        let is_in_sequence = self.console.is_in_sequence();
        let terminal = &self.console.terminal;
        if self.caller.al() != b' ' || !is_in_sequence && !terminal.is_held_at_edge() {
            // The cursor is free to reach a tab stop.
        } else if spaces < ENDLESS {
            self.idle_spaces = spaces;
        } else if is_in_sequence {
            self.console.put(TAB);
            self.finish_output();
        } else {
            terminal.screen.report_next_tab_stop();
        }
    }
}
