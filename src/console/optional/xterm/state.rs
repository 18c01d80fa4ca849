//! What an xterm keeps besides the terminal's own state.

use super::input::Input;
use super::nearest::Search;
use super::request::Request;
use super::tabs::Stops;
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
/// A colour has been asked for that the PC lacks, so text and background may differ and yet have
/// been given the same one.
pub const APPROXIMATE: u8 = 0x10;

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
    pub(super) flags: Flags,
    /// For the main screen, and for the alternate one.
    pub(super) saved: [Saved; 2],
    pub(super) search: Search,
    pub(super) request: Request,
    pub(super) stops: Stops,
    pub(super) input: Input,
}

/// What does not bear on how a letter is drawn.
#[derive(Clone, Copy)]
pub struct Flags {
    /// `?1h`.
    pub has_application_keys: bool,
    /// `?2004h`.
    pub has_bracketed_paste: bool,
    pub has_hidden_cursor: bool,
    /// A sequence that only an xterm knows has come since DOS last waited for a key.
    pub is_meant_for_xterm: bool,
}

impl Flags {
    pub const NONE: Self = Self {
        has_application_keys: false,
        has_bracketed_paste: false,
        has_hidden_cursor: false,
        is_meant_for_xterm: false,
    };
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
        flags: Flags::NONE,
        saved: [const {
            Saved {
                cursor: Position::HOME,
                colours: Colours::DEFAULT,
                has_default_colours: true,
                style: 0,
            }
        }; _],
        search: Search::NEW,
        request: Request::NONE,
        stops: Stops::EVERY_EIGHTH,
        input: Input::EMPTY,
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
