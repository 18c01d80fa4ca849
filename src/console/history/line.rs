//! A row of the screen, as the history packs it:
//!
//! ```text
//! header | glyphs | changes of colour
//! ```
//!
//! Of the like blanks at the row's end, only the first is among the glyphs. So the lines' glyphs,
//! one after another, are text in which a blank parts two rows, unless the first was full and wrapped.
//!
//! A line starts white on black. A change is two bytes: how many glyphs are left where it comes, and
//! the new attribute. asm/lines.asm packs and unpacks lines.

/// The header's fields, a byte each. The first has the units that the line before it takes.
pub const PREVIOUS_UNITS: u16 = 0;
pub const WIDTH: u16 = 1;
/// How many glyphs it has.
pub const LENGTH: u16 = 2;
pub const CHANGES: u16 = 3;
pub const HEADER: u16 = 4;

/// Room for 132 cells that each have a new colour. A wider row may lose its last changes.
pub const LONGEST: u16 = HEADER + 3 * 132;

/// How many changes a row of this width may have.
pub fn most_changes(width: u8) -> u8 {
    ((LONGEST - HEADER - u16::from(width)) / 2) as u8
}

/// A line that is in reach.
pub trait Line {
    fn at(&self, offset: u16) -> u8;

    fn length(&self) -> u8 {
        self.at(LENGTH)
    }

    fn glyph(&self, column: u8) -> u8 {
        self.at(HEADER + u16::from(column))
    }

    fn bytes(&self) -> u16 {
        HEADER + u16::from(self.length()) + 2 * u16::from(self.at(CHANGES))
    }
}
