//! INT 29h, and what every write does at its end.

pub mod cached_row;
mod controls;
mod endless_tabs;
pub mod fast_path;
pub mod fast_poll;

use crate::console::ascii::{CAN, TAB};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock::{self, Lock, PcConsole};
use crate::resident::settings::settings;

unsafe extern "C" {
    pub safe fn console_interrupt(character: u8);
}

/// Takes a character that the fast path did not.
pub fn character(caller: &mut Caller) -> bool {
    let Some(mut console) = Lock::take() else {
        // If the holder will never return, only DOS's polls of the keyboard can show that.
        fast_poll::disable();
        if Part::IgnorePolls.is_in() {
            lock::stop_ignoring_polls();
        }
        return false;
    };
    fast_path::disable();
    if Part::FastExtras.is_in() && caller.al < b' ' && controls::take(&mut console, caller.al) {
        // The cached row is valid only while the driver is on.
    } else if settings().is_on {
        put(&mut console, caller.al);
        if Part::Dosbox.is_in() {
            end_endless_tab(&mut console, caller.al);
        }
    } else if console.terminal().watch_for_clear(caller.al) {
        close(&mut console);
    } else {
        return false;
    }
    true
}

#[inline(never)]
fn end_endless_tab(console: &mut PcConsole, character: u8) {
    if endless_tabs::needs_tab(console, character) {
        fast_path::disable();
        // Under `V+`, a TAB would leave the sequence open.
        put(console, if Part::Xterm.is_on() { CAN } else { TAB });
    }
}

fn put(console: &mut PcConsole, byte: u8) {
    console.put(byte);
    finish(console);
}

/// Closes the screen if it is open, and gets the fast path ready for the next byte.
pub fn finish(console: &mut PcConsole) {
    // A filter may hold a byte back without opening the screen. DOS's waits must be noticed then too.
    if console.has_pending_output() {
        fast_poll::disable();
    }
    if console.terminal().screen.is_open() {
        close(console);
        if Part::FastLetters.is_in() {
            let terminal = console.terminal();
            cached_row::refresh(&terminal.screen, &terminal.pen);
        }
    }
    fast_path::enable(console);
}

/// Closes the screen. The cached row is invalid afterwards, until the caller refreshes it.
pub fn close(console: &mut PcConsole) {
    let terminal = console.terminal();
    terminal.screen.close(&terminal.pen);
    cached_row::invalidate();
    if Part::FastPolls.is_in() && (console.has_pending_keys() || console.has_pending_output()) {
        fast_poll::disable();
    }
}
