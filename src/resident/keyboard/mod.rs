//! INT 16h. A request from DOS is answered from what is pending, or else by the handler before
//! ours, whose answer is translated. Nothing is held while that waits, so it need never return.

mod callers;
pub mod keystack;
mod scroll_back;

use crate::console::keys::keystack::Next;
use crate::console::keys::{Access, is_enhanced};
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::interrupts;
use crate::hardware::keyboard::previous_keyboard;
use crate::parts::{IS_FULL, Part};
use crate::resident::caller::{Caller, Flag};
use crate::resident::held::{Held, PcConsole};
use crate::resident::output::{self, lane, set_quiet_function};
use crate::resident::settings::settings;

pub fn request(caller: &mut Caller) -> bool {
    if !(settings().is_on && callers::is_dos(caller)) {
        return Part::Keystack.is_in() && is_stacked(caller);
    }
    interrupts::enable();
    set_quiet_function(None);
    // DOSBox's shell waits without looking.
    let is_blocking = Part::Dosbox.is_in() && access(caller) == Access::Read;
    let Some(mut held) = (if is_blocking { Some(console()) } else { Held::take_patiently() })
    else {
        return false;
    };
    if held.terminal.is_behind() && callers::dos_waits(access(caller)) {
        catch_up(&mut held);
    }
    let terminal = &mut held.terminal;
    let pending = terminal.keys.pending(&terminal.buffer, access(caller));
    drop(held);
    if let Some(keystroke) = pending {
        return answer(caller, keystroke);
    } else if Part::Keystack.is_in() && is_stacked(caller) {
        return true;
    } else if !IS_FULL && !Part::Keys.is_in() {
        // Nothing is left that could change the answer.
        return false;
    }
    loop {
        let (is_there, real) = previous_keyboard(function_for(caller.ah));
        if !is_there && access(caller) == Access::Peek {
            if !is_behind() {
                set_quiet_function(Some(caller.ah));
            }
            return answer_none(caller);
        }
        let mut console = console();
        if Part::History.is_in()
            && callers::dos_waits(access(caller))
            && scroll_back::takes(&mut console, real, caller.ah)
        {
            continue;
        }
        let terminal = &mut console.terminal;
        let keystroke = terminal.keys.translate(&terminal.buffer, access(caller), real);
        return answer(caller, keystroke);
    }
}

#[inline(always)]
fn is_behind() -> bool {
    Part::Waits.is_in() && console().terminal.is_behind()
}

#[inline(never)]
fn catch_up(console: &mut PcConsole) {
    lane::shut();
    console.terminal.catch_up();
    output::close(console);
}

/// Later kernels flush by reading what is there; DOS 2 only empties the BIOS's buffer.
pub fn flush() {
    if let Some(mut console) = Held::take() {
        console.terminal.keys.drop_pending();
    }
}

fn access(caller: &Caller) -> Access {
    if caller.ah & STATUS == 0 { Access::Read } else { Access::Peek }
}

#[inline(never)]
fn is_stacked(caller: &mut Caller) -> bool {
    match keystack::next(access(caller)) {
        Next::Keystroke(keystroke) => answer(caller, keystroke),
        Next::Wait => answer_none(caller),
        Next::Empty => false,
    }
}

fn console() -> Held {
    // SAFETY: this request has had the console before, so it has interrupted no holder.
    unsafe { Held::seize() }
}

/// An older DOS asks in the way that hides F11, F12 and the grey keys. But a keyboard program
/// before us may know only that way, so past one, only a key with a definition is fetched anew.
fn function_for(asked: u8) -> u8 {
    if !IS_FULL {
        return asked;
    }
    let is_worth_it = Part::OldKeyCalls.is_in() && has_defined_enhanced_key();
    asked | if is_worth_it { ENHANCED } else { settings().enhanced_keyboard }
}

#[inline(never)]
fn has_defined_enhanced_key() -> bool {
    let (is_there, real) = previous_keyboard(STATUS | ENHANCED);
    let terminal = &console().terminal;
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
