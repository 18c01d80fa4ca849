//! Opens the view of the history: while DOS waits for a key, and with `HOTKEY` in any program.

use super::view;
use crate::console::history::keys;
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::keyboard::previous_keyboard;
use crate::hardware::{bios, interrupts};
use crate::instance::Window;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock::{Lock, PcConsole, unlocked_console};
use crate::resident::output::{cached_row, fast_poll};
use crate::resident::screen::modes;
use crate::resident::settings::settings;
use crate::resident::spare_stack;

/// For a keystroke that `function` has found for DOS. False if it is DOS's to have.
pub fn open_for_dos(
    console: &mut PcConsole,
    keystroke: u16,
    function: u8,
    is_waiting: bool,
) -> bool {
    let terminal = console.terminal();
    let is_asked = is_hot_key(keystroke)
        || is_waiting
            && keys::opens(keystroke, is_shifted())
            && !terminal.keys.is_defined(&terminal.buffer, keystroke);
    is_asked && open(console, function)
}

/// For when the handler before ours has answered a program with the scan code of Ctrl-PgUp. The
/// hook has kept the function in BH, and asks again if the view has had the key.
pub fn after_ctrl_page_up(caller: &mut Caller) -> bool {
    let function = (caller.bx >> 8) as u8;
    if settings().is_on
        && is_hot_key(caller.ax())
        && let Some(mut console) = Lock::take()
        && open(&mut console, function)
    {
        caller.ask_for_return();
    }
    false
}

fn is_shifted() -> bool {
    bios::KB_FLAG.byte() & bios::SHIFTS != 0
}

#[inline(always)]
fn is_hot_key(keystroke: u16) -> bool {
    Part::Hotkey.is_in()
        && keys::is_hot_key(keystroke, is_shifted())
        && !interrupts::is_one_in_service()
}

/// For `open_view`: the function that has found the key, and whether the view has had that key.
/// Only the lock's holder uses them.
static mut FUNCTION: u8 = 0;
static mut HAS_OPENED: bool = false;

/// False, with the key left as it was, if the screen can't show the view.
fn open(_: &mut PcConsole, function: u8) -> bool {
    // SAFETY: we hold the lock.
    unsafe { (FUNCTION, HAS_OPENED) = (function, false) };
    spare_stack::run(open_view);
    // SAFETY: the same.
    unsafe { HAS_OPENED }
}

/// The cursor is not set again afterwards, since a program may have put it where the BIOS does not know.
#[unsafe(no_mangle)]
extern "C" fn open_view() {
    if !(Part::History.exists() && modes::shows_text()) {
        return;
    }
    // SAFETY: `open` holds the lock.
    let (console, function) = unsafe { (unlocked_console(), FUNCTION) };
    cached_row::invalidate();
    let terminal = console.terminal();
    terminal.open();
    terminal.screen.forget();
    // A multitasker would let another window's program into DOS while the view is on DOS's stack.
    let is_foreign = terminal.screen.is_window() && settings().window == Window::None;
    if is_foreign || !terminal.screen.suits_history() {
        return;
    }
    let read = function & ENHANCED | settings().enhanced_keyboard;
    if function & STATUS != 0 {
        // When there is no key, a status function gives whichever lay in that place of the buffer.
        if !previous_keyboard(function).0 {
            return;
        }
        previous_keyboard(read);
    }
    view::show(console, read);
    fast_poll::disable();
    // SAFETY: `open` holds the lock.
    unsafe { HAS_OPENED = true };
}
