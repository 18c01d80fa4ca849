//! What DOS would do around a write to the console, and the data of its own that that takes.

use crate::console::ascii::{BEL, BS, CR, DEL, LF};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::handles::{FAST_CONSOLE, Files};
use crate::hardware::keyboard::keyboard_interrupt;
use crate::instance::Kernel;
use crate::parts::Part;
use crate::resident::settings::settings;
use core::mem::MaybeUninit;

/// While the BIOS's own buffer is empty, only a buffer extender can have a key. It is asked after
/// so many writes, or sooner if they are long.
const WRITES_PER_POLL: i8 = 16;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut KERNEL: MaybeUninit<Kernel> = MaybeUninit::zeroed();

#[unsafe(link_section = ".near")]
static mut WRITES_UNTIL_POLL: i8 = 1;

#[inline(always)]
fn kernel() -> &'static Kernel {
    // SAFETY: the installer has filled it in, and nothing changes it.
    unsafe { &*(&raw const KERNEL).cast() }
}

#[inline(always)]
fn kernel_field(offset: u16) -> Far {
    Far::new(settings().in_dos.segment, offset)
}

/// The flags of the handle's file if a write to it would come straight to us; else 0.
pub fn console_flags(handle: u16) -> u8 {
    let is_ours = settings().is_on && settings().segment == Far::vector(0x29).plus(2).word();
    if !is_ours || kernel_field(kernel().printer_echo).byte() != 0 {
        return 0;
    }
    flags_if_console(handle)
}

/// The flags of the handle's file if that is the console; else 0.
pub fn flags_if_console(handle: u16) -> u8 {
    let files = Files {
        first_table: kernel().files,
        entry_bytes: kernel().file_bytes,
        is_dos_2: Part::Dos2.is_in(),
        has_modes: !Part::DrDos.is_in(),
    };
    let flags = files.flags(kernel_field(kernel().process).word(), handle);
    if !flags & FAST_CONSOLE == 0 { flags } else { 0 }
}

/// DOS's count of columns, from which it expands a TAB.
#[inline(always)]
pub fn column() -> u8 {
    kernel_field(kernel().column).byte()
}

/// # Safety
/// DOS must be idle, or we must be working in its place.
#[inline(always)]
pub unsafe fn set_column(column: u8) {
    // SAFETY: the installer saw DOS count its columns in this byte.
    unsafe { kernel_field(kernel().column).set_byte(column) }
}

/// How DOS would count a character.
#[inline(always)]
pub fn column_after(column: u8, character: u8) -> u8 {
    match character {
        DEL if !Part::FreeDos.is_in() => column,
        b' '.. => column.wrapping_add(1),
        CR => 0,
        BS if Part::FreeDos.is_in() && column == 0 => 0,
        BS => column.wrapping_sub(1),
        _ if !Part::FreeDos.is_in() => column,
        BEL | LF => column,
        _ => column.wrapping_add(1),
    }
}

/// Counts a write of at most a few thousand `bytes`, and says whether a key may be waiting. If
/// so, [`has_key_to_act_on`] must be asked, which starts the count anew.
#[inline(always)]
pub fn is_poll_due(bytes: u16) -> bool {
    // SAFETY: there is one write at a time.
    unsafe {
        WRITES_UNTIL_POLL -= (bytes >> 8) as i8 + 1;
        WRITES_UNTIL_POLL <= 0 || bios::holds_key() || has_break()
    }
}

fn has_break() -> bool {
    Far::new(0, kernel().break_flag).byte() != 0
}

/// Whether DOS would act on the first key that is waiting, which is the only one that it sees.
pub fn has_key_to_act_on() -> bool {
    const CTRL_C: u8 = 0x03;
    const CTRL_P: u8 = 0x10;
    const CTRL_S: u8 = 0x13;
    const CTRL_BREAK: u16 = 0x0000;
    const CTRL_PRINT_SCREEN: u16 = 0x7200;
    let writes = &raw mut WRITES_UNTIL_POLL;
    // SAFETY: there is one write at a time.
    let writes = unsafe { &mut *writes };
    // DOS too polls only now and then, so it gets every write until it has taken the key.
    *writes = 1;
    let (is_there, key) = keyboard_interrupt(kernel().key_status);
    if is_there
        && (matches!(key as u8, CTRL_C | CTRL_P | CTRL_S)
            || matches!(key, CTRL_BREAK | CTRL_PRINT_SCREEN))
        || has_break()
    {
        return true;
    }
    *writes = WRITES_PER_POLL;
    false
}
