//! INT 21h AH=02h and 06h: takes one character for the console, past DOS.

use super::kernel::{self, console_flags, has_key_to_act_on, is_time_to_look};
use super::stand_in::Idle;
use crate::console::ascii::{CTRL_Z, TAB, TAB_WIDTH};
use crate::hardware::handles::STANDARD_OUTPUT;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::held;
use crate::resident::output;
use crate::resident::output::lane;

/// Unlike AH=06h, it looks for Ctrl-C and counts columns.
pub const PRINT_CHARACTER: u8 = 0x02;
/// Makes AH=06h read a key.
const READ: u8 = 0xFF;

/// A character on its way to DOS's stack. There is one at a time, since DOS must be idle.
#[repr(C)]
struct Errand {
    character: u8,
    /// Whether to look for a key first; afterwards, whether there was one.
    yields_to_key: bool,
}

#[unsafe(link_section = ".near")]
static mut ERRAND: Errand = Errand { character: 0, yields_to_key: false };

#[inline(never)]
pub fn write(caller: &mut Caller) -> bool {
    let Some(idle) = Idle::check() else { return false };
    // Kernels differ on a TAB and a Ctrl-Z.
    if matches!(caller.dl(), CTRL_Z | READ)
        || caller.dl() == TAB && !moves_by_tabs()
        || console_flags(STANDARD_OUTPUT) == 0
    {
        return false;
    }
    let yields_to_key = caller.ah == PRINT_CHARACTER && is_time_to_look(1);
    if yields_to_key || !(Part::WideLane.is_in() && lane::takes(caller.dl())) {
        // SAFETY: DOS is idle, before and after.
        unsafe {
            ERRAND = Errand { character: caller.dl(), yields_to_key };
            idle.run_as_dos(caller, draw_character);
            if ERRAND.yields_to_key {
                return false;
            }
        }
    }
    if caller.ah == PRINT_CHARACTER || Part::FreeDos.is_in() {
        // SAFETY: DOS is idle, and we have done its work.
        unsafe { kernel::set_column(column_after(caller.dl())) };
    }
    caller.al = caller.dl();
    true
}

#[inline(always)]
fn moves_by_tabs() -> bool {
    // SAFETY: interrupts are off, and only the installer changes this.
    unsafe { held::unheld() }.terminal.is_modern()
}

#[inline(always)]
fn column_after(character: u8) -> u8 {
    match kernel::column() {
        column if Part::Modern.is_in() && character == TAB => {
            (column | (TAB_WIDTH - 1)).wrapping_add(1)
        }
        column => kernel::column_after(column, character),
    }
}

#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn draw_character() {
    // SAFETY: we stand in for DOS.
    unsafe {
        if !(ERRAND.yields_to_key && has_key_to_act_on()) {
            ERRAND.yields_to_key = false;
            output::console_interrupt(ERRAND.character);
        }
    }
}
