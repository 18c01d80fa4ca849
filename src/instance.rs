//! What the installer and the resident program must agree on.

use crate::console::history::CLIPBOARD_BYTES;
use crate::console::history::ring::Ring;
use crate::hardware::far::Far;
use crate::hardware::storage::Storage;
use crate::parts::{Part, Parts};

/// What the installer found out or was told. Only the installer changes it.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Settings {
    /// The instance's own segment.
    pub segment: u16,
    /// The segment of INT 10h while it is known that no multitasker has it; else 0.
    pub plain_video_bios: u16,
    pub in_dos: Far,
    pub parts: Parts,
    pub is_on: bool,
    pub is_fast: bool,
    /// Our number on INT 2Dh.
    pub amis_number: u8,
    /// What to answer a program that asks, through AMIS, to remove us.
    pub amis_removal: u8,
    /// 10h to turn DOS's keyboard functions into the enhanced ones, else 0.
    pub enhanced_keyboard: u8,
    pub window: Window,
}

/// The window that an instance was installed in.
#[derive(Clone, Copy, PartialEq)]
pub enum Window {
    None,
    /// It must be told of each change to its buffer.
    TopView,
    /// It finds changes by itself, unless it has ever been told of one.
    Desqview,
}

/// The interrupt of the Alternate Multiplex Interrupt Specification.
pub const AMIS: u8 = 0x2D;
/// AX for INT 16h, to which the tiny edition answers with its segment, and its hooks' list in BX.
pub const TINY_CHECK: u16 = 0xA154;
/// What disables the fast path for letters, which takes the bytes above a floor.
pub const NO_LETTERS: u8 = u8::MAX;

/// In an interrupt-sharing header: the handler that calls are passed on to.
pub const PREVIOUS: u16 = 2;

/// The interrupt that ends an instance's list of hooks.
pub fn last_hook() -> u8 {
    if Part::Multiplex.exists() { AMIS } else { 0x29 }
}

/// DOSBox's own DOS calls interrupts from here, and never sets the InDOS flag.
pub const DOSBOX_SEGMENT: u16 = 0xF000;

/// Where DOS's stacks lie, on which the driver works when it carries out a call in DOS's place.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct DosStacks {
    /// A byte that is not 0 while DOS's stack is in use although the InDOS flag is clear, as during
    /// a critical error.
    pub critical_error: Far,
    /// How deep DOS is in its stack when it calls INT 29h, in the segment of the InDOS flag.
    pub stack: u16,
    /// The same for AH=01h to 0Ch, which have a stack of their own. A critical error's handler may
    /// call them, with the flag cleared, while the other is in use.
    pub character_stack: u16,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct DisplayFacts {
    /// The offset of the extended error's code, in the segment of the InDOS flag; else 0.
    pub extended_error: u16,
    /// The adapter's video modes from 4 up, a bit for each. Modes 0 to 3 go with mode 4.
    pub modes: u16,
}

/// A word of the code from which DOS calls INT 16h. Its segment won't do: DOS may yet move it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct PollSite {
    pub offset: u16,
    pub word: u16,
}

/// Where DOS keeps what a whole write must respect.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Kernel {
    /// The first of the file tables.
    pub files: Far,
    /// A byte that is not 0 while DOS has a Ctrl-Break, or half a key, that the BIOS has not.
    /// This is its offset in segment 0.
    pub break_flag: u16,
    /// These three are offsets in the segment of the InDOS flag.
    pub column: u16,
    pub printer_echo: u16,
    pub process: u16,
    /// The size of an entry in a file table.
    pub file_bytes: u8,
    /// The INT 16h function by which DOS polls for Ctrl-C.
    pub key_status: u8,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct History {
    pub ring: Ring,
    pub storage: Storage,
    /// The clipboard; with the part `Snow`, a row of cells; and for XMS or EMS, a buffer for a line.
    /// It may lie in the HMA.
    pub workspace: Far,
    /// DOS's table of capitals for the characters from 128 up, as if it began at 0; else in segment 0.
    pub capitals: Far,
    /// The end of a stack in the instance, for a DOS that has none to lend; else 0.
    pub own_stack: u16,
}

impl History {
    pub const NONE: Self = Self {
        ring: Ring::NONE,
        storage: Storage { place: Far::NULL, handle: 0, units_per_page: 0 },
        workspace: Far::NULL,
        capitals: Far::NULL,
        own_stack: 0,
    };

    pub const CGA_COLUMNS: u8 = 80;
    /// These two are offsets in the workspace.
    pub const CGA_ROW: u16 = CLIPBOARD_BYTES;

    #[inline(always)]
    pub const fn line_buffer(has_cga_row: bool) -> u16 {
        Self::CGA_ROW + if has_cga_row { 2 * Self::CGA_COLUMNS as u16 } else { 0 }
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
