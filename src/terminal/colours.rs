//! Select Graphic Rendition, `ESC[...m`, in terms of the PC's attribute byte.

use super::{Terminal, WHITE_ON_BLACK};
use crate::buffer::Memory;
use crate::screen::Screen;

const FOREGROUND: u8 = 0x07;
const BOLD: u8 = 0x08;
const BACKGROUND: u8 = 0x70;
const BLINK: u8 = 0x80;
const COLOURS: u8 = FOREGROUND | BACKGROUND;
/// On a monochrome screen this foreground, blue, is underlined.
const UNDERLINE: u8 = 0x01;
const UNDERLINED: u8 = 34;

/// ANSI's eight colours in both nibbles. The PC has red and blue the other way round.
const PALETTE: [u8; 8] = [0x00, 0x44, 0x22, 0x66, 0x11, 0x55, 0x33, 0x77];

/// A code, the bits that it keeps, and the bits that it sets.
const RULES: [[u8; 3]; 11] = [
    [2, !BOLD, 0],
    [5, !BLINK, BLINK],
    [6, !BLINK, BLINK],
    [7, !COLOURS, BACKGROUND],
    [8, BLINK | BACKGROUND, 0],
    [22, !BOLD, 0],
    [25, !BLINK, 0],
    [27, !COLOURS, WHITE_ON_BLACK],
    [28, !COLOURS, WHITE_ON_BLACK],
    [39, !FOREGROUND, WHITE_ON_BLACK],
    [49, !BACKGROUND, 0],
];

/// The attribute after one of the codes that nearly all art keeps to.
#[inline(never)]
#[cfg_attr(feature = "resident", unsafe(link_section = ".hot"), allow(unsafe_code))]
pub fn common(code: u8, attribute: u8) -> Option<u8> {
    let (layer, colour) = match code.checked_sub(30) {
        Some(colour @ ..8) => (FOREGROUND, colour),
        Some(above) => (BACKGROUND, Some(above.wrapping_sub(10)).filter(|&colour| colour < 8)?),
        None if code == 0 => return Some(WHITE_ON_BLACK),
        None => return (code == 1).then_some(attribute | BOLD),
    };
    Some((PALETTE[usize::from(colour & 7)] ^ attribute) & layer ^ attribute)
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub(super) fn select_colours(&mut self) {
        while let Some(code) = self.buffer.next_parameter() {
            match common(code, self.pen.attribute) {
                Some(attribute) => self.pen.attribute = attribute,
                None => self.select_rare(code),
            }
        }
    }

    #[inline(never)]
    fn select_rare(&mut self, mut code: u8) {
        const BRIGHT: u8 = 60;
        if code == 38 || code == 48 {
            let Some(colour) = self.take_indexed_colour() else { return };
            code = code - 8 + if colour < 8 { colour } else { colour - 8 + BRIGHT };
        }
        let mut attribute = self.pen.attribute;
        let (rules, mut rule) = (RULES.as_flattened(), 0);
        while rule < rules.len() - 2 {
            if rules[rule] == code {
                attribute = attribute & rules[rule + 1] | rules[rule + 2];
            }
            rule += 3;
        }
        if code >= 30 + BRIGHT {
            // A background can't be bright.
            if code < 38 + BRIGHT {
                attribute |= BOLD;
            }
            code -= BRIGHT;
        } else if code == 8 {
            attribute |= attribute >> 4 & FOREGROUND;
        } else if self.screen.is_monochrome() {
            if code == 4 {
                code = UNDERLINED;
            } else if code == 24 && attribute & FOREGROUND == UNDERLINE {
                code = 37;
            }
        }
        self.pen.attribute = attribute;
        if let Some(attribute) = common(code, attribute) {
            self.pen.attribute = attribute;
        }
    }

    /// Takes the rest of a `38` or `48`. None unless it names one of the 16 colours.
    fn take_indexed_colour(&mut self) -> Option<u8> {
        const DIRECT: u8 = 2;
        const INDEXED: u8 = 5;
        match self.buffer.take_parameter() {
            INDEXED => return Some(self.buffer.take_parameter()).filter(|&colour| colour < 16),
            DIRECT => {
                self.buffer.take_parameter();
                self.buffer.take_parameter();
                self.buffer.take_parameter();
            }
            _ => {}
        }
        None
    }
}
