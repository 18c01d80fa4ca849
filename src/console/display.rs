//! ANSI.SYS's descriptions of the video modes, with the figures of MS-DOS 4.0.

pub const LAST_MODE: u8 = 19;
/// The width and height of a text mode.
const NO_PIXELS: u16 = 0xFFFF;
const HEIGHTS: [u16; 4] = [0, 200, 350, 480];

// The words that describe a mode. The height in pixels follows the width.
const KIND: u8 = 0;
const COLOURS: u8 = 1;
const WIDTH: u8 = 2;
const COLUMNS: u8 = 4;
pub const WORDS: u8 = 5;

/// A mode, packed into a byte.
#[derive(Clone, Copy, PartialEq)]
pub struct Description(u8);

const HEIGHT: u8 = 0x03;
const WIDE: u8 = 0x04;
const UNKNOWN: Description = Description(0);

const fn mode(colour_bits: u8, columns: u8, height: u8) -> Description {
    Description(colour_bits << 4 | if columns == 80 { WIDE } else { 0 } | height)
}

#[rustfmt::skip]
const MODES: [Description; LAST_MODE as usize + 1] = [
    mode(4, 40, 0), mode(4, 40, 0), mode(4, 80, 0), mode(4, 80, 0),
    mode(2, 40, 1), mode(1, 40, 1), mode(1, 80, 1), mode(0, 80, 0),
    UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN,
    UNKNOWN, mode(4, 40, 1), mode(4, 80, 1), mode(0, 80, 2),
    mode(4, 80, 2), mode(1, 80, 3), mode(4, 80, 3), mode(8, 40, 1),
];

impl Description {
    pub fn of(mode: u8) -> Option<Self> {
        MODES.get(usize::from(mode)).copied().filter(|&description| description != UNKNOWN)
    }

    pub fn is_text(self) -> bool {
        self.0 & HEIGHT == 0
    }

    /// The words of ANSI.SYS's packet that describe the mode, from 0 to [`WORDS`].
    pub fn word(self, index: u8) -> u16 {
        let columns = if self.0 & WIDE == 0 { 40 } else { 80 };
        match index {
            KIND if self.is_text() => 1,
            KIND => 2,
            // Monochrome counts as none.
            COLOURS => 1 << (self.0 >> 4) & !1,
            COLUMNS => columns,
            _ if self.is_text() => NO_PIXELS,
            WIDTH => 8 * columns,
            _ => HEIGHTS[usize::from(self.0 & HEIGHT)],
        }
    }

    /// Whether a request for the mode must have this word right. Text goes by its columns, and
    /// graphics by their pixels.
    pub fn is_named_by(self, index: u8) -> bool {
        match index {
            KIND | COLOURS => true,
            COLUMNS => self.is_text(),
            _ => !self.is_text(),
        }
    }
}
