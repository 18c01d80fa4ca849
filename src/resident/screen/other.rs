//! The other screen of today's terminals. The first waits at the end of the adapter's memory.

use super::{Access, PcScreen};
use crate::console::screen::{Pen, Screen};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::storage::Transfer;
use crate::parts::Part;
use crate::resident::settings::settings;

static mut IS_ON_OTHER: bool = false;

impl PcScreen {
    #[inline(always)]
    pub(super) fn is_on_other(&self) -> bool {
        // SAFETY: only the screen's owner uses it.
        Part::Modern.is_in() && unsafe { IS_ON_OTHER }
    }

    #[inline(always)]
    pub(super) fn set_on_other(&mut self, is_on_other: bool) {
        // SAFETY: only the screen's owner uses it.
        unsafe { IS_ON_OTHER = is_on_other };
    }

    /// True if the screen now shown must be erased.
    #[inline(never)]
    pub(super) fn switch(&mut self, pen: &Pen, to_other: bool) -> bool {
        if self.is_on_other() == to_other {
            return to_other;
        }
        let end = self.offset(pen.last) + 2;
        let (bytes, memory) = (end - self.page.offset, memory_bytes());
        let has_room = matches!(self.access, Access::Direct | Access::BiosText)
            && memory.saturating_sub(end) >= bytes;
        if has_room {
            let avoids_snow = !settings().is_fast;
            let transfer = Transfer {
                slot: 0,
                offset: 0,
                memory: self.page,
                words: bytes / 2,
                is_into_slot: to_other,
                avoids_snow,
            };
            // SAFETY: the end of the adapter's memory is no part of the page that is shown.
            unsafe { transfer.copy(Far { offset: memory - bytes, ..self.page }) };
        } else {
            self.keep_screen(pen);
        }
        self.set_on_other(to_other);
        to_other || !has_room
    }
}

/// In a text mode. A Hercules card may have more than an MDA, but need not show it.
fn memory_bytes() -> u16 {
    match () {
        _ if Part::RowsField.is_in() => 0x8000,
        _ if bios::is_monochrome() => 0x1000,
        _ => 0x4000,
    }
}
