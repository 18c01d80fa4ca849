//! Select Graphic Rendition, `ESC[...m`, in terms of the PC's attribute byte.

use super::Terminal;
use crate::console::buffer::Memory;
use crate::console::screen::Screen;

const BLACK: u8 = 0;
const WHITE: u8 = 7;
/// A monochrome screen underlines this foreground; a colour screen shows it as blue.
const UNDERLINE: u8 = 1;
const BRIGHT: u8 = 0x08;
const BLINK: u8 = 0x80;

/// ANSI's eight colours in both nibbles. The PC has red and blue the other way round.
const PALETTE: [u8; 8] = [0x00, 0x44, 0x22, 0x66, 0x11, 0x55, 0x33, 0x77];

/// Each field holds its bits of the attribute.
#[derive(Clone, Copy)]
#[repr(C, align(2))]
pub struct Colours {
    /// The foreground, or else [`UNDERLINE`].
    ink: u8,
    /// It may be bright by itself, without bold.
    foreground: u8,
    /// Bold and blink.
    emphasis: u8,
    background: u8,
}

impl Colours {
    pub const DEFAULT: Self =
        Self { ink: WHITE, foreground: WHITE, emphasis: 0, background: BLACK };

    pub fn attribute(&self) -> u8 {
        self.ink | self.emphasis | self.background
    }

    #[inline(never)]
    pub fn select(&mut self, code: u8) {
        match code {
            30..=37 => self.set_foreground(PALETTE[usize::from(code - 30)] & 0x0F),
            40..=47 => self.background = PALETTE[usize::from(code - 40)] & 0xF0,
            0 => *self = Self::DEFAULT,
            1 => self.emphasis |= BRIGHT,
            5 | 6 => self.emphasis |= BLINK,
            25 => self.emphasis &= !BLINK,
            2 | 22 => {
                (self.emphasis, self.ink, self.foreground) =
                    (self.emphasis & BLINK, self.ink & WHITE, self.foreground & WHITE)
            }
            4 => self.ink = UNDERLINE,
            24 => self.ink = self.foreground,
            7 => (self.background, self.ink, self.foreground) = (WHITE << 4, BLACK, BLACK),
            8 => {
                self.emphasis &= BLINK;
                self.set_foreground(self.background >> 4);
            }
            27 | 28 => (self.background, self.ink, self.foreground) = (BLACK, WHITE, WHITE),
            39 => self.set_foreground(WHITE),
            49 => self.background = BLACK,
            90..=97 => self.set_foreground(PALETTE[usize::from(code - 90)] & 0x0F | BRIGHT),
            100..=107 => self.background = PALETTE[usize::from(code - 100)] & 0xF0,
            _ => {}
        }
    }

    fn set_foreground(&mut self, colour: u8) {
        (self.ink, self.foreground) = (colour, colour);
    }
}

pub fn takes_parameters(code: u8) -> bool {
    matches!(code, 38 | 48)
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    pub(super) fn select_colours(&mut self) {
        while let Some(code) = self.buffer.next_parameter() {
            if takes_parameters(code) {
                self.select_extended(code - 8);
            } else {
                self.colours.select(code);
            }
        }
        self.pen.attribute = self.colours.attribute();
    }

    /// Takes the rest of a `38` or `48`. `black` is 30 or 40.
    #[inline(never)]
    fn select_extended(&mut self, black: u8) {
        const DIRECT: u8 = 2;
        const INDEXED: u8 = 5;
        /// From 30 to 90, and from 40 to 100.
        const BRIGHTER: u8 = 60;
        match self.buffer.next_parameter() {
            Some(INDEXED) => match self.buffer.take_parameter() {
                index @ ..8 => self.colours.select(black + index),
                index @ 8..16 => self.colours.select(black + index + (BRIGHTER - 8)),
                _ => {}
            },
            Some(DIRECT) => {
                self.buffer.take_parameter();
                self.buffer.take_parameter();
                self.buffer.take_parameter();
            }
            Some(_) => self.buffer.put_back_parameter(),
            None => {}
        }
    }
}
