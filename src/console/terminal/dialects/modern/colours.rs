//! Colours that can be swapped and hidden, and the nearest to those that the PC lacks.

use super::{CONCEAL, PC_FONT, REVERSE, WRAPS_AT_ONCE};
use crate::console::buffer::Memory;
use crate::console::screen::Screen;
use crate::console::terminal::Terminal;
use crate::console::terminal::colours::{BLINK, BRIGHT};
use crate::console::terminal::dialects::additions::{DIRECT, INDEXED, select_indexed};

/// False for a code that the other dialects are to act on.
#[inline(never)]
pub(in crate::console::terminal::dialects) fn colour(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    code: u8,
) -> bool {
    let style = &mut terminal.buffer.memory.modern().style;
    match code {
        29.. => return false,
        0 => {
            *style &= WRAPS_AT_ONCE;
            return false;
        }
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

#[inline(never)]
pub(in crate::console::terminal::dialects) fn attribute(
    terminal: &mut Terminal<impl Screen, impl Memory>,
) -> u8 {
    let (style, mut attribute) = (terminal.modern().style, terminal.colours.attribute());
    if style & (REVERSE | CONCEAL) == 0 {
        return attribute;
    }
    // Else the background has no bit for brightness.
    let bright = if terminal.has_bright_backgrounds() { BRIGHT } else { 0 };
    if style & REVERSE != 0 {
        attribute = terminal.colours.without_emphasis().rotate_left(4) & (!BLINK | bright << 4)
            | terminal.colours.emphasis;
    }
    if style & CONCEAL != 0 { attribute & 0xF0 | attribute >> 4 & (7 | bright) } else { attribute }
}

/// For the nearest of the PC's colours, which count in ANSI's order here.
pub struct Search {
    red_green_blue: [u8; 3],
    best: u8,
    distance: i16,
}

/// Each colour's thirds of full blue, green and red, in two bits each.
const THIRDS: [u8; 16] = [
    0b00_00_00, 0b00_00_10, 0b00_10_00, 0b00_01_10, 0b10_00_00, 0b10_00_10, 0b10_10_00, 0b10_10_10,
    0b01_01_01, 0b01_01_11, 0b01_11_01, 0b01_11_11, 0b11_01_01, 0b11_01_11, 0b11_11_01, 0b11_11_11,
];
const THIRD: u8 = 85;

impl Search {
    pub const NEW: Self = Self { red_green_blue: [0; 3], best: 0, distance: 0 };

    /// Of the bright colours, and of the dark ones, the nearest follows from each part alone. But
    /// the PC has brown for dark yellow, so there its neighbours are tried too.
    fn nearest(&mut self, may_be_bright: bool) -> u8 {
        const GREEN: u8 = 2;
        const BROWN: u8 = 3;
        const WHITE: u8 = 7;
        self.distance = i16::MAX;
        let dark = self.parts_above(THIRD);
        if dark == BROWN {
            self.consider(GREEN);
            self.consider(WHITE);
        } else {
            self.consider(dark);
        }
        self.consider(BROWN);
        if may_be_bright {
            self.consider(BRIGHT | self.parts_above(2 * THIRD));
        }
        self.best
    }

    #[inline(never)]
    fn parts_above(&self, level: u8) -> u8 {
        let [red, green, blue] = self.red_green_blue;
        u8::from(red > level) | u8::from(green > level) << 1 | u8::from(blue > level) << 2
    }

    /// The square of the distance is compared without what all colours' have in common.
    #[inline(never)]
    fn consider(&mut self, colour: u8) {
        let (mut thirds, mut distance) = (THIRDS[usize::from(colour % 16)], 0);
        for &wanted in &self.red_green_blue {
            let own = thirds % 4;
            distance += i16::from(own) * (i16::from(own * THIRD) - 2 * i16::from(wanted));
            thirds /= 4;
        }
        if distance < self.distance {
            (self.best, self.distance) = (colour, distance);
        }
    }

    /// xterm's colours from 16 on: a cube of six levels, and then greys.
    fn aim_at(&mut self, index: u8) {
        const CUBE: u8 = 16;
        const GREYS: u8 = 232;
        let mut rest = index - CUBE;
        for part in self.red_green_blue.iter_mut().rev() {
            *part = match rest % 6 {
                _ if index >= GREYS => 8 + 10 * (index - GREYS),
                0 => 0,
                level => 55 + 40 * level,
            };
            rest /= 6;
        }
    }
}

/// Takes the rest of a `38` or `48`.
#[inline(never)]
pub(in crate::console::terminal::dialects) fn extended_colour(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    code: u8,
) {
    match terminal.buffer.next_parameter() {
        Some(INDEXED) => match terminal.buffer.take_parameter() {
            index @ ..16 => return select_indexed(terminal, code, index),
            index => terminal.modern().search.aim_at(index),
        },
        Some(DIRECT) => {
            for part in 0..3 {
                terminal.modern().search.red_green_blue[part] = terminal.buffer.take_parameter();
            }
        }
        Some(_) => return terminal.buffer.put_back_parameter(),
        None => return,
    }
    let may_be_bright = code == 38 || terminal.has_bright_backgrounds();
    let index = terminal.modern().search.nearest(may_be_bright);
    select_indexed(terminal, code, index);
}
