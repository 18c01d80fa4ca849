//! The other screen of today's terminals. The first waits at the end of the adapter's memory.

use super::{Access, PcScreen, adapter};
use crate::console::screen::{Pen, Screen};
use crate::hardware::far::Far;
use crate::hardware::storage::Transfer;
use crate::parts::Part;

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
        let (bytes, memory) = (end - self.page.offset, adapter::text_memory_bytes());
        let has_room = matches!(self.access, Access::Direct | Access::BiosText)
            && memory.saturating_sub(end) >= bytes;
        if has_room {
            let avoids_snow = adapter::avoids_snow();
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
