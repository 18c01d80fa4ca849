//! DOS's file handles, and the tables behind them.

use super::far::Far;

pub const STANDARD_OUTPUT: u16 = 1;
pub const STANDARD_ERROR: u16 = 2;

/// In a file's flags: a device, not at its end, that takes INT 29h and is the console's output.
pub const FAST_CONSOLE: u8 = 0xD2;
pub const RAW: u8 = 0x20;

/// In the PSP: a file's number for each handle. From DOS 3 on, they are reached by a count and a
/// far pointer.
pub const OLD_HANDLES: u16 = 0x18;
pub const OLD_HANDLE_COUNT: u16 = 20;
const HANDLE_COUNT: u16 = 0x32;
pub const HANDLE_TABLE: u16 = 0x34;

/// In a table of files, after a far pointer to the next.
const FILE_COUNT: u16 = 4;
const FIRST_FILE: u16 = 6;
const NO_MORE_TABLES: u16 = 0xFFFF;

/// In a file's entry; the old ones are DOS 2's.
const FILE_MODE: u16 = 2;
const FILE_FLAGS: u16 = 5;
const OLD_FILE_MODE: u16 = 1;
const OLD_FILE_FLAGS: u16 = 0x1B;
/// In its mode: one of these is set if it is open for writing.
pub const WRITES: u8 = 0x03;

/// Whether the device information of IOCTL 4400h is that of the console's output.
#[inline(always)]
pub fn is_console(information: u8) -> bool {
    const OUTPUT_DEVICE: u8 = 0x82;
    information & OUTPUT_DEVICE == OUTPUT_DEVICE
}

/// How a DOS lays out its files.
#[derive(Clone, Copy)]
pub struct Files {
    pub first_table: Far,
    pub entry_bytes: u8,
    pub is_dos_2: bool,
    /// DR DOS does not record how a device was opened, and lets any handle write to it.
    pub has_modes: bool,
}

/// A file that a handle leads to.
#[derive(Clone, Copy)]
pub struct File {
    pub number: u8,
    /// The segment of its entry, and the offsets of two of the fields there.
    pub segment: u16,
    pub mode: u16,
    pub flags: u16,
}

impl Files {
    #[inline(always)]
    pub fn find(self, process: u16, handle: u16) -> Option<File> {
        let psp = Far::new(process, 0);
        let number = match self.is_dos_2 {
            true if handle < OLD_HANDLE_COUNT => psp.plus(OLD_HANDLES + handle).byte(),
            false if handle < psp.plus(HANDLE_COUNT).word() => {
                psp.plus(HANDLE_TABLE).pointer().plus(handle).byte()
            }
            _ => return None,
        };
        let (mut table, mut index) = (self.first_table, number);
        while index >= table.plus(FILE_COUNT).byte() {
            index -= table.plus(FILE_COUNT).byte();
            table = table.pointer();
            if table.offset == NO_MORE_TABLES {
                return None;
            }
        }
        let entry = table.plus(FIRST_FILE + u16::from(index) * u16::from(self.entry_bytes));
        let (mode, flags) = match self.is_dos_2 {
            true => (entry.plus(OLD_FILE_MODE).offset, entry.plus(OLD_FILE_FLAGS).offset),
            false => (entry.plus(FILE_MODE).offset, entry.plus(FILE_FLAGS).offset),
        };
        Some(File { number, segment: entry.segment, mode, flags })
    }

    /// The low byte of its flags; 0 unless it is open for writing.
    #[inline(always)]
    pub fn flags(self, File { segment, mode, flags, .. }: File) -> u8 {
        let can_write = !self.has_modes || Far::new(segment, mode).byte() & WRITES != 0;
        if can_write { Far::new(segment, flags).byte() } else { 0 }
    }
}
