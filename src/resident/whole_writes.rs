//! INT 21h AH=40h, 09h, 02h and 06h: takes a write to the console, instead of letting DOS feed it
//! to INT 29h byte by byte. Whatever DOS would do more than feed, DOS gets to do.

use super::caller::{Caller, Flag};
use super::held::Held;
use super::output;
use super::screen::FarText;
use super::settings::settings;
use super::stand_in::Idle;
use crate::ascii::{BEL, BS, CR, CTRL_Z, DEL, LF, TAB, TAB_WIDTH};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::handles::{FAST_CONSOLE, Files, RAW, STANDARD_OUTPUT};
use crate::hardware::keyboard::keyboard_interrupt;
use crate::instance::Kernel;
use crate::parts::Part;
use crate::shortcut::{self, Text};
use core::mem::MaybeUninit;

unsafe extern "C" {
    safe fn console_interrupt(character: u8);
    fn previous_write(handle: u16, count: u16, text: u16, segment: u16) -> u16;
}

const PRINT_CHARACTER: u8 = 0x02;
const PRINT_STRING: u8 = 0x09;
/// How much is drawn between two looks at the keyboard.
const CHUNK: u16 = 1024;
/// The same for single characters, while the BIOS's own buffer is empty.
const CHARACTERS_PER_LOOK: u8 = 32;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut KERNEL: MaybeUninit<Kernel> = MaybeUninit::zeroed();

/// The write under way. There is one at a time, since it begins only while DOS is idle.
struct Job {
    text: FarText,
    next: u16,
    end: u16,
    /// Of a single character, its function; afterwards 0 unless it was drawn.
    function: u8,
    character: u8,
    characters: u8,
}

#[unsafe(link_section = ".near")]
static mut JOB: Job = Job { text: FarText::EMPTY, next: 0, end: 0, function: 0, character: 0, characters: 0 };
/// What a TAB is drawn from.
#[unsafe(no_mangle)]
static mut SPACES: [u8; TAB_WIDTH as usize] = [b' '; _];

/// # Safety
/// DOS must be idle with interrupts off, or we must stand in for it; and no earlier result may
/// still be in use.
unsafe fn job() -> &'static mut Job {
    let job = &raw mut JOB;
    // SAFETY: the caller's promise.
    unsafe { &mut *job }
}

fn kernel() -> &'static Kernel {
    // SAFETY: the installer has filled it in, and nothing changes it.
    unsafe { &*(&raw const KERNEL).cast() }
}

fn kernel_field(offset: u16) -> Far {
    Far::new(settings().in_dos.segment, offset)
}

/// The flags of the handle's file if a write to it would come straight to us; else 0.
#[inline(never)]
fn console_flags(handle: u16) -> u8 {
    let is_ours = settings().is_on && settings().segment == Far::vector(0x29).plus(2).word();
    if !is_ours || kernel_field(kernel().printer_echo).byte() != 0 {
        return 0;
    }
    let files = Files { first_table: kernel().files, entry_bytes: kernel().file_bytes, is_dos_2: Part::Dos2.is_in() };
    let flags = files.flags(kernel_field(kernel().process).word(), handle);
    if !flags & FAST_CONSOLE == 0 { flags } else { 0 }
}

/// AH=40h and 09h.
pub fn write(caller: &mut Caller) -> bool {
    let Some(idle) = Idle::check() else { return false };
    let (is_string, start) = (caller.ah == PRINT_STRING, caller.ds_dx.offset);
    let flags = console_flags(if is_string { STANDARD_OUTPUT } else { caller.bx });
    let Some(end) = start.checked_add(if is_string { CHUNK } else { caller.cx }).filter(|_| flags != 0) else {
        return false;
    };
    // SAFETY: DOS is idle.
    let job = unsafe { job() };
    (job.text.segment, job.text.is_cooked) = (caller.ds_dx.segment, is_string || flags & RAW == 0);
    (job.next, job.end) = (start, end);
    if is_string {
        // A string has no count in which to tell DOS of its rest, so it is all or nothing.
        job.end = job.text.find(b'$', start..end);
        if job.end == end || job.text.find(CTRL_Z, start..job.end) != job.end {
            return false;
        }
    }
    idle.run_as_dos(draw_text);
    // SAFETY: DOS is idle again.
    let next = unsafe { self::job() }.next;
    if next == start {
        return false;
    } else if is_string {
        caller.al = b'$';
        return true;
    }
    let (drawn, mut written) = (next - start, caller.cx);
    if drawn != written {
        // SAFETY: this is the rest of the caller's own write.
        written = drawn + unsafe { previous_write(caller.bx, written - drawn, next, caller.ds_dx.segment) };
    }
    caller.set_ax(written);
    caller.set(Flag::Carry, false);
    true
}

/// Stops early at a Ctrl-Z, or for a key that DOS must see.
#[unsafe(no_mangle)]
extern "C" fn draw_text() {
    // SAFETY: we stand in for DOS.
    let job = unsafe { job() };
    while job.next != job.end && !has_key_for_dos() {
        let Some(mut console) = Held::take() else { return };
        let chunk_end = job.next + (job.end - job.next).min(CHUNK);
        loop {
            job.text.end = chunk_end;
            job.next = draw(&mut console, &job.text, job.next);
            if job.next == chunk_end || job.text.get(job.next) != TAB {
                break;
            }
            let (segment, spaces) = (job.text.segment, (&raw const SPACES).expose_provenance() as u16);
            (job.text.segment, job.text.end) = (settings().segment, spaces + u16::from(TAB_WIDTH));
            draw(&mut console, &job.text, spaces + u16::from(kernel_field(kernel().column).byte() % TAB_WIDTH));
            (job.text.segment, job.next) = (segment, job.next + 1);
        }
        output::finish(&mut console);
        if job.next != chunk_end {
            return;
        }
    }
}

/// Gives the address at which it stopped.
#[inline(never)]
fn draw(console: &mut Held, text: &FarText, start: u16) -> u16 {
    let end = shortcut::write(console, text, start, output::put);
    if text.is_cooked || Part::FreeDos.is_in() {
        // Nothing before the last CR matters.
        let mut next = end;
        while next != start {
            next -= 1;
            if text.get(next) == CR {
                break;
            }
        }
        while next != end {
            count_column(text.get(next));
            next += 1;
        }
    }
    end
}

/// Moves DOS's column count as DOS would have.
#[inline(never)]
fn count_column(character: u8) {
    let field = kernel_field(kernel().column);
    let column = match character {
        DEL if !Part::FreeDos.is_in() => return,
        b' '.. => field.byte().wrapping_add(1),
        CR => 0,
        BS if Part::FreeDos.is_in() => field.byte().saturating_sub(1),
        BS => field.byte().wrapping_sub(1),
        _ if !Part::FreeDos.is_in() => return,
        BEL | LF => return,
        TAB => (field.byte() | (TAB_WIDTH - 1)).wrapping_add(1),
        _ => field.byte().wrapping_add(1),
    };
    // SAFETY: the installer saw DOS count its columns in this byte, and we stand in for DOS.
    unsafe { field.set_byte(column) }
}

/// DOS looks only at the first key that is waiting.
#[inline(never)]
fn has_key_for_dos() -> bool {
    const CTRL_C: u8 = 0x03;
    const CTRL_P: u8 = 0x10;
    const CTRL_S: u8 = 0x13;
    const CTRL_BREAK: u16 = 0x0000;
    const CTRL_PRINT_SCREEN: u16 = 0x7200;
    let (is_there, key) = keyboard_interrupt(kernel().key_status);
    is_there && (matches!(key as u8, CTRL_C | CTRL_P | CTRL_S) || matches!(key, CTRL_BREAK | CTRL_PRINT_SCREEN))
        || Part::FreeDos.is_in() && bios::BIOS_BREAK.byte() >= 0x80
}

/// AH=02h and 06h. The latter reads a key if DL is FFh.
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
    if job.function == PRINT_CHARACTER {
        job.characters = job.characters.wrapping_add(1);
        if (job.characters.is_multiple_of(CHARACTERS_PER_LOOK) || bios::holds_key()) && has_key_for_dos() {
            // DOS too looks only now and then, so it gets each character until it has.
            (job.function, job.characters) = (0, CHARACTERS_PER_LOOK - 1);
            return;
        }
    }
    if job.function == PRINT_CHARACTER || Part::FreeDos.is_in() {
        count_column(job.character);
    }
    console_interrupt(job.character);
}
