//! What DOS would do around a write to the console, and the data of its own that that takes.

use crate::console::ascii::{BEL, BS, CR, DEL, LF};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::handles::{FAST_CONSOLE, Files, STANDARD_ERROR};
use crate::hardware::keyboard::keyboard_interrupt;
use crate::instance::Kernel;
use crate::parts::Part;
use crate::resident::settings::settings;
use core::mem::MaybeUninit;

unsafe extern "C" {
    /// Tells asm/fast_calls.asm where a file lies.
    fn remember_file(number: u8, segment: u16, flags: u16, mode: u16);
}

/// asm/fast_calls.asm takes writes of up to so many bytes, with interrupts off.
pub const LONGEST_FAST_WRITE: u16 = 16;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut KERNEL: MaybeUninit<Kernel> = MaybeUninit::zeroed();

#[inline(always)]
fn kernel() -> &'static Kernel {
    // SAFETY: the installer has filled it in, and nothing changes it.
    unsafe { &*(&raw const KERNEL).cast() }
}

#[inline(always)]
fn kernel_field(offset: u16) -> Far {
    Far::new(settings().in_dos.segment, offset)
}

/// The flags of the handle's file if a write to it would come straight to us; else 0. The handle
/// comes first, so that a write to a file is soon passed on.
pub fn console_flags(handle: u16, length: u16) -> u8 {
    let flags = flags_if_console(handle, length);
    let is_ours = flags != 0
        && settings().is_on
        && settings().segment == Far::vector(0x29).plus(2).word()
        && kernel_field(kernel().printer_echo).byte() == 0;
    if is_ours { flags } else { 0 }
}

/// The flags of the handle's file if that is the console; else 0. After a call that suits them, the fast
/// calls know where that file lies.
pub fn flags_if_console(handle: u16, length: u16) -> u8 {
    let files = Files {
        first_table: kernel().files,
        entry_bytes: kernel().file_bytes,
        is_dos_2: Part::Dos2.is_in(),
        has_modes: !Part::DrDos.is_in(),
    };
    let Some(file) = files.find(kernel_field(kernel().process).word(), handle) else { return 0 };
    if Part::FastCalls.is_in() && handle <= STANDARD_ERROR && length <= LONGEST_FAST_WRITE {
        // SAFETY: that is where the file lies, and interrupts are off.
        unsafe { remember_file(file.number, file.segment, file.flags, file.mode) };
    }
    let flags = files.flags(file);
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

/// False if DOS's poll would surely find nothing, which saves making it. A program that has hooked
/// INT 16h may have keys that the BIOS's buffer has not.
pub fn may_have_key() -> bool {
    Part::KeyNeighbour.is_in()
        || Far::vector(0x16).plus(2).word() != settings().segment
        || bios::holds_key()
        || has_break()
}

fn has_break() -> bool {
    Far::new(0, kernel().break_flag).byte() != 0
}

/// Whether DOS would act on the first key that is waiting, which is the only one that it sees.
#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
pub extern "C" fn has_key_for_dos() -> bool {
    const CTRL_C: u8 = 0x03;
    const CTRL_P: u8 = 0x10;
    const CTRL_S: u8 = 0x13;
    const CTRL_BREAK: u16 = 0x0000;
    const CTRL_PRINT_SCREEN: u16 = 0x7200;
    if let (true, key) = keyboard_interrupt(kernel().key_status)
        && (matches!(key as u8, CTRL_C | CTRL_P | CTRL_S)
            || matches!(key, CTRL_BREAK | CTRL_PRINT_SCREEN))
    {
        return true;
    }
    has_break()
}
