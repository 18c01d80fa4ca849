//! DOS's file handles, and the tables behind them.

use super::far::Far;

pub const STANDARD_OUTPUT: u16 = 1;
pub const STANDARD_ERROR: u16 = 2;

/// In a file's flags: a device, not at its end, that takes INT 29h and is the console's output.
pub const FAST_CONSOLE: u8 = 0xD2;
pub const RAW: u8 = 0x20;

/// In the PSP: a file's number for each handle. From DOS 3 on, they are reached by a count and a
/// far pointer.
const OLD_HANDLES: u16 = 0x18;
pub const OLD_HANDLE_COUNT: u16 = 20;
const HANDLE_COUNT: u16 = 0x32;
pub const HANDLE_TABLE: u16 = 0x34;

/// In a table of files, after a far pointer to the next.
const FILE_COUNT: u16 = 4;
const FIRST_FILE: u16 = 6;
const NO_MORE_TABLES: u16 = 0xFFFF;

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

impl Files {
    /// The low byte of the flags of the file behind a handle; 0 unless it is open for writing.
    #[inline(always)]
    pub fn flags(self, process: u16, handle: u16) -> u8 {
        const WRITES: u8 = 0x03;
        let psp = Far::new(process, 0);
        let mut file = match self.is_dos_2 {
            true if handle < OLD_HANDLE_COUNT => psp.plus(OLD_HANDLES + handle).byte(),
            false if handle < psp.plus(HANDLE_COUNT).word() => {
                psp.plus(HANDLE_TABLE).pointer().plus(handle).byte()
            }
            _ => return 0,
        };
        let mut table = self.first_table;
        while file >= table.plus(FILE_COUNT).byte() {
            file -= table.plus(FILE_COUNT).byte();
            table = table.pointer();
            if table.offset == NO_MORE_TABLES {
                return 0;
            }
        }
        let entry = table.plus(u16::from(file) * u16::from(self.entry_bytes));
        let (mode, flags) = match self.is_dos_2 {
            true => (entry.plus(FIRST_FILE + 1).byte(), entry.plus(FIRST_FILE + 0x1B).byte()),
            false => (entry.plus(FIRST_FILE + 2).byte(), entry.plus(FIRST_FILE + 5).byte()),
        };
        if self.has_modes && mode & WRITES == 0 { 0 } else { flags }
    }
}
