//! What a look that lasts changes: the default colours, and bright backgrounds.

use crate::console::buffer::Memory;
use crate::console::parser::Prefix;
use crate::console::screen::Screen;
use crate::console::terminal::Terminal;
use crate::console::terminal::colours::{BLINK, background};

/// False for a code that the other dialects are to act on.
#[inline(never)]
pub(super) fn colour(terminal: &mut Terminal<impl Screen, impl Memory>, code: u8) -> bool {
    let (look, colours) = (terminal.buffer.memory.look(), &mut terminal.colours);
    match code {
        0 => *colours = look.colours,
        27 | 28 => colours.set_both(look.colours),
        39 => colours.set_foreground(look.colours.foreground),
        49 => colours.background = look.colours.background,
        100..=107 if look.has_bright_backgrounds => {
            colours.background = background(code - 100) | BLINK
        }
        _ => return false,
    }
    true
}

/// False for a mode that the other dialects are to set.
#[inline(always)]
pub(super) fn mode(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    number: u8,
    is_on: bool,
) -> bool {
    const BRIGHT_BACKGROUNDS: u8 = 33;
    let is_ours = prefix == Prefix::Question && number == BRIGHT_BACKGROUNDS;
    if is_ours {
        terminal.look().has_bright_backgrounds = is_on;
        terminal.screen.show_look();
    }
    is_ours
}
