//! Who calls INT 16h, and what for.

use crate::console::keys::Access;
use crate::hardware::far::Far;
use crate::instance::{DOSBOX_SEGMENT, PollSite};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::settings::settings;
use crate::resident::shell;

unsafe extern "C" {
    /// The return address of the poll that we make in DOS's place; the second for code in the HMA.
    safe static after_own_poll: u8;
    safe static after_own_low_poll: u8;
}

#[unsafe(no_mangle)]
static mut POLL_SITE: PollSite = PollSite { offset: 0, word: 0 };

const READ_KEY: u8 = 0x08;
const READ_LINE: u8 = 0x0A;
const READ_HANDLE: u8 = 0x3F;

/// AH of the INT 21h call under way, which the hook notes.
#[unsafe(no_mangle)]
static mut DOS_FUNCTION: u8 = 0;

/// With the InDOS flag set, a call may still be an interrupt's or a pop-up's.
#[inline(always)]
pub fn is_dos(caller: &Caller) -> bool {
    if Part::Dosbox.is_in() && caller.program.segment == DOSBOX_SEGMENT {
        return true;
    }
    // SAFETY: only the installer writes it.
    let PollSite { offset, word } = unsafe { POLL_SITE };
    settings().in_dos.byte() != 0
        && (!Part::KnownCaller.is_in()
            || Far { offset, ..caller.program }.word() == word
            // A later hook may call us for DOS, and then hides who asks.
            || Far::vector(0x16).plus(2).word() != settings().segment
            || Part::WholeWrites.is_in() && is_own_poll(caller))
}

#[inline(always)]
fn is_own_poll(caller: &Caller) -> bool {
    let returns_to = |place: *const u8| caller.program.offset == place.addr() as u16;
    match Part::Hma.is_in() {
        true => returns_to(&raw const after_own_low_poll),
        false => returns_to(&raw const after_own_poll),
    }
}

/// With BREAK=ON, a read of any file begins with one poll. Only the console's goes on polling.
#[inline(always)]
pub fn note_empty_poll() {
    // SAFETY: the hook writes it only while DOS is idle.
    unsafe {
        if DOS_FUNCTION == READ_HANDLE {
            DOS_FUNCTION = READ_KEY;
        }
    }
}

/// Whether DOS will wait until there is a key, and is not just polling for Ctrl-C or for a program.
pub fn dos_waits(access: Access) -> bool {
    if Part::Dosbox.is_in() && access == Access::Read {
        return true;
    }
    // SAFETY: the hook writes it only while DOS is idle.
    match unsafe { DOS_FUNCTION } {
        0x01 | 0x07 | READ_KEY | READ_LINE | 0x0C => true,
        READ_HANDLE => access == Access::Read,
        _ => false,
    }
}

/// Whether the keys go to a shell or to DOS's line editor, which know only DOS's.
pub fn wants_dos_keys() -> bool {
    // SAFETY: the hook writes it only while DOS is idle.
    shell::is_running() || unsafe { DOS_FUNCTION } == READ_LINE
}
