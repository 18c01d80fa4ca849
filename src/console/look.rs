//! A look that lasts: what `/COLOR`, `B+`, `/PALETTE` and `L+` have set.

use super::colours::Colours;

/// Red, green and blue from 0 to 63, for the colours in the PC's order.
pub type Palette = [[u8; 3]; 16];

/// The screen keeps it, and the command changes it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Look {
    /// The default colours.
    pub colours: Colours,
    pub has_bright_backgrounds: bool,
    pub keeps_rows: bool,
    pub has_palette: bool,
    pub palette: Palette,
}

impl Look {
    /// The look that the BIOS sets.
    pub const PLAIN: Self = Self {
        colours: Colours::DEFAULT,
        has_bright_backgrounds: false,
        keeps_rows: false,
        has_palette: false,
        palette: [[0; 3]; 16],
    };
}
