//! INT 29h, and what every write does for each byte and at its end.

mod endless_tabs;
pub mod lane;

use crate::console::ascii::TAB;
use crate::console::music::Music;
use crate::parts::{IS_FULL, Part};
use crate::resident::caller::Caller;
use crate::resident::held::{self, Held, PcConsole};
use crate::resident::screen::speaker::PcSpeaker;
use crate::resident::settings::settings;

unsafe extern "C" {
    pub safe fn console_interrupt(character: u8);
}

static mut MUSIC: Music = Music::NEW;
/// `M+` and `M-`.
#[unsafe(no_mangle)]
static mut PLAYS_MUSIC: bool = true;

/// The INT 16h status function that needs no answer from us while no key is waiting.
#[unsafe(no_mangle)]
static mut QUIET_FUNCTION: u8 = NO_FUNCTION;
const NO_FUNCTION: u8 = 0x7F;

#[inline(always)]
pub fn set_quiet_function(function: Option<u8>) {
    if Part::QuietKeys.is_in() {
        // SAFETY: only the keyboard hook reads it.
        unsafe { QUIET_FUNCTION = function.unwrap_or(NO_FUNCTION) };
    }
}

/// For a character that the lane did not take.
pub fn character(caller: &mut Caller) -> bool {
    let Some(mut console) = Held::take() else {
        // If the holder is gone for good, DOS's next look at the keyboard must find that out.
        set_quiet_function(None);
        if !IS_FULL {
            held::ask_for_status_checks();
        }
        return false;
    };
    lane::shut();
    if !settings().is_on {
        return watch(&mut console, caller.al);
    }
    put(&mut console, caller.al);
    finish(&mut console);
    if Part::Dosbox.is_in() {
        end_endless_tab(&mut console, caller);
    }
    true
}

#[inline(never)]
fn watch(console: &mut PcConsole, byte: u8) -> bool {
    let has_cleared = console.watch(byte);
    if has_cleared {
        close(console);
    }
    has_cleared
}

#[inline(never)]
fn end_endless_tab(console: &mut PcConsole, caller: &Caller) {
    if endless_tabs::needs_tab(console, caller.al) {
        put(console, TAB);
        finish(console);
    }
}

#[inline(never)]
pub fn put(console: &mut PcConsole, byte: u8) {
    if !(Part::Music.is_in() && is_music(console, byte)) {
        console.put(byte);
    }
}

#[inline(never)]
fn is_music(console: &mut PcConsole, byte: u8) -> bool {
    let music = &raw mut MUSIC;
    // SAFETY: only the console's holder comes here.
    let (plays, music) = unsafe { (PLAYS_MUSIC, &mut *music) };
    let deletes_a_line = console.terminal.is_modern() && byte == b'M' && music.is_idle();
    plays && !deletes_a_line && music.takes(byte, &mut console.parser, &mut PcSpeaker)
}

#[inline(never)]
fn finish(console: &mut PcConsole) {
    // Holding a byte back opens no screen, but DOS's waits must be noticed then.
    if console.terminal.is_behind() {
        set_quiet_function(None);
    }
    if console.terminal.screen.is_open() {
        close(console);
        if IS_FULL {
            lane::lay(&console.terminal.screen, &console.terminal.pen);
        }
    }
    lane::set_gate(console);
}

/// It leaves the lane to be laid anew.
#[inline(never)]
pub fn close(console: &mut PcConsole) {
    let terminal = &mut console.terminal;
    terminal.screen.close(&terminal.pen);
    lane::take_up();
    if Part::QuietKeys.is_in() && (terminal.keys.has_pending() || terminal.is_behind()) {
        set_quiet_function(None);
    }
}
