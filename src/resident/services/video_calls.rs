//! INT 10h: a change of mode, a font or an erase, by a program or a shell that goes past the console.
//! A call of the driver's own finds the console locked, and is passed on as it is.

use crate::console::colours::WHITE_ON_BLACK;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
use crate::hardware::bios::{self, video};
use crate::hardware::interrupts;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock::{Lock, PcConsole};
use crate::resident::output::cached_row;
use crate::resident::screen::{look, modes, rows};
use crate::resident::settings::settings;
use crate::resident::shell;

/// Of the mode that the BIOS is setting. Only the lock's holder uses it.
static mut KEEPS_MEMORY: bool = false;

pub fn video_call(caller: &mut Caller) -> bool {
    if !(Part::VideoHook.exists() && settings().is_on) {
        return false;
    }
    let Some(mut console) = Lock::take() else { return false };
    interrupts::enable();
    cached_row::invalidate();
    if caller.ax() == video::SCROLL_UP {
        return is_whole_screen(caller) && erase(&mut console, (caller.bx >> 8) as u8);
    } else if Part::Look.is_in() && caller.ah == (video::LOAD_USER_FONT >> 8) as u8 {
        if counts_on_asked_mode(caller) {
            rows::undo_change();
        }
    } else {
        before_mode_set(&mut console, asked_mode(caller));
        // The console stays locked, since the BIOS or another hook may set the mode by further calls.
        core::mem::forget(console);
        caller.ask_for_return();
    }
    false
}

pub fn after_mode_set(_: &mut Caller) -> bool {
    if Part::VideoHook.exists() {
        // SAFETY: `video_call` has left it locked for this.
        let _console = unsafe { Lock::resume() };
        if Part::Look.is_in() {
            interrupts::enable();
            rows::after_mode_set();
            // SAFETY: we hold the lock.
            look::after_mode_set(unsafe { KEEPS_MEMORY });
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
fn before_mode_set(console: &mut PcConsole, mode: u8) {
    let keeps_memory = mode & bios::KEEPS_MEMORY != 0;
    if Part::History.is_in() && !keeps_memory {
        save_screen(console);
    }
    console.before_mode_set();
    if Part::Look.is_in() {
        // SAFETY: we hold the lock.
        unsafe { KEEPS_MEMORY = keeps_memory };
        rows::before_mode_set(mode);
    }
}

/// True if it has been carried out here, in the default colours.
#[inline(always)]
fn erase(console: &mut PcConsole, attribute: u8) -> bool {
    if Part::Xterm.is_in() && shell::is_running() {
        console.before_cls();
        console.terminal().screen.forget();
    }
    if Part::History.is_in() {
        save_screen(console);
    }
    Part::Look.is_in() && {
        look::renew_backgrounds();
        attribute == WHITE_ON_BLACK && look::erase()
    }
}

fn save_screen(console: &mut PcConsole) {
    let terminal = console.terminal();
    terminal.open();
    terminal.screen.take_back_form_feed(&terminal.pen);
    terminal.screen.save_screen(&terminal.pen);
    terminal.screen.forget();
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

/// Some shells reach a column beyond the screen.
fn is_whole_screen(caller: &Caller) -> bool {
    let last = Position::from_word(caller.ds_dx.offset);
    caller.cx == 0
        && last[Row] >= modes::last_row()
        && last[Column] >= bios::CRT_COLS.byte().wrapping_sub(1)
}
