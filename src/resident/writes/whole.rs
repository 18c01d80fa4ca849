//! INT 21h AH=40h and 09h: takes a write to the console, instead of letting DOS feed it
//! to INT 29h byte by byte. Whatever DOS would do more than feed, DOS gets to do.

use super::dos_stack::Idle;
use super::kernel::{console_flags, has_key_for_dos, may_have_key};
use super::text::{FarText, STRING};
use crate::console::ascii::CTRL_Z;
use crate::console::text::Text;
use crate::hardware::far::Far;
use crate::hardware::handles::STANDARD_OUTPUT;
use crate::parts::Part;
use crate::resident::caller::{Caller, Flag};
use crate::resident::lock::Lock;
use crate::resident::output;
use crate::resident::output::fast_path;

unsafe extern "C" {
    fn previous_write(handle: u16, count: u16, text: u16, segment: u16) -> u16;
}

pub const PRINT_STRING: u8 = 0x09;
/// How much is drawn between two polls of the keyboard.
const CHUNK: u16 = 1024;

/// The write under way. There is one at a time, since it begins only while DOS is idle.
#[repr(C, packed)]
struct Job {
    /// What has been counted has been drawn.
    text: FarText,
    /// For a string, at first how far to look for its `$`.
    end: u16,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut JOB: Job = Job { text: FarText { counted: Far::NULL, end: 0, flags: 0 }, end: 0 };

/// # Safety
/// DOS must be idle with interrupts off, or we must be working in its place; and no earlier result may
/// still be in use.
unsafe fn job() -> &'static mut Job {
    let job = &raw mut JOB;
    // SAFETY: the caller's promise.
    unsafe { &mut *job }
}

pub fn write(caller: &mut Caller) -> bool {
    let is_string = caller.ah == PRINT_STRING;
    let (handle, length) =
        if is_string { (STANDARD_OUTPUT, CHUNK) } else { (caller.bx, caller.cx) };
    let flags = console_flags(handle, length);
    if flags == 0 {
        return false;
    }
    let Some(end) = caller.ds_dx.offset.checked_add(length) else { return false };
    let Some(idle) = Idle::check() else { return false };
    // SAFETY: DOS is idle.
    let job = unsafe { job() };
    (job.text.counted, job.text.flags) = (caller.ds_dx, if is_string { STRING } else { flags });
    job.end = end;
    idle.run_as_dos(caller, draw_text);
    // SAFETY: DOS is idle again.
    let next = unsafe { self::job() }.text.counted.offset;
    let mut written = next - caller.ds_dx.offset;
    if written == 0 {
        return false;
    } else if caller.ah == PRINT_STRING {
        caller.al = b'$';
        return true;
    } else if written != caller.cx {
        // SAFETY: this is the rest of the caller's own write.
        written +=
            unsafe { previous_write(caller.bx, caller.cx - written, next, caller.ds_dx.segment) };
    }
    caller.set_ax(written);
    caller.set(Flag::Carry, false);
    true
}

/// Stops early at a Ctrl-Z, or for a key that DOS must see.
#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn draw_text() {
    // SAFETY: we are working in DOS's place.
    let job = unsafe { job() };
    let text = &mut job.text;
    let mut next = text.counted.offset;
    if text.flags == STRING {
        // A string has no count in which to tell DOS of its rest, so it is all or nothing.
        let limit = job.end;
        job.end = text.find(b'$', next..limit);
        if job.end == limit || text.find(CTRL_Z, next..job.end) != job.end {
            return;
        }
    }
    while next != job.end {
        let length = (job.end - next).min(CHUNK);
        if may_have_key() && has_key_for_dos() {
            break;
        }
        let Some(mut console) = Lock::take() else { break };
        fast_path::disable();
        text.end = next + length;
        next = console.write(text, next);
        output::finish(&mut console);
        if next != text.end {
            break;
        }
    }
    if Part::FreeDos.is_in() || text.is_cooked() {
        text.count_columns(next);
    }
    text.counted.offset = next;
}
