//! The bell, and the notes of music.

use crate::console::screen::CLOCKS_PER_UNIT;
use crate::hardware::bios::{self, keyboard};
use crate::hardware::keyboard::previous_keyboard;
use crate::resident::settings::settings;

unsafe extern "C" {
    safe fn start_tone(divisor: u16);
    pub safe fn stop_tone();
    /// Reads a port, which takes about a microsecond even on a fast machine.
    safe fn wait_a_moment();
    /// The count of the timer that makes the BIOS's ticks.
    safe fn timer_count() -> u16;
}

/// About 930 Hz.
const BELL_DIVISOR: u16 = 0x500;
const TICKS_OF_SOUND: u16 = 2;
/// A bell this soon after the last is silent, so that many in a row sound once.
const TICKS_OF_QUIET: u16 = 6;

/// The BIOS's count of ticks at the last bell.
static mut LAST_BELL: u16 = 0;

/// The BIOS's own bell can hold up the output for a second.
pub fn beep() {
    let start = bios::TIMER_LOW.word();
    // SAFETY: only the holder of the console's lock rings the bell.
    let last = unsafe { (&raw mut LAST_BELL).replace(start) };
    if start.wrapping_sub(last) < TICKS_OF_QUIET {
        return;
    }
    start_tone(BELL_DIVISOR);
    // The count ends the wait when the timer can't, as inside its own interrupt.
    let mut reads_left = u16::MAX;
    while bios::TIMER_LOW.word().wrapping_sub(start) < TICKS_OF_SOUND {
        wait_a_moment();
        reads_left -= 1;
        if reads_left == 0 {
            break;
        }
    }
    stop_tone();
}

/// See `Screen::sound`.
pub fn sound(divisor: u16, mut units: u16) -> bool {
    if previous_keyboard(keyboard::STATUS | settings().enhanced_keyboard).0 {
        return false;
    } else if divisor != 0 {
        start_tone(divisor);
    }
    let (mut last, mut clocks, mut bits_seen) = (timer_count(), 0_u16, 0);
    while units != 0 && !bios::holds_key() {
        let now = timer_count();
        bits_seen |= now;
        // Most BIOSes have the timer count by twos. Across its reload, one step is lost.
        let step = core::mem::replace(&mut last, now).saturating_sub(now);
        clocks = clocks.saturating_add(if bits_seen & 1 == 0 { step / 2 } else { step });
        units = units.saturating_sub(clocks / CLOCKS_PER_UNIT);
        clocks %= CLOCKS_PER_UNIT;
    }
    stop_tone();
    units == 0
}
