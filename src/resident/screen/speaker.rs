//! The bell, and the notes of music.

use crate::console::music::{CLOCKS_PER_UNIT, Speaker};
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

/// The BIOS's own bell can hold up the output for a second.
pub fn beep(last_bell: &mut u16) {
    let start = bios::TIMER_LOW.word();
    if start.wrapping_sub(core::mem::replace(last_bell, start)) < TICKS_OF_QUIET {
        return;
    }
    start_tone(BELL_DIVISOR);
    // The count ends the wait when the timer can't, as inside its own interrupt.
    let mut patience = u16::MAX;
    while bios::TIMER_LOW.word().wrapping_sub(start) < TICKS_OF_SOUND {
        wait_a_moment();
        patience -= 1;
        if patience == 0 {
            break;
        }
    }
    stop_tone();
}

pub struct PcSpeaker;

impl Speaker for PcSpeaker {
    #[inline(never)]
    fn sound(&mut self, divisor: u16, mut units: u16) -> bool {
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
}
