//! Select Graphic Rendition, `ESC[...m`, in terms of the PC's attribute byte.

use super::{Terminal, WHITE_ON_BLACK};
use crate::buffer::Memory;
use crate::screen::Screen;

const FOREGROUND: u8 = 0x07;
const BOLD: u8 = 0x08;
const BACKGROUND: u8 = 0x70;
const BLINK: u8 = 0x80;
const COLOURS: u8 = FOREGROUND | BACKGROUND;
/// On a monochrome screen this foreground is underlined.
const UNDERLINE: u8 = 0x01;

/// ANSI's eight colours in both nibbles. The PC has red and blue the other way round.
const PALETTE: [u8; 8] = [0x00, 0x44, 0x22, 0x66, 0x11, 0x55, 0x33, 0x77];

/// A code, the bits that it keeps, and the bits that it sets.
const RULES: [[u8; 3]; 10] = [
    [2, !BOLD, 0],
    [5, !BLINK, BLINK],
    [6, !BLINK, BLINK],
    [7, !COLOURS, BACKGROUND],
    [22, !BOLD, 0],
    [25, !BLINK, 0],
    [27, !COLOURS, WHITE_ON_BLACK],
    [28, !COLOURS, WHITE_ON_BLACK],
    [39, !FOREGROUND, WHITE_ON_BLACK],
    [49, !BACKGROUND, 0],
];

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub(super) fn select_colours(&mut self) {
        while self.buffer.has_parameters() {
            match self.buffer.take_parameter() {
                0 => self.pen.attribute = WHITE_ON_BLACK,
                1 => self.pen.attribute |= BOLD,
                code @ 30..=37 => self.set_colour(FOREGROUND, code - 30),
                code @ 40..=47 => self.set_colour(BACKGROUND, code - 40),
                code => self.select_rare(code),
            }
        }
    }

    /// Colours 8 to 15 are bright, which a background can't be.
    #[inline(never)]
    #[cfg_attr(feature = "resident", unsafe(link_section = ".hot"), allow(unsafe_code))]
    fn set_colour(&mut self, layer: u8, colour: u8) {
        let bright = colour & (layer << 1) & BOLD;
        self.pen.attribute =
            self.pen.attribute & !layer | PALETTE[usize::from(colour & 7)] & layer | bright;
    }

    #[inline(never)]
    fn select_rare(&mut self, code: u8) {
        let attribute = self.pen.attribute;
        match code {
            4 if self.screen.is_monochrome() => {
                self.pen.attribute = attribute & !FOREGROUND | UNDERLINE
            }
            24 if self.screen.is_monochrome() && attribute & FOREGROUND == UNDERLINE => {
                self.pen.attribute |= WHITE_ON_BLACK;
            }
            8 => {
                self.pen.attribute = attribute & (BLINK | BACKGROUND) | attribute >> 4 & FOREGROUND
            }
            38 => self.select_extended(FOREGROUND),
            48 => self.select_extended(BACKGROUND),
            90..=97 => self.set_colour(FOREGROUND, code - 90 + 8),
            100..=107 => self.set_colour(BACKGROUND, code - 100),
            _ => {
                let bytes = RULES.as_flattened();
                let mut rule = 0;
                while rule < bytes.len() - 2 {
                    if bytes[rule] == code {
                        self.pen.attribute = attribute & bytes[rule + 1] | bytes[rule + 2];
                    }
                    rule += 3;
                }
            }
        }
    }

    fn select_extended(&mut self, layer: u8) {
        const DIRECT: u8 = 2;
        const INDEXED: u8 = 5;
        match self.buffer.take_parameter() {
            INDEXED => {
                let colour = self.buffer.take_parameter();
                if colour < 16 {
                    self.set_colour(layer, colour);
                }
            }
            DIRECT => (0..3_u8).for_each(|_| _ = self.buffer.take_parameter()),
            _ => {}
        }
    }
}
