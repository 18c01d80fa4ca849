//! INT 21h AH=40h, 09h, 02h and 06h: takes a write to the console, instead of letting DOS feed it
//! to INT 29h byte by byte. Whatever DOS would do more than feed, DOS gets to do.

use super::caller::{Caller, Flag};
use super::held::Held;
use super::kernel::{self, console_flags, has_key_to_act_on};
use super::stand_in::Idle;
use super::text::FarText;
use super::{lane, output};
use crate::ascii::{CTRL_Z, TAB};
use crate::hardware::far::Far;
use crate::hardware::handles::{RAW, STANDARD_OUTPUT};
use crate::parts::Part;
use crate::shortcut::{self, Text};

unsafe extern "C" {
    fn previous_write(handle: u16, count: u16, text: u16, segment: u16) -> u16;
}

pub const PRINT_CHARACTER: u8 = 0x02;
pub const PRINT_STRING: u8 = 0x09;
/// How much is drawn between two looks at the keyboard.
const CHUNK: u16 = 1024;

/// The write under way. There is one at a time, since it begins only while DOS is idle.
#[repr(C)]
struct Job {
    /// What has been counted has been drawn.
    text: FarText,
    end: u16,
    character: u8,
    /// Of a single character, its function; afterwards 0 unless it was drawn.
    function: u8,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut JOB: Job = Job {
    text: FarText { counted: Far::NULL, end: 0, is_cooked: false },
    end: 0,
    character: 0,
    function: 0,
};

/// # Safety
/// DOS must be idle with interrupts off, or we must stand in for it; and no earlier result may
/// still be in use.
unsafe fn job() -> &'static mut Job {
    let job = &raw mut JOB;
    // SAFETY: the caller's promise.
    unsafe { &mut *job }
}

/// AH=40h and 09h.
pub fn write(caller: &mut Caller) -> bool {
    let is_string = caller.ah == PRINT_STRING;
    let (handle, length) =
        if is_string { (STANDARD_OUTPUT, CHUNK) } else { (caller.bx, caller.cx) };
    let Some(idle) = Idle::check() else { return false };
    let (flags, start) = (console_flags(handle), caller.ds_dx.offset);
    let Some(mut end) = start.checked_add(length).filter(|_| flags != 0) else { return false };
    // SAFETY: DOS is idle.
    let job = unsafe { job() };
    (job.text.counted, job.text.is_cooked) = (caller.ds_dx, flags & RAW == 0);
    if is_string {
        // A string has no count in which to tell DOS of its rest, so it is all or nothing.
        let limit = end;
        (end, job.text.is_cooked) = (job.text.find(b'$', start..limit), true);
        if end == limit || job.text.find(CTRL_Z, start..end) != end {
            return false;
        }
    }
    job.end = end;
    idle.run_as_dos(draw_text);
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
#[unsafe(no_mangle)]
extern "C" fn draw_text() {
    // SAFETY: we stand in for DOS.
    let Job { text, end, .. } = unsafe { job() };
    let mut next = text.counted.offset;
    while next != *end {
        let length = (*end - next).min(CHUNK);
        if has_key_to_act_on(length) {
            break;
        }
        let Some(mut console) = Held::take() else { break };
        lane::shut();
        text.end = next + length;
        next = shortcut::write(&mut console, text, next, output::put);
        output::close(&mut console);
        if next != text.end {
            break;
        }
    }
    if text.is_cooked || Part::FreeDos.is_in() {
        text.count_columns(next);
    }
    text.counted.offset = next;
}

/// AH=02h and 06h. Kernels differ on a TAB and a Ctrl-Z, and with FFh, AH=06h reads a key.
pub fn character(caller: &mut Caller) -> bool {
    let Some(idle) = Idle::check() else { return false };
    if matches!(caller.dl(), TAB | CTRL_Z | u8::MAX) || console_flags(STANDARD_OUTPUT) == 0 {
        return false;
    }
    // SAFETY: DOS is idle.
    let job = unsafe { job() };
    (job.function, job.character) = (caller.ah, caller.dl());
    idle.run_as_dos(draw_character);
    // SAFETY: DOS is idle again.
    if unsafe { self::job() }.function == 0 {
        return false;
    }
    caller.al = caller.dl();
    true
}

#[unsafe(no_mangle)]
extern "C" fn draw_character() {
    // SAFETY: we stand in for DOS.
    let job = unsafe { job() };
    if job.function == PRINT_CHARACTER && has_key_to_act_on(1) {
        job.function = 0;
        return;
    } else if job.function == PRINT_CHARACTER || Part::FreeDos.is_in() {
        // SAFETY: we stand in for DOS.
        unsafe { kernel::set_column(kernel::column_after(kernel::column(), job.character)) };
    }
    output::console_interrupt(job.character);
}
