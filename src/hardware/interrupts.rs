//! The interrupt flag. A call arrives with it clear, and on an XT a serial byte is lost if it stays
//! so for a millisecond, which is about 300 instructions.

unsafe extern "C" {
    safe fn enable_interrupts();
    safe fn disable_interrupts();
    safe fn interrupts_in_service() -> u8;
}

/// It must be called before any work that can take long. A call that is passed on has its own flags again.
#[inline(always)]
pub fn enable() {
    enable_interrupts();
}

#[inline(always)]
pub fn disable() {
    disable_interrupts();
}

/// Whether a hardware interrupt's handler is under way that has not yet told the controller that it
/// is done. No key may be waited for then, as the keyboard's interrupt may be held back.
#[inline(always)]
pub fn is_one_in_service() -> bool {
    interrupts_in_service() != 0
}
