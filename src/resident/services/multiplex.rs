//! INT 2Fh, and AMIS on INT 2Dh.

use super::{display_calls, programs};
use crate::hardware::far::Far;
use crate::instance::VERSION;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::keyboard::keystack;
use crate::resident::settings::settings;

unsafe extern "C" {
    safe static amis_signature: u8;
    safe static hook_list: u8;
    safe static windows_startup: u8;
    static mut windows_next: Far;
    safe fn current_process() -> u16;
}

const INSTALLED: u8 = 0xFF;

pub fn multiplex(caller: &mut Caller) -> bool {
    const PROGRAM_ENDED: u16 = 0x1122;
    const WINDOWS_STARTS: u16 = 0x1605;
    const ANSI_CHECK: u16 = 0x1A00;
    const ANSI_DISPLAY: u16 = 0x1A01;
    const KEYSTACK: u16 = 0xD44F;
    match caller.ax() {
        _ if !Part::Multiplex.is_in() => false,
        ax if Part::DisplayCalls.is_in() && ax == ANSI_DISPLAY => {
            display_calls::by_multiplex(caller)
        }
        ax if Part::Keystack.is_in() && ax == KEYSTACK => keystack::call(caller),
        ax if Part::Windows.is_in() && ax == WINDOWS_STARTS => {
            // SAFETY: only Windows reads it. Each program that it asks adds itself to this chain.
            unsafe { windows_next = Far::new(caller.es, caller.bx) };
            (caller.es, caller.bx) =
                (settings().segment, (&raw const windows_startup).addr() as u16);
            false
        }
        ANSI_CHECK if Part::DisplayCalls.is_in() || !is_mode_running() => {
            caller.al = INSTALLED;
            true
        }
        PROGRAM_ENDED => {
            // SAFETY: DOS says so.
            unsafe { programs::end() };
            false
        }
        _ => false,
    }
}

/// Microsoft's MODE takes an answer to the installation check for a promise of the display calls,
/// and then does nothing without them. CLS asks in the same way, and must be told.
fn is_mode_running() -> bool {
    const NAME: u16 = 8;
    let name = Far::new(current_process().wrapping_sub(1), NAME);
    name.word() == u16::from_le_bytes(*b"MO") && name.plus(2).word() == u16::from_le_bytes(*b"DE")
}

pub fn amis(caller: &mut Caller) -> bool {
    let is_ours = Part::Multiplex.is_in() && caller.ah == settings().amis_number;
    if is_ours {
        answer_amis(caller);
    }
    is_ours
}

fn answer_amis(caller: &mut Caller) {
    const CHECK: u8 = 0;
    const UNINSTALL: u8 = 2;
    const LIST_HOOKS: u8 = 4;
    const NOT_IMPLEMENTED: u8 = 0;
    let segment = settings().segment;
    caller.al = match caller.al {
        CHECK => {
            (caller.cx, caller.ds_dx.offset) = (VERSION, segment);
            caller.di = (&raw const amis_signature).addr() as u16;
            INSTALLED
        }
        UNINSTALL => {
            caller.bx = segment;
            settings().amis_removal
        }
        LIST_HOOKS => {
            (caller.ds_dx.offset, caller.bx) = (segment, (&raw const hook_list).addr() as u16);
            LIST_HOOKS
        }
        _ => NOT_IMPLEMENTED,
    };
}
