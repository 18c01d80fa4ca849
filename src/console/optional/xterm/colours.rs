//! Colours that can be swapped and hidden, and those that the PC lacks.

use super::state::{CONCEAL, PC_FONT, REVERSE, WRAPS_AT_ONCE, Xterm};
use crate::console::colours::{BLINK, BRIGHT, background, foreground};
use crate::console::dialects::additions::{DIRECT, INDEXED};
use crate::console::optional::look::has_bright_backgrounds;
use crate::console::screen::Screen;
use crate::console::terminal::{Machine, Terminal};

const BACKGROUND: u8 = 48;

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

    /// Takes the rest of a `38` or `48`.
    pub(super) fn select_extended(&mut self, terminal: &mut Terminal<impl Machine>, code: u8) {
        let is_background = code == BACKGROUND;
        let may_be_bright = !is_background || has_bright_backgrounds(&mut terminal.screen);
        let buffer = &mut terminal.buffer;
        let index = match buffer.next_parameter() {
            Some(INDEXED) => match buffer.take_parameter() {
                index @ ..16 => index,
                index => {
                    self.search.aim_at(index);
                    self.search.nearest(may_be_bright)
                }
            },
            Some(DIRECT) => {
                self.search.red_green_blue.fill_with(|| buffer.take_parameter());
                self.search.nearest(may_be_bright)
            }
            Some(_) => return buffer.put_back_parameter(),
            None => return,
        };
        let bright = if may_be_bright { index & BRIGHT } else { 0 };
        match is_background {
            true => terminal.colours.background = background(index % 8) | bright << 4,
            false => terminal.colours.set_foreground(foreground(index % 8) | bright),
        }
    }

    /// Sets the pen's attribute from the terminal's colours and the style.
    pub(super) fn update_pen(&self, terminal: &mut Terminal<impl Machine>) {
        let mut attribute = terminal.colours.attribute();
        if self.style & (REVERSE | CONCEAL) != 0 {
            // Without bright backgrounds, that bit of a background would make it blink.
            let bright = if has_bright_backgrounds(&mut terminal.screen) { BRIGHT } else { 0 };
            if self.style & REVERSE != 0 {
                let swapped = terminal.colours.without_emphasis().rotate_left(4);
                attribute = swapped & (!BLINK | bright << 4) | terminal.colours.emphasis;
            }
            if self.style & CONCEAL != 0 {
                attribute = attribute & 0xF0 | attribute >> 4 & (7 | bright);
            }
        }
        terminal.pen.attribute = attribute;
    }
}
