//! What the installer finds out about the machine, so that the resident program need not.

use super::Refusal;
use crate::hardware::bios::{self, video};
use crate::hardware::dos::{self, Purpose, Registers};
use crate::hardware::far::Far;
use crate::hardware::handles::{self, STANDARD_ERROR};
use crate::instance::{self, EMULATOR_SEGMENT, Kernel};

unsafe extern "C" {
    /// An INT 29h handler that only notes, in `segment_heard`, the segment that called it.
    safe static listener: u8;
    static mut segment_heard: u16;
}

const OTHER_DRIVER: Refusal = "not installed: another ANSI driver is loaded.";

pub fn check_console() -> Result<(), Refusal> {
    const DEVICE_NAME: u16 = 10;
    let owner = Far::vector(0x29).pointer().segment;
    let first_block = dos::list_of_lists().minus(2).word();
    if owner > first_block && Far::new(owner, DEVICE_NAME).holds(b"CON     ") {
        Err(OTHER_DRIVER)
    } else if !is_heard(b"\r") {
        Err("not installed: DOS bypasses INT 29h. In DOSBox-X set ansi.sys=false.")
    } else if dos::ask(0x2F, 0x1A00, 0, 0, 0).al() == 0xFF {
        Err(OTHER_DRIVER)
    } else {
        Ok(())
    }
}

/// Writes to CON, unseen. Gives the segment that passed it to INT 29h, if any did.
fn heard_from(text: &[u8]) -> Option<u16> {
    /// The interrupt table's, where no DOS runs.
    const NOBODY: u16 = 0;
    let console = dos::open(b"CON", Purpose::Writing)?;
    let (vector, heard) = (Far::vector(0x29), &raw mut segment_heard);
    let handler = vector.pointer();
    // SAFETY: the listener is unhooked before this returns; Ctrl-C is ignored meanwhile.
    let segment = unsafe {
        heard.write_volatile(NOBODY);
        dos::link(vector, dos::far(&raw const listener));
        dos::write(console, text);
        dos::link(vector, handler);
        heard.read_volatile()
    };
    dos::close(console);
    (segment != NOBODY).then_some(segment)
}

fn is_heard(text: &[u8]) -> bool {
    heard_from(text).is_some()
}

pub fn is_emulators_dos() -> bool {
    heard_from(b"\r") == Some(EMULATOR_SEGMENT)
}

/// None unless this DOS is seen to keep its data where FreeDOS or MS-DOS does.
pub fn kernel() -> Option<Kernel> {
    const FILE_TABLE: u16 = 4;
    const FIRST_FILE: u16 = 6;
    const FILE_BYTES: u16 = 0x3B;
    const FILE_FLAGS: u16 = 5;
    const FILES_IN_KERNEL: u8 = 5;
    let (in_dos, process) = (dos::in_dos_flag(), dos::own_segment());
    if dos::major_version() < 4
        || in_dos.plus(instance::dos::PROCESS_AFTER_IN_DOS).word() != process
    {
        return None;
    }
    let console_file =
        Far::new(process, instance::dos::HANDLE_TABLE).pointer().plus(STANDARD_ERROR).byte();
    let files = dos::list_of_lists().plus(FILE_TABLE).pointer();
    let flags = files.plus(FIRST_FILE + u16::from(console_file) * FILE_BYTES + FILE_FLAGS);
    let is_console = files.segment == in_dos.segment
        && console_file < FILES_IN_KERNEL
        && flags.byte() == dos::device_information(STANDARD_ERROR)
        && handles::is_console(flags.byte());
    let (free_dos, ms_dos) = (in_dos.minus(33), in_dos.minus(296));
    let counts_everything = is_console && counts_columns(free_dos, 1);
    let column = if counts_everything { free_dos } else { ms_dos };
    let is_known = counts_everything || is_console && counts_columns(ms_dos, 0);
    is_known.then_some(Kernel {
        column: column.offset,
        console_flags: flags.offset,
        console_file,
        counts_everything,
    })
}

/// Whether the byte follows DOS's column, with an ESC as wide as `escape_width`.
fn counts_columns(byte: Far, escape_width: u8) -> bool {
    is_heard(b"\rabc\x1b") && byte.byte() == 3 + escape_width && is_heard(b"\r") && byte.byte() == 0
}

pub struct Adapter {
    pub most_lines: u8,
    pub modes: u16,
}

const fn modes(mut list: &[u8]) -> u16 {
    let mut bits = 0;
    while let [mode, rest @ ..] = list {
        (bits, list) = (bits | 1 << (*mode - 4), rest);
    }
    bits
}

pub fn adapter() -> Adapter {
    let combination = dos::ask(0x10, video::DISPLAY_COMBINATION, 0, 0, 0);
    let display = if combination.al() == 0x1A { combination.bx as u8 } else { 0 };
    let has_ega = dos::ask(0x10, video::ALTERNATE_SELECT, video::EGA_INFORMATION.into(), 0, 0).bx
        as u8
        != video::EGA_INFORMATION;
    let (most_lines, modes) = match display {
        7 | 8 => (50, const { modes(&[4, 5, 6, 7, 13, 14, 15, 16, 17, 18, 19]) }),
        // The MCGA.
        10..=12 => (25, const { modes(&[4, 5, 6, 17, 19]) }),
        _ if has_ega && bios::is_monochrome() => (43, const { modes(&[7, 15]) }),
        _ if has_ega => (43, const { modes(&[4, 5, 6, 13, 14, 16]) }),
        _ if bios::is_monochrome() => (25, const { modes(&[7]) }),
        _ => (25, const { modes(&[4, 5, 6]) }),
    };
    Adapter { most_lines, modes }
}

/// Under DESQview, which answers a date that can't be set, or TopView, which moves the screen.
pub fn is_in_window() -> bool {
    let desqview =
        dos::ask(0x21, 0x2B01, 0, u16::from_be_bytes(*b"DE"), u16::from_be_bytes(*b"SQ"));
    let mut topview = Registers::new(0xFE00, 0, 0, 0);
    topview.es = bios::COLOUR_SEGMENT;
    // SAFETY: the call only returns an address.
    desqview.al() != 0xFF || unsafe { topview.call(0x10) }.es != bios::COLOUR_SEGMENT
}

/// Whether 4DOS is running without a KSTACK.
pub fn wants_keystack() -> bool {
    let answers = |function: u16| dos::ask(0x2F, function, 0, 0, 0).ax == 0x44DD;
    answers(0xD44D) && !answers(0xD44F)
}
