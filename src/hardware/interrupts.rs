//! The interrupt flag. A call arrives with it clear, and on an XT a serial byte is lost if it stays
//! so for a millisecond, which is about 300 instructions.

unsafe extern "C" {
    safe fn enable_interrupts();
}

/// It must be called before any work that can take long. A call that is passed on has its own flags again.
#[inline(always)]
pub fn enable() {
    enable_interrupts();
}
