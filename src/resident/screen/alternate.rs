//! The alternate screen of `V+`. The main one is kept at the end of the adapter's memory.

use super::adapter;
use super::state::{Access, PcScreen};
use crate::console::screen::Pen;
use crate::hardware::far::Far;
use crate::hardware::storage::Transfer;
use crate::parts::Part;

static mut IS_ON_ALTERNATE: bool = false;

impl PcScreen {
    pub(super) fn shows_alternate(&self) -> bool {
        // SAFETY: only the screen's owner uses it.
        Part::Xterm.is_in() && unsafe { IS_ON_ALTERNATE }
    }

    pub(super) fn set_on_alternate(&mut self, is_on_alternate: bool) {
        // SAFETY: only the screen's owner uses it.
        unsafe { IS_ON_ALTERNATE = is_on_alternate };
    }

    /// Copies the main screen away, or back. False if the adapter has no room for it.
    pub(super) fn swap_main_screen(&mut self, pen: &Pen, to_alternate: bool) -> bool {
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
                is_into_slot: to_alternate,
                avoids_snow,
            };
            // SAFETY: the end of the adapter's memory is no part of the page that is shown.
            unsafe { transfer.copy(Far { offset: memory - bytes, ..self.page }) };
        }
        has_room
    }
}
