//! Shows the history while DOS waits for a key.

use crate::console::ascii::ESC;
use crate::console::history;
use crate::console::screen::Axis::Row;
use crate::console::screen::Screen;
use crate::hardware::bios;
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::keyboard::previous_keyboard;
use crate::resident::held::PcConsole;
use crate::resident::output;
use crate::resident::screen::history::Lines;
use crate::resident::screen::show_cursor;
use crate::resident::settings::settings;

/// Opens the view if this keystroke, which `function` has found, is to. The key that closes it is
/// left for DOS, which thus looks at it as it would have without the view.
#[inline(never)]
pub fn takes(console: &mut PcConsole, keystroke: u16, function: u8) -> bool {
    let terminal = &mut console.terminal;
    if !history::opens(keystroke, bios::KB_FLAG.byte() & bios::SHIFTS != 0)
        || terminal.keys.is_defined(&terminal.buffer, keystroke)
    {
        return false;
    }
    let read = function & ENHANCED | settings().enhanced_keyboard;
    if function & STATUS != 0 {
        previous_keyboard(read);
    }
    terminal.screen.open(&mut terminal.pen);
    // The screen goes into the history for the while, so the view at its end is the screen.
    if let Some(mut lines) = Lines::of(&mut terminal.screen, &terminal.pen) {
        let (page, had_cursor) = (u16::from(terminal.pen.last[Row]), bios::is_cursor_visible());
        show_cursor(false);
        lines.keep(terminal.pen.last[Row] + 1);
        let (most, mut back) = (lines.above_screen(), Some(page));
        while let Some(wanted) = back {
            let shown = wanted.min(most);
            lines.show(shown);
            lines.show_place(shown, most);
            let keystroke = next_keystroke(read);
            back = history::moved(shown, keystroke, page);
            if back.is_some() || keystroke as u8 == ESC {
                previous_keyboard(read);
            }
        }
        lines.show(0);
        lines.take_back_screen();
        show_cursor(had_cursor);
    }
    output::close(console);
    true
}

/// Waits for one, and leaves it in the BIOS's buffer.
#[inline(never)]
fn next_keystroke(read: u8) -> u16 {
    loop {
        if let (true, keystroke) = previous_keyboard(read | STATUS) {
            return keystroke;
        }
    }
}
