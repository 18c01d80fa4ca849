//! What an xterm keeps besides the terminal's own state.

use super::nearest::Search;
use crate::console::colours::Colours;
use crate::console::screen::Position;

// The bits of `Xterm::modes`.
pub const INSERT: u8 = 0x01;
pub const NEW_LINE: u8 = 0x02;
pub const REGION: u8 = 0x04;
/// The character set G0, or G1, is that for line drawing.
pub const G0_LINES: u8 = 0x08;
pub const G1_LINES: u8 = 0x10;
/// G1 is in use.
pub const SHIFTED: u8 = 0x20;
pub const ORIGIN: u8 = 0x40;

// The bits of `Xterm::style`.
pub const REVERSE: u8 = 0x01;
pub const CONCEAL: u8 = 0x02;
/// `11m` has asked for the code page's own glyphs.
pub const PC_FONT: u8 = 0x04;
/// The program takes us for the terminal `ansi`, which wraps at once. It is known by choosing a font
/// with `10m` or `11m`, without also choosing a character set.
pub const WRAPS_AT_ONCE: u8 = 0x08;

pub struct Xterm {
    /// What `ESC[nb` repeats. The fast path in assembly sets it too.
    pub last_glyph: u8,
    pub(super) modes: u8,
    pub(super) style: u8,
    /// See `Dialect::keep_colour_state`.
    pub(super) kept_style: u8,
    /// The last column's cell while a wrap is pending there; else [`Position::NOWHERE`].
    pub(super) wrap_at: Position,
    /// The rows that scroll, if [`REGION`] is set.
    pub(super) top: u8,
    pub(super) bottom: u8,
    pub(super) saved: Saved,
    pub(super) search: Search,
}

/// What `ESC 7` saves.
pub struct Saved {
    pub cursor: Position,
    pub colours: Colours,
    /// The colours were the default ones, which `/COLOR` may change before they are restored.
    pub has_default_colours: bool,
    pub style: u8,
}

impl Xterm {
    pub(super) const RESET: Self = Self {
        last_glyph: b' ',
        modes: 0,
        kept_style: 0,
        style: 0,
        wrap_at: Position::NOWHERE,
        top: 0,
        bottom: 0,
        saved: Saved {
            cursor: Position::HOME,
            colours: Colours::DEFAULT,
            has_default_colours: true,
            style: 0,
        },
        search: Search::NEW,
    };

    /// Whether any of these modes is set.
    pub(super) fn has(&self, modes: u8) -> bool {
        self.modes & modes != 0
    }

    pub(super) fn set(&mut self, mode: u8, is_on: bool) {
        self.modes |= mode;
        if !is_on {
            self.modes ^= mode;
        }
    }
}
