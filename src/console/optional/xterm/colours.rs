//! Colours that can be swapped and hidden, and those that the PC lacks.

use super::state::{APPROXIMATE, CONCEAL, PC_FONT, REVERSE, WRAPS_AT_ONCE, Xterm};
use crate::console::colours::{BLINK, BRIGHT, WHITE, WHITE_ON_BLACK, background, foreground};
use crate::console::dialects::additions::{DIRECT, INDEXED};
use crate::console::optional::look::has_bright_backgrounds;
use crate::console::screen::Screen;
use crate::console::terminal::{Machine, Terminal};

const BACKGROUND: u8 = 48;
/// The PC has no colour for underlines.
pub const UNDERLINE_COLOUR: u8 = 58;
/// The indexed colours before it are the PC's own.
const FIRST_MIXED: u8 = 16;
const BLACK_ON_WHITE: u8 = WHITE << 4;

impl Xterm {
    /// False for a code that another dialect is to act on.
    pub(super) fn select_colour(
        &mut self,
        terminal: &mut Terminal<impl Machine>,
        code: u8,
    ) -> bool {
        let style = &mut self.style;
        match code {
            0 => {
                *style &= WRAPS_AT_ONCE;
                return false;
            }
            100.. => {
                *style |= APPROXIMATE;
                return false;
            }
            29.. => return false,
            7 => *style |= REVERSE,
            27 => *style &= !REVERSE,
            8 => *style |= CONCEAL,
            28 => *style &= !CONCEAL,
            10 => *style = *style & !PC_FONT | WRAPS_AT_ONCE,
            11 => *style |= PC_FONT | WRAPS_AT_ONCE,
            2 | 22 => terminal.colours.emphasis &= BLINK,
            4 => return !terminal.screen.is_monochrome(),
            _ => return false,
        }
        true
    }

    /// Takes the rest of a `38`, `48` or `58`.
    pub(super) fn select_extended(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) {
        let is_background = code == BACKGROUND;
        let may_be_bright = !is_background || has_bright_backgrounds(&mut terminal.screen);
        let buffer = &mut terminal.buffer;
        let mut index = FIRST_MIXED;
        match buffer.next_parameter() {
            Some(INDEXED) => {
                index = buffer.take_parameter();
                self.search.aim_at(index);
            }
            Some(DIRECT) => self.search.red_green_blue.fill_with(|| buffer.take_parameter()),
            Some(_) => return buffer.put_back_parameter(),
            None => return,
        }
        if code == UNDERLINE_COLOUR {
            return;
        } else if self.style & APPROXIMATE == 0 || index < FIRST_MIXED {
            self.request.forget();
        }
        if index >= BRIGHT {
            self.style |= APPROXIMATE;
        }
        if index >= FIRST_MIXED {
            self.request.note(code, &self.search.red_green_blue);
            index = self.search.nearest(may_be_bright);
        }
        let bright = if may_be_bright { index & BRIGHT } else { 0 };
        match is_background {
            true => terminal.colours.background = background(index % 8) | bright << 4,
            false => terminal.colours.set_foreground(foreground(index % 8) | bright),
        }
    }

    /// Sets the pen's attribute, and that of erased cells, from the terminal's colours and the style.
    #[inline(always)]
    pub(super) fn update_pen(&mut self, terminal: &mut Terminal<impl Machine>) {
        terminal.pen.attribute = terminal.colours.attribute();
        terminal.screen.set_fill_difference(0);
        if self.style & (REVERSE | CONCEAL | APPROXIMATE) != 0 || terminal.screen.is_monochrome() {
            self.restyle_pen(terminal);
        }
    }

    #[inline(never)]
    fn restyle_pen(&mut self, terminal: &mut Terminal<impl Machine>) {
        let Terminal { screen, pen, colours, .. } = terminal;
        // Without bright backgrounds, that bit of a background would make it blink.
        let backgrounds = if has_bright_backgrounds(screen) { 0xF0 } else { 0x70 };
        let (plain, mut attribute) = (pen.attribute, pen.attribute);
        let is_meant_alike = self.request.end_sequence()
            || self.style & APPROXIMATE == 0 && plain << 4 == plain & backgrounds;
        if self.style & REVERSE != 0 {
            let swapped = colours.without_emphasis().rotate_left(4);
            attribute = swapped & (backgrounds | 0x0F) | colours.emphasis;
        }
        let mut fill = plain;
        if is_meant_alike {
            // Such text is not there to be read.
        } else if screen.is_monochrome() {
            (attribute, fill) = (for_monochrome(attribute), for_monochrome(plain));
        } else if attribute << 4 == attribute & backgrounds {
            attribute ^= if attribute & 0x0F == WHITE { WHITE } else { BRIGHT };
        }
        if self.style & CONCEAL != 0 {
            let hidden = attribute & 0xF0 | (attribute & backgrounds) >> 4;
            attribute = if screen.is_monochrome() { 0 } else { hidden };
        }
        pen.attribute = attribute;
        screen.set_fill_difference(attribute ^ fill);
    }
}

/// An MDA shows nothing of dark grey on black, and an EGA or VGA with its screen nothing of one
/// colour on another.
fn for_monochrome(attribute: u8) -> u8 {
    let shown = match (attribute & WHITE, attribute & BLACK_ON_WHITE) {
        (0, 0) => WHITE_ON_BLACK,
        (0, _) | (_, BLACK_ON_WHITE) => BLACK_ON_WHITE,
        _ => attribute & 0x0F,
    };
    shown | attribute & BLINK
}
