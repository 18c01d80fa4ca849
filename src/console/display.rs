//! ANSI.SYS's descriptions of the video modes, with the figures of MS-DOS 4.0.

pub const LAST_MODE: u8 = 19;
/// The width and height of a text mode.
const NO_PIXELS: u16 = 0xFFFF;
const HEIGHTS: [u16; 4] = [NO_PIXELS, 200, 350, 480];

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
        let description = MODES.get(usize::from(mode)).copied().unwrap_or(UNKNOWN);
        (description != UNKNOWN).then_some(description)
    }

    pub fn is_text(self) -> bool {
        self.0 & HEIGHT == 0
    }

    /// 1 for text, 2 for graphics.
    pub fn kind(self) -> u16 {
        if self.is_text() { 1 } else { 2 }
    }

    /// Monochrome counts as none.
    pub fn colours(self) -> u16 {
        1 << (self.0 >> 4) & !1
    }

    pub fn columns(self) -> u16 {
        if self.0 & WIDE == 0 { 40 } else { 80 }
    }

    pub fn width(self) -> u16 {
        if self.is_text() { NO_PIXELS } else { 8 * self.columns() }
    }

    pub fn height(self) -> u16 {
        HEIGHTS[usize::from(self.0 & HEIGHT)]
    }
}
