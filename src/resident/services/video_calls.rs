//! INT 10h: output, a change of mode, a font or an erase, by a program or a shell that goes past the
//! console. A call of the driver's own finds the console locked, and is passed on as it is.

use super::bios_output::{self, Scroll};
use crate::console::colours::WHITE_ON_BLACK;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::Position;
use crate::hardware::bios::{self, video};
use crate::hardware::interrupts;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock::{Lock, PcConsole};
use crate::resident::output::cached_row;
use crate::resident::screen::{look, modes, rows};
use crate::resident::settings::settings;
use crate::resident::shell;

/// What the BIOS is doing while the console stays locked for it.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Teletype,
    ModeSet,
    ModeSetKeepingMemory,
}

/// Only the lock's holder uses it, and only for the part `Look`.
static mut PENDING: Pending = Pending::Teletype;

const fn function(ax: u16) -> u8 {
    (ax >> 8) as u8
}

const SCROLL_UP: u8 = function(video::SCROLL_UP);
const TELETYPE: u8 = function(video::TELETYPE);
const FONT: u8 = function(video::LOAD_USER_FONT);
const WRITE_STRING: u8 = function(video::WRITE_STRING);

pub fn video_call(caller: &mut Caller) -> bool {
    if !(Part::VideoHook.exists() && settings().is_on) {
        return false;
    }
    let Some(mut console) = Lock::take() else { return false };
    interrupts::enable();
    cached_row::invalidate();
    let pending = match caller.ah {
        SCROLL_UP => return scroll(&mut console, caller),
        ah if Part::Look.is_in() && ah == FONT => {
            if counts_on_asked_mode(caller) {
                rows::undo_change();
            }
            return false;
        }
        ah if Part::History.is_in() && ah == WRITE_STRING => {
            return bios_output::write_string(&mut console, caller);
        }
        ah if Part::History.is_in() && ah == TELETYPE => {
            bios_output::before_character(&mut console, caller.al);
            Pending::Teletype
        }
        _ => before_mode_set(&mut console, asked_mode(caller)),
    };
    if Part::Look.is_in() {
        // SAFETY: we hold the lock.
        unsafe { PENDING = pending };
    }
    // The console stays locked, since the BIOS or another hook may do the work by further calls.
    core::mem::forget(console);
    caller.ask_for_return();
    false
}

pub fn after_video_call(_: &mut Caller) -> bool {
    if Part::VideoHook.exists() {
        // SAFETY: `video_call` has left it locked for this.
        let (_console, pending) = unsafe { (Lock::resume(), PENDING) };
        if Part::Look.is_in() && pending != Pending::Teletype {
            interrupts::enable();
            rows::after_mode_set();
            look::after_mode_set(pending == Pending::ModeSetKeepingMemory);
        }
    }
    true
}

/// As AL has it for the BIOS's own function. VESA's own numbers become one that is no mode of IBM's.
#[inline(always)]
fn asked_mode(caller: &Caller) -> u8 {
    let [low, high] = caller.bx.to_le_bytes();
    match caller.ah {
        0 => caller.al,
        _ if high & 1 == 0 => low | high & bios::KEEPS_MEMORY,
        _ => high | !bios::KEEPS_MEMORY,
    }
}

#[inline(always)]
fn before_mode_set(console: &mut PcConsole, mode: u8) -> Pending {
    let keeps_memory = mode & bios::KEEPS_MEMORY != 0;
    if Part::History.is_in() && !keeps_memory {
        bios_output::keep(console, Scroll::CLEAR);
    }
    console.before_mode_set();
    if Part::Look.is_in() {
        rows::before_mode_set(mode);
    }
    if keeps_memory { Pending::ModeSetKeepingMemory } else { Pending::ModeSet }
}

/// By 0 lines, it erases. True if that has been done here, in the default colours.
#[inline(always)]
fn scroll(console: &mut PcConsole, caller: &Caller) -> bool {
    // Some shells reach beyond the screen.
    let last = Position::from_word(caller.ds_dx.offset);
    let rows_spared = modes::last_row().saturating_sub(last[Row]);
    if caller.cx != 0 || rows_spared > 1 || last[Column] < bios::CRT_COLS.byte().wrapping_sub(1) {
        return false;
    }
    let is_clear = caller.al | rows_spared == 0;
    if Part::Xterm.is_in() && is_clear && shell::is_running() {
        console.before_cls();
        console.terminal().screen.forget();
    }
    if Part::History.is_in() {
        bios_output::keep(console, Scroll { rows: caller.al, spares_last_row: rows_spared != 0 });
    }
    Part::Look.is_in() && is_clear && {
        look::renew_backgrounds();
        (caller.bx >> 8) as u8 == WHITE_ON_BLACK && look::erase()
    }
}

/// Whether the font changes the rows, or is too tall for the cells of 43 or 50.
#[inline(always)]
fn counts_on_asked_mode(caller: &Caller) -> bool {
    match caller.al {
        0x00 => caller.bx >> 8 > 8,
        0x01 | 0x04 | 0x10..=0x14 => true,
        _ => false,
    }
}
