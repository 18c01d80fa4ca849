//! The sequences that a look that lasts changes: the default colours, and bright backgrounds.

use crate::console::colours::{BLINK, Colours, background};
use crate::console::parser::Prefix;
use crate::console::screen::Screen;
use crate::console::seams::{Dialect, PartState};
use crate::console::terminal::{Machine, Terminal};
use crate::parts::Part;

pub const BRIGHT_BACKGROUNDS: u16 = 33;

/// It has no state, since the look itself belongs to the screen.
pub struct LookCodes;

impl PartState for LookCodes {
    const NEW: Self = Self;
}

impl Dialect for LookCodes {
    fn mode(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        prefix: Prefix,
        number: u16,
        is_on: bool,
    ) -> bool {
        let is_ours = prefix == Prefix::Question && number == BRIGHT_BACKGROUNDS;
        if is_ours {
            terminal.screen.look().has_bright_backgrounds = is_on;
            terminal.screen.show_look();
        }
        is_ours
    }

    fn colour(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) -> bool {
        let (look, colours) = (terminal.screen.look(), &mut terminal.colours);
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
}

/// What `ESC[0m` gives, with or without this part.
pub fn default_colours(screen: &mut impl Screen) -> Colours {
    if Part::Look.is_in() { screen.look().colours } else { Colours::DEFAULT }
}

pub fn has_bright_backgrounds(screen: &mut impl Screen) -> bool {
    Part::Look.is_in() && screen.look().has_bright_backgrounds
}
