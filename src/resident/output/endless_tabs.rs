//! DOSBox-X's DOS expands a TAB by sending spaces until the BIOS's cursor is at a tab stop. Inside a
//! sequence, or in the last column with wrap off, they don't move it, and the machine would hang.

use crate::console::parser::State;
use crate::resident::lock::PcConsole;

/// More spaces than a key definition can hold.
const ENDLESS: u16 = 300;

/// How many in a row have left the cursor where it was.
static mut IDLE_SPACES: u16 = 0;

/// It is told of each character that the fast path did not take. True if a real TAB must end the sequence.
pub fn needs_tab(console: &mut PcConsole, character: u8) -> bool {
    let idle_spaces = &raw mut IDLE_SPACES;
    // SAFETY: only the lock's holder comes here.
    let idle_spaces = unsafe { &mut *idle_spaces };
    let spaces = core::mem::take(idle_spaces) + 1;
    let is_in_sequence = console.parser.state() != State::Ground;
    if character != b' ' || !is_in_sequence && !console.terminal().is_stuck_at_edge() {
        // The cursor is free to reach a tab stop.
    } else if spaces < ENDLESS {
        *idle_spaces = spaces;
    } else if is_in_sequence {
        return true;
    } else {
        console.terminal().screen.report_next_tab_stop();
    }
    false
}
