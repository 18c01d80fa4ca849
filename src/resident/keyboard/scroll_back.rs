//! Shows the history while DOS waits for a key.

use crate::console::ascii::ESC;
use crate::console::history;
use crate::console::screen::Axis::Row;
use crate::hardware::bios;
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::keyboard::previous_keyboard;
use crate::resident::lock::PcConsole;
use crate::resident::output;
use crate::resident::screen::{history as lines, show_cursor};
use crate::resident::settings::settings;

/// Opens the view if this keystroke, which `function` has found, asks for it. The key that closes
/// it stays in the BIOS's buffer, so DOS sees it as it would have without the view.
pub fn open_if_asked(console: &mut PcConsole, keystroke: u16, function: u8) -> bool {
    let terminal = console.terminal();
    if !history::opens(keystroke, bios::KB_FLAG.byte() & bios::SHIFTS != 0)
        || terminal.keys.is_defined(&terminal.buffer, keystroke)
    {
        return false;
    }
    let read = function & ENHANCED | settings().enhanced_keyboard;
    if function & STATUS != 0 {
        previous_keyboard(read);
    }
    terminal.open();
    let (screen, pen) = (&mut terminal.screen, &terminal.pen);
    // The screen goes into the history meanwhile, so that the end of the history shows the screen.
    if lines::can_hold(screen, pen) {
        let (page, had_cursor) = (u16::from(pen.last[Row]), bios::is_cursor_visible());
        show_cursor(false);
        lines::save(screen, pen, pen.last[Row] + 1);
        let (most, mut back) = (lines::above_screen(screen, pen), Some(page));
        while let Some(wanted) = back {
            let shown = wanted.min(most);
            lines::show(screen, pen, shown);
            lines::show_place(screen, pen, shown, most);
            let keystroke = next_keystroke(read);
            back = history::moved(shown, keystroke, page);
            if back.is_some() || keystroke as u8 == ESC {
                previous_keyboard(read);
            }
        }
        lines::show(screen, pen, 0);
        lines::take_back_screen(pen);
        show_cursor(had_cursor);
    }
    output::close(console);
    true
}

/// Waits for one, and leaves it in the BIOS's buffer.
fn next_keystroke(read: u8) -> u16 {
    loop {
        if let (true, keystroke) = previous_keyboard(read | STATUS) {
            return keystroke;
        }
    }
}
