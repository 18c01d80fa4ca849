//! The overlay: the code of `/U`, `/L` and `/SAVE`, which no install needs. It lies above the
//! variables, where a device or a shared program has no memory; see linker.ld. A function with
//! `#[link_section = ".overlay"]` goes there, and so does all that only such functions call.

use crate::hardware::far::data_segment;
use crate::hardware::memory::paragraphs;

unsafe extern "C" {
    safe static HAS_OVERLAY: bool;
    safe static overlay_end: u8;
}

/// Proof that its functions can be called. It holds until the program moves, as for an install.
pub struct Overlay(());

impl Overlay {
    pub fn loaded() -> Option<Self> {
        HAS_OVERLAY.then_some(Self(()))
    }

    /// The first segment above it.
    pub fn end(&self) -> u16 {
        data_segment() + paragraphs((&raw const overlay_end).addr() as u16)
    }
}
