//! Shows the history while DOS waits for a key.

use crate::console::ascii::ESC;
use crate::console::history;
use crate::console::screen::Axis::Row;
use crate::console::screen::Screen;
use crate::hardware::bios;
use crate::hardware::keyboard::previous_keyboard;
use crate::resident::held::PcConsole;
use crate::resident::output;
use crate::resident::screen::history::Lines;

/// No BIOS gives this keystroke.
pub const NO_KEY: u16 = 0xFFFF;

/// Gives the keystroke that DOS is to get in place of this one, which `function` has read.
#[inline(never)]
pub fn offer(console: &mut PcConsole, mut keystroke: u16, function: u8) -> u16 {
    let terminal = &mut console.terminal;
    if !history::opens(keystroke, bios::KB_FLAG.byte() & bios::SHIFTS != 0)
        || terminal.keys.is_defined(&terminal.buffer, keystroke)
    {
        return keystroke;
    }
    terminal.screen.open(&mut terminal.pen);
    // The screen goes into the history for the while, so the view at its end is the screen.
    if let Some(mut lines) = Lines::of(&mut terminal.screen, &terminal.pen) {
        let page = u16::from(terminal.pen.last[Row]);
        lines.keep(terminal.pen.last[Row] + 1);
        let (most, mut back) = (lines.above_screen(), page);
        loop {
            back = back.min(most);
            lines.show(back);
            lines.show_place(back, most);
            keystroke = previous_keyboard(function).1;
            let Some(moved) = history::moved(back, keystroke, page) else { break };
            back = moved;
        }
        lines.show(0);
        lines.take_back_screen();
    }
    output::close(console);
    if keystroke as u8 == ESC { NO_KEY } else { keystroke }
}
