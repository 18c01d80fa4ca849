//! Whenever a program in a window ends, DESQview 1 sets INT 29h, 2Dh and 2Fh back to what they were
//! before it started. It leaves INT 21h, so the window's instance can return before the next one.

use crate::hardware::far::Far;
use crate::instance::{AMIS, PREVIOUS, Window};
use crate::resident::settings::settings;

/// An entry of the hook list.
#[repr(C, packed)]
struct Listed {
    interrupt: u8,
    handler: u16,
}

unsafe extern "C" {
    /// Those three, with INT 2Dh last.
    safe static last_hooks: Listed;
    safe static amis_hook: [u16; 3];
}

pub fn hook_again() {
    let previous_segment = amis_hook[PREVIOUS as usize / 2 + 1];
    if settings().window != Window::Desqview || Far::vector(AMIS).plus(2).word() != previous_segment
    {
        return;
    }
    let mut entry = &raw const last_hooks;
    // SAFETY: the list is read up to its end. Interrupts are off, and each handler is still set to
    // pass calls on to what it replaces.
    unsafe {
        loop {
            let Listed { interrupt, handler } = entry.read();
            let vector = Far::vector(interrupt);
            vector.set_word(handler);
            vector.plus(2).set_word(settings().segment);
            if interrupt == AMIS {
                return;
            }
            entry =
                core::ptr::with_exposed_provenance(entry.expose_provenance() + size_of::<Listed>());
        }
    }
}
