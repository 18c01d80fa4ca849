//! The bell. The BIOS's own can hold up the output for a second.

use crate::hardware::bios;

unsafe extern "C" {
    safe fn start_tone();
    safe fn stop_tone();
    /// Reads a port, which takes about a microsecond even on a fast machine.
    safe fn wait_a_moment();
}

const TICKS_OF_SOUND: u16 = 2;
/// A bell this soon after the last is silent, so that many in a row sound once.
const TICKS_OF_QUIET: u16 = 6;

pub fn beep(last_bell: &mut u16) {
    let start = bios::TIMER_LOW.word();
    if start.wrapping_sub(core::mem::replace(last_bell, start)) < TICKS_OF_QUIET {
        return;
    }
    start_tone();
    // The count ends the wait when the timer can't, as inside its own interrupt.
    let mut patience = u16::MAX;
    loop {
        wait_a_moment();
        patience -= 1;
        if patience == 0 || bios::TIMER_LOW.word().wrapping_sub(start) >= TICKS_OF_SOUND {
            break;
        }
    }
    stop_tone();
}
