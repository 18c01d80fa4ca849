//! INT 16h. A request from DOS is answered from what is pending, or else by the handler before
//! ours, whose answer is translated. The console is not locked while that waits, so it need never return.

mod callers;
pub mod keystack;
mod scroll_back;
mod taken;
mod view;

pub use scroll_back::after_ctrl_page_up;

use crate::console::keys::keystack::Next;
use crate::console::keys::{Access, is_enhanced};
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::interrupts;
use crate::hardware::keyboard::previous_keyboard;
use crate::parts::Part;
use crate::resident::caller::{Caller, Flag};
use crate::resident::lock::{Lock, PcConsole};
use crate::resident::output::{self, fast_path, fast_poll};
use crate::resident::settings::settings;

pub fn request(caller: &mut Caller) -> bool {
    if Part::Hotkey.is_in() && access(caller) == Access::Peek && view::refuses_poll() {
        return answer_none(caller);
    } else if !(settings().is_on && callers::is_dos(caller)) {
        return Part::Hotkey.is_in() && answer_with_taken_text(caller)
            || Part::Keystack.is_in() && answer_from_keystack(caller);
    }
    interrupts::enable();
    fast_poll::disable();
    // DOSBox's shell waits without polling.
    let is_blocking = Part::Dosbox.is_in() && access(caller) == Access::Read;
    let Some(mut lock) = (if is_blocking { Some(console()) } else { Lock::take_for_poll() }) else {
        return false;
    };
    if lock.notes_key_waits() && callers::dos_waits(access(caller)) {
        begin_wait(&mut lock);
    }
    let pending = lock.pending_key(access(caller));
    drop(lock);
    if let Some(keystroke) = pending {
        return answer(caller, keystroke);
    } else if Part::Keystack.is_in() && answer_from_keystack(caller) {
        return true;
    } else if !Part::EnhancedKeys.is_in() && !Part::Keys.is_in() {
        // Nothing is left that could change the answer.
        return false;
    }
    loop {
        if Part::History.is_in() && answer_with_taken_text(caller) {
            return true;
        }
        let (is_there, real) = previous_keyboard(function_for(caller.ah));
        if !is_there && access(caller) == Access::Peek {
            if Part::KeyWaits.is_in() {
                callers::note_empty_poll();
            }
            if !has_pending_output() {
                fast_poll::enable(caller.ah);
            }
            return answer_none(caller);
        }
        let mut console = console();
        if Part::History.is_in()
            && let is_waiting = callers::dos_waits(access(caller))
            && scroll_back::open_for_dos(&mut console, real, caller.ah, is_waiting)
        {
            continue;
        }
        if Part::XtermKeys.is_on()
            && !callers::wants_dos_keys()
            && let Some(byte) = console.dispatcher.key(real, access(caller))
        {
            return answer(caller, byte.into());
        }
        let terminal = console.terminal();
        let keystroke = terminal.keys.translate(&terminal.buffer, access(caller), real);
        return answer(caller, keystroke);
    }
}

#[inline(always)]
fn has_pending_output() -> bool {
    Part::KeyWaits.is_in() && console().has_pending_output()
}

fn begin_wait(console: &mut PcConsole) {
    if console.has_pending_output() {
        fast_path::disable();
        console.flush();
        output::close(console);
    }
    console.note_key_wait();
}

/// INT 21h AH=0Ch under DOS 2, which only empties the BIOS's buffer. Later kernels flush by reading.
pub fn drop_pending_keys() {
    if let Some(mut console) = Lock::take() {
        console.terminal().keys.drop_pending();
        if Part::History.is_in() {
            taken::begin(0);
        }
        while console.dispatcher.input(Access::Read).is_some() {}
    }
}

#[inline(always)]
fn access(caller: &Caller) -> Access {
    if caller.ah & STATUS == 0 { Access::Read } else { Access::Peek }
}

/// False if there is none.
fn answer_with_taken_text(caller: &mut Caller) -> bool {
    taken::next(access(caller)).is_some_and(|character| answer(caller, character.into()))
}

/// Answers from 4DOS's KEYSTACK. False if that is empty.
fn answer_from_keystack(caller: &mut Caller) -> bool {
    match keystack::next(access(caller)) {
        Next::Keystroke(keystroke) => answer(caller, keystroke),
        Next::Wait => answer_none(caller),
        Next::Empty => false,
    }
}

fn console() -> Lock {
    // SAFETY: this request has had the lock before, so it has interrupted no holder.
    unsafe { Lock::force() }
}

/// An older DOS asks in the way that hides F11, F12 and the grey keys. But a keyboard program
/// before us may know only that way, so past one, only a key with a definition is fetched anew.
fn function_for(asked: u8) -> u8 {
    if !Part::EnhancedKeys.is_in() {
        return asked;
    }
    let is_worth_it = Part::OldKeyCalls.is_in() && has_defined_enhanced_key();
    asked | if is_worth_it { ENHANCED } else { settings().enhanced_keyboard }
}

fn has_defined_enhanced_key() -> bool {
    let (is_there, real) = previous_keyboard(STATUS | ENHANCED);
    let mut console = console();
    let terminal = console.terminal();
    is_there && is_enhanced(real) && terminal.keys.is_defined(&terminal.buffer, real)
}

fn answer(caller: &mut Caller, keystroke: u16) -> bool {
    if access(caller) == Access::Peek {
        caller.set(Flag::Zero, false);
    }
    caller.set_ax(keystroke);
    true
}

fn answer_none(caller: &mut Caller) -> bool {
    caller.set(Flag::Zero, true);
    true
}
