//! What the installer and the resident program must agree on.

use crate::hardware::far::Far;

/// What the installer found out or was told. Only the installer changes it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Settings {
    /// The instance's own.
    pub segment: u16,
    pub is_on: bool,
    pub is_fast: bool,
    /// Our number on INT 2Dh.
    pub amis_number: u8,
    /// What to answer a program that asks, through AMIS, to remove us.
    pub amis_removal: u8,
    pub parts: u8,
    /// 25, 43 on an EGA, or 50 on a VGA.
    pub most_lines: u8,
    /// The adapter's video modes from 4 up, a bit for each. Modes 0 to 3 go with mode 4.
    pub modes: u16,
    /// 10h if the BIOS has the enhanced keyboard's functions, else 0.
    pub enhanced_keyboard: u8,
    /// The segment of INT 10h while it is known that no multitasker has it; else [`IN_WINDOW`].
    pub plain_video_bios: u16,
    pub in_dos: Far,
    pub kernel: Kernel,
}

pub const IN_WINDOW: u16 = 0;

/// DOSBox-X's DOS calls interrupts from here, and never sets the InDOS flag.
pub const EMULATOR_SEGMENT: u16 = 0xF000;

/// Where DOS keeps what a whole write must respect: offsets in the segment of its InDOS flag.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Kernel {
    pub column: u16,
    /// The low byte of the flags in the console's file table entry.
    pub console_flags: u16,
    /// That entry's number.
    pub console_file: u8,
    /// FreeDOS counts most control characters as columns, and raw output too; MS-DOS does neither.
    pub counts_everything: bool,
}

/// The optional parts of the code, as bits of [`Settings::parts`], in the order of resident.ld.
pub mod part {
    pub const KEYS: u8 = 1 << 0;
    pub const WHOLE_WRITES: u8 = 1 << 1;
    pub const KEYSTACK: u8 = 1 << 2;
    pub const GRAPHICS: u8 = 1 << 3;
    pub const DISPLAY_CALLS: u8 = 1 << 4;
    pub const ENDLESS_TABS: u8 = 1 << 5;
}

impl Settings {
    pub fn has(&self, part: u8) -> bool {
        self.parts & part != 0
    }
}

/// Major and minor, as AMIS reports them.
pub const VERSION: u16 =
    decimal(env!("CARGO_PKG_VERSION_MAJOR")) << 8 | decimal(env!("CARGO_PKG_VERSION_MINOR"));

const fn decimal(text: &str) -> u16 {
    match u16::from_str_radix(text, 10) {
        Ok(number) => number,
        Err(_) => panic!("not a number"),
    }
}

/// DOS's own data, as MS-DOS 4 and later and FreeDOS both have it.
pub mod dos {
    pub const CRITICAL_ERROR_BEFORE_IN_DOS: u16 = 1;
    pub const PRINTER_ECHO_BEFORE_IN_DOS: u16 = 35;
    pub const PROCESS_AFTER_IN_DOS: u16 = 15;
    /// In the PSP: a far pointer to a file number for each handle.
    pub const HANDLE_TABLE: u16 = 0x34;
    /// In a file's flags: a device, not at its end, that takes INT 29h and is the console's output.
    pub const FAST_CONSOLE: u8 = 0xD2;
    pub const RAW: u8 = 0x20;
}
