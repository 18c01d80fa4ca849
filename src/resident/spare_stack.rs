//! INT 10h and INT 16h arrive on a program's stack, which may have no room for an XMS driver's 256
//! bytes or a video BIOS's 400. So the history borrows DOS's, as a write does.

use super::history::history;
use super::writes::dos_stack::Idle;
use crate::hardware::interrupts;

unsafe extern "C" {
    /// With 0, it stays on the present one.
    fn call_on_stack(end: u16, entry: extern "C" fn());
}

/// For the holder of the console's lock. If DOS is busy, the call is most likely on its stack already.
/// Interrupts are on meanwhile, and off afterwards.
pub fn run(entry: extern "C" fn()) {
    interrupts::disable();
    match Idle::check() {
        Some(idle) => idle.run_as_character_call(entry),
        // SAFETY: only the lock's holder uses the instance's own stack.
        None => unsafe { call_on_stack(history().own_stack, entry) },
    }
}
