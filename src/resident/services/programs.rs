//! What the driver does when a program begins, and when one ends.

use super::desqview;
use crate::hardware::interrupts;
use crate::parts::Part;
use crate::resident::lock::Lock;
use crate::resident::screen::{look, rows};
use crate::resident::settings::settings;

/// For INT 21h AH=4Bh, with its AL.
#[inline(always)]
pub fn begin(subfunction: u8) {
    const LOAD_ONLY: u8 = 1;
    if Part::Multitasker.is_in() {
        desqview::hook_again();
    }
    // An overlay is no program.
    if Part::Look.is_in() && subfunction <= LOAD_ONLY {
        rows::begin_program();
    }
}

/// # Safety
/// The program must be ending, so that no call that it was in will return.
#[inline(always)]
pub unsafe fn end() {
    // SAFETY: the caller's promise.
    drop(unsafe { Lock::force() });
    if Part::Look.is_in() {
        bring_back_look();
    }
}

fn bring_back_look() {
    interrupts::enable();
    rows::end_program();
    if settings().is_on {
        look::renew();
    }
}
