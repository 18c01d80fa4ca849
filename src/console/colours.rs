//! The colours that `ESC[...m` selects, in terms of the PC's attribute byte.

const BLACK: u8 = 0;
pub const WHITE: u8 = 7;
/// A monochrome screen underlines this foreground; a colour screen shows it as blue.
const UNDERLINE: u8 = 1;
pub const WHITE_ON_BLACK: u8 = 0x07;
pub const BRIGHT: u8 = 0x08;
pub const BLINK: u8 = 0x80;

/// ANSI's eight colours in both nibbles. The PC has red and blue the other way round.
const PALETTE: [u8; 8] = [0x00, 0x44, 0x22, 0x66, 0x11, 0x55, 0x33, 0x77];

/// For a colour from 0 to 7 in ANSI's order.
#[inline(always)]
pub fn foreground(colour: u8) -> u8 {
    PALETTE[usize::from(colour)] & 0x0F
}

#[inline(always)]
pub fn background(colour: u8) -> u8 {
    PALETTE[usize::from(colour)] & 0xF0
}

/// Each field holds its bits of the attribute.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Colours {
    /// The foreground, or else [`UNDERLINE`].
    ink: u8,
    /// It may be bright by itself, without bold.
    pub foreground: u8,
    /// Bold and blink.
    pub emphasis: u8,
    pub background: u8,
}

impl Colours {
    pub const DEFAULT: Self = Self::plain(WHITE, BLACK);
    pub const REVERSED: Self = Self::plain(BLACK, WHITE << 4);

    const fn plain(foreground: u8, background: u8) -> Self {
        Self { ink: foreground, foreground, emphasis: 0, background }
    }

    pub fn attribute(&self) -> u8 {
        self.ink | self.emphasis | self.background
    }

    pub fn without_emphasis(&self) -> u8 {
        self.ink | self.background
    }

    /// Takes an attribute as the default colours. Its bold and blink then belong to those colours,
    /// so that a colour which is selected later is not bright.
    #[inline(always)]
    pub fn make_default(&mut self, attribute: u8) {
        self.set_foreground(attribute & 0x0F);
        (self.emphasis, self.background) = (0, attribute & 0xF0);
    }

    /// Acts on the codes 30 to 37 and 40 to 47. False for any other.
    #[inline(always)]
    pub fn select_one_of_eight(&mut self, code: u8) -> bool {
        match code {
            30..=37 => self.set_foreground(foreground(code - 30)),
            40..=47 => self.background = background(code - 40),
            _ => return false,
        }
        true
    }

    pub fn set_foreground(&mut self, colour: u8) {
        (self.ink, self.foreground) = (colour, colour);
    }

    /// Sets the foreground and the background, and keeps bold and blink.
    #[inline(always)]
    pub fn set_both(&mut self, other: Self) {
        self.set_foreground(other.foreground);
        self.background = other.background;
    }

    pub fn end_bold(&mut self) {
        self.emphasis &= BLINK;
        (self.ink, self.foreground) = (self.ink & WHITE, self.foreground & WHITE);
    }

    pub fn underline(&mut self) {
        self.ink = UNDERLINE;
    }

    pub fn end_underline(&mut self) {
        self.ink = self.foreground;
    }

    pub fn conceal(&mut self) {
        self.emphasis &= BLINK;
        self.set_foreground(self.background >> 4);
    }
}
