//! The fast path for a control character from INT 29h. It passes by the filters and the parser, and
//! takes the screen from the cache instead of the BIOS.

use super::{cached_row, fast_path};
use crate::console::ascii::{ESC, TAB, TAB_WIDTH};
use crate::console::screen::Axis::Column;
use crate::resident::lock::PcConsole;

/// For a byte below 32. False if it is left to the plain path.
pub fn take(console: &mut PcConsole, byte: u8) -> bool {
    if byte == ESC || !console.takes_letters() {
        return false;
    }
    let terminal = console.terminal();
    if !cached_row::read_cursor(&terminal.screen, &mut terminal.pen) {
        return false;
    }
    if !(byte == TAB && take_tab(console)) {
        console.dispatcher.act_on_character(byte);
    }
    cached_row::write_cursor(&console.terminal().pen);
    if console.dispatcher.are_dialects_idle() {
        fast_path::accept_letters();
    }
    true
}

/// Draws all of its spaces at once, unless they would wrap.
fn take_tab(console: &mut PcConsole) -> bool {
    let takes_tabs = console.dispatcher.takes_tabs();
    let terminal = console.terminal();
    let pen = &terminal.pen;
    let before_stop = pen.cursor[Column] | (TAB_WIDTH - 1);
    if takes_tabs || before_stop >= pen.last[Column] {
        return false;
    }
    let spaces = before_stop + 1 - pen.cursor[Column];
    terminal.erase_characters(spaces);
    terminal.pen.cursor[Column] += spaces;
    true
}
