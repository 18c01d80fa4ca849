//! INT 16h. A request from DOS is answered from what is pending, or else by the handler before
//! ours, whose answer is translated. Nothing is held while that waits, so it need never return.

use super::caller::{Caller, Flag};
use super::held::Held;
use super::output::set_quiet_function;
use super::settings::settings;
use super::{keystack, scroll_back};
use crate::hardware::bios::keyboard::{ENHANCED, STATUS};
use crate::hardware::keyboard::previous_keyboard;
use crate::instance::DOSBOX_SEGMENT;
use crate::keys::Access;
use crate::keys::keystack::Next;
use crate::parts::Part;

pub fn request(caller: &mut Caller) -> bool {
    let access = if caller.ah & STATUS == 0 { Access::Read } else { Access::Peek };
    let is_ours = is_from_dos(caller) && settings().is_on;
    if is_ours {
        set_quiet_function(None);
        let terminal = &mut console().terminal;
        if let Some(keystroke) = terminal.keys.pending(&terminal.buffer, access) {
            return answer(caller, keystroke.get());
        }
    }
    if Part::Keystack.is_in() {
        match keystack::next(access) {
            Next::Keystroke(keystroke) => return answer(caller, keystroke),
            Next::Wait => return answer_none(caller),
            Next::Empty => {}
        }
    }
    if !is_ours {
        return false;
    }
    loop {
        let function = function_for(caller.ah);
        let (is_there, mut real) = previous_keyboard(function);
        if access == Access::Peek && !is_there {
            set_quiet_function(Some(caller.ah));
            return answer_none(caller);
        }
        let mut console = console();
        if Part::History.is_in() && access == Access::Read {
            real = scroll_back::offer(&mut console, real, function);
            if real == scroll_back::NO_KEY {
                continue;
            }
        }
        let terminal = &mut console.terminal;
        return answer(caller, terminal.keys.translate(&terminal.buffer, access, real));
    }
}

fn is_from_dos(caller: &Caller) -> bool {
    settings().in_dos.byte() != 0 || Part::Dosbox.is_in() && caller.program.segment == DOSBOX_SEGMENT
}

fn console() -> Held {
    // SAFETY: this is only asked for while DOS reads the keyboard.
    unsafe { Held::seize() }
}

/// An older DOS asks in the way that hides F11, F12 and the grey keys. But a keyboard program
/// before us may know only that way, so past one, only a key with a definition is fetched anew.
fn function_for(asked: u8) -> u8 {
    if Part::OldKeyCalls.is_in() && asked & ENHANCED == 0 {
        let (is_there, real) = previous_keyboard(STATUS | ENHANCED);
        let terminal = &console().terminal;
        if is_there && crate::keys::is_enhanced(real) && terminal.keys.is_defined(&terminal.buffer, real) {
            return asked | ENHANCED;
        }
    }
    asked | settings().enhanced_keyboard
}

fn answer(caller: &mut Caller, keystroke: u16) -> bool {
    if caller.ah & STATUS != 0 {
        caller.set(Flag::Zero, false);
    }
    caller.set_ax(keystroke);
    true
}

fn answer_none(caller: &mut Caller) -> bool {
    caller.set(Flag::Zero, true);
    true
}
