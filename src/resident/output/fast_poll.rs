//! DOS polls the keyboard between any two bytes that it writes. While the driver has no key to type
//! and no output to flush, the hook on INT 16h passes such a poll on without entering Rust.

use crate::parts::Part;

/// The status function that the hook may pass on.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut FAST_POLL_FUNCTION: u8 = NO_FUNCTION;
const NO_FUNCTION: u8 = 0x7F;

#[inline(always)]
pub fn enable(function: u8) {
    if Part::FastPolls.is_in() {
        // SAFETY: only the hook reads it, and any value will do.
        unsafe { FAST_POLL_FUNCTION = function };
    }
}

#[inline(always)]
pub fn disable() {
    enable(NO_FUNCTION);
}
