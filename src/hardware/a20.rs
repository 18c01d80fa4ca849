//! The A20 line. While it is off, the HMA's addresses wrap around to the first 64 KB.
//!
//! An XMS driver counts who wants it on, but programs also switch it by the BIOS and by ports, so
//! only a test tells how it is. With a count of 0, HIMEM.SYS turns it off after every move of
//! memory. With a higher one, HimemX and DOSBox-X answer a local call without turning it on.
//! If HimemX finds it on at the boot, as in QEMU, it never switches it at all.

use super::bios;
use super::far::Far;
use super::storage::xms;

pub const HMA_SEGMENT: u16 = 0xFFFF;
/// Low memory has this in the high byte of the CRTC's port, with any adapter.
pub const WRAPPED: u8 = 0x03;
/// The byte of the HMA that wraps around to that one.
pub const PROBE: Far = Far::new(HMA_SEGMENT, bios::ADDR_6845.offset + 1 + 16);

// The XMS functions.
pub const GLOBAL_ENABLE: u8 = 0x03;
pub const LOCAL_ENABLE: u8 = 0x05;
pub const LOCAL_DISABLE: u8 = 0x06;
/// For INT 15h.
pub const BIOS_ENABLE: u16 = 0x2401;

/// If the HMA happens to have the same byte, it seems to be off, which is the safe side.
#[inline(always)]
pub fn is_on() -> bool {
    PROBE.byte() != WRAPPED
}

/// # Safety
/// `driver` must be an XMS driver's entry, and no code that is under way may need A20 as it was.
#[inline(always)]
unsafe fn switch(driver: Far, function: u8) {
    // SAFETY: the caller's promise; these functions are given no memory.
    unsafe { xms(driver.segment, driver.offset, function, 0, 0) };
}

/// Runs `action` with the HMA in reach. None if A20 can't be turned on.
///
/// # Safety
/// `driver` must be an XMS driver's entry.
#[cfg(feature = "installer")]
#[inline(always)]
pub unsafe fn while_on<T>(driver: Far, action: impl FnOnce() -> T) -> Option<T> {
    let was_on = is_on();
    // SAFETY: the caller's promise. It is turned off only if it was off.
    unsafe {
        keep_on(driver);
        if !is_on() {
            super::dos::call(0x15, BIOS_ENABLE, 0, 0, 0, 0);
            switch(driver, GLOBAL_ENABLE);
        }
        let can_tell = bios::ADDR_6845.plus(1).byte() == WRAPPED;
        let result = (can_tell && is_on()).then(action);
        if !was_on {
            switch(driver, LOCAL_DISABLE);
        }
        result
    }
}

/// Turns it on if it is off, as after a move of XMS memory while our caller is in the HMA.
///
/// # Safety
/// `driver` must be an XMS driver's entry.
#[inline(always)]
pub unsafe fn keep_on(driver: Far) {
    if !is_on() {
        // SAFETY: the caller's promise.
        unsafe { switch(driver, LOCAL_ENABLE) };
    }
}
