//! The alternate screen of `V+`. The main one is kept at the end of the adapter's memory.

use super::adapter;
use super::state::{Access, PcScreen};
use crate::console::screen::Pen;
use crate::hardware::far::{self, Far};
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
            let kept = Far { offset: memory - bytes, ..self.page };
            let (to, from) = if to_alternate { (kept, self.page) } else { (self.page, kept) };
            // SAFETY: the end of the adapter's memory is no part of the page that is shown.
            unsafe {
                match adapter::avoids_snow() {
                    true => far::copy_without_snow(to, from, bytes / 2),
                    false => far::copy(to, from, bytes / 2),
                }
            }
        }
        has_room
    }
}
