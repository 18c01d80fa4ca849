//! INT 21h AH=02h and 06h: takes one character for the console, past DOS. With `FastCalls`, the assembly
//! does that instead.

use super::dos_stack::Idle;
use super::kernel::{self, console_flags, has_key_for_dos, may_have_key};
use crate::console::ascii::{CTRL_Z, TAB, TAB_WIDTH};
use crate::hardware::handles::STANDARD_OUTPUT;
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::lock;
use crate::resident::output;

/// Unlike AH=06h, it polls for Ctrl-C and counts columns.
pub const PRINT_CHARACTER: u8 = 0x02;
/// Makes AH=06h read a key.
const READ: u8 = 0xFF;

/// A character on its way to DOS's stack. There is one at a time, since DOS must be idle.
#[repr(C)]
struct Pending {
    character: u8,
    /// Whether to poll for a key first; afterwards, whether there was one.
    yields_to_key: bool,
}

#[unsafe(link_section = ".near")]
static mut PENDING: Pending = Pending { character: 0, yields_to_key: false };

pub fn write(caller: &mut Caller) -> bool {
    // Asking for the flags also tells the fast calls where the file lies. They then leave
    // nothing that DOS should not get, but the TABs of `V+` and `N+`.
    let flags = console_flags(STANDARD_OUTPUT, 1);
    if Part::FastCalls.is_in() && !Part::Xterm.is_in() && !Part::NewLine.is_in() || flags == 0 {
        return false;
    }
    // Kernels differ on a TAB and a Ctrl-Z.
    if matches!(caller.dl(), CTRL_Z | READ) || caller.dl() == TAB && !takes_tabs() {
        return false;
    }
    let Some(idle) = Idle::check() else { return false };
    let yields_to_key = caller.ah == PRINT_CHARACTER && may_have_key();
    // SAFETY: DOS is idle, before and after.
    unsafe {
        PENDING = Pending { character: caller.dl(), yields_to_key };
        idle.run_as_dos(caller, draw_character);
        if PENDING.yields_to_key {
            return false;
        }
    }
    if caller.ah == PRINT_CHARACTER || Part::FreeDos.is_in() {
        // SAFETY: DOS is idle, and we have done its work.
        unsafe { kernel::set_column(column_after(caller.dl())) };
    }
    caller.al = caller.dl();
    true
}

fn takes_tabs() -> bool {
    // SAFETY: interrupts are off, and only the installer changes this.
    unsafe { lock::unlocked_console() }.dispatcher.takes_tabs()
}

fn column_after(character: u8) -> u8 {
    match kernel::column() {
        column if character == TAB && takes_tabs() => (column | (TAB_WIDTH - 1)).wrapping_add(1),
        column => kernel::column_after(column, character),
    }
}

#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn draw_character() {
    // SAFETY: we are working in DOS's place.
    unsafe {
        if !(PENDING.yields_to_key && has_key_for_dos()) {
            PENDING.yields_to_key = false;
            output::console_interrupt(PENDING.character);
        }
    }
}
