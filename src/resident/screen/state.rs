//! What is known of the screen while a write is under way.

use crate::hardware::far::Far;
use crate::parts::Part;

/// How the screen is drawn on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    /// Direct too, but to a multitasker's buffer.
    Window,
    Direct,
    BiosText,
    /// Text too, through a multitasker's stand-in for the BIOS.
    BiosWindow,
    BiosGraphics,
}

#[repr(Rust, packed)]
pub struct PcScreen {
    pub(super) is_open: bool,
    /// As it was when last opened.
    pub(super) access: Access,
    /// The first cell, in a text mode.
    pub page: Far,
    pub columns: u8,
}

impl PcScreen {
    pub const NEW: Self =
        Self { is_open: false, access: Access::BiosText, page: Far::NULL, columns: 0 };

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Closes it without setting the cursor.
    pub fn forget(&mut self) {
        self.is_open = false;
    }

    pub fn is_on_adapter(&self) -> bool {
        self.access == Access::Direct
    }

    /// Whether the fast path knows how to put a character and move the cursor.
    pub fn suits_fast_path(&self) -> bool {
        Part::SlowLetters.is_in() && self.access == Access::BiosText || self.is_on_adapter()
    }

    /// Whether it is a multitasker's stand-in for the adapter.
    pub fn is_window(&self) -> bool {
        matches!(self.access, Access::Window | Access::BiosWindow)
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.access, Access::Direct | Access::Window)
    }

    #[inline(always)]
    pub(super) fn has_graphics(&self) -> bool {
        Part::Graphics.is_in() && self.access == Access::BiosGraphics
    }
}
