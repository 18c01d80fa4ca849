//! Finds where this DOS keeps what the driver needs to work in its place. A layout is trusted only
//! once DOS has been seen to use it.

use super::trace::{self, Request};
use crate::hardware::bios;
use crate::hardware::dos::{self, Purpose};
use crate::hardware::far::Far;
use crate::hardware::handles::{self, Files};
use crate::instance::Kernel;
use crate::parts::{Part, Parts};

/// Offsets from the InDOS flag, and the size of an entry in a file table.
struct Layout {
    column: i16,
    printer_echo: i16,
    process: i16,
    file_bytes: u8,
}

const DOS_2_FILE_BYTES: u8 = 0x28;

const LAYOUTS: [Layout; 7] = [
    // MS-DOS and PC DOS: 4 and later; 3.1 to 3.31; 3.0; 2.
    Layout { column: -296, printer_echo: -35, process: 15, file_bytes: 0x3B },
    Layout { column: -296, printer_echo: -35, process: 15, file_bytes: 0x35 },
    Layout { column: -496, printer_echo: -494, process: -393, file_bytes: 0x38 },
    Layout { column: -85, printer_echo: -83, process: 100, file_bytes: DOS_2_FILE_BYTES },
    // FreeDOS and EDR-DOS.
    Layout { column: -33, printer_echo: -35, process: 15, file_bytes: 0x3B },
    // DR DOS: 5 and 6; 3.41.
    Layout { column: 29, printer_echo: -35, process: 15, file_bytes: 0x35 },
    Layout { column: 23, printer_echo: 27, process: 15, file_bytes: 0x35 },
];

/// Also sets the parts that tell how this kernel differs. False if it is of no known layout.
pub fn find(parts: &mut Parts, kernel: &mut Kernel) -> bool {
    const FILE_TABLE: u16 = 4;
    let (in_dos, first_table) =
        (dos::in_dos_flag(), dos::list_of_lists().plus(FILE_TABLE).pointer());
    let field = |offset: i16| in_dos.plus(offset as u16);
    let found = LAYOUTS.iter().find(|layout| {
        let is_dos_2 = layout.file_bytes == DOS_2_FILE_BYTES;
        let files = Files {
            first_table,
            entry_bytes: layout.file_bytes,
            is_dos_2,
            has_modes: !parts.has(Part::DrDos),
        };
        is_dos_2 == parts.has(Part::Dos2)
            && field(layout.process).word() == dos::process()
            && has_files(files)
            && escape_width(field(layout.column))
                .inspect(|&width| parts.set(Part::FreeDos, width == 1))
                .is_some()
    });
    let Some(layout) = found else { return false };
    (kernel.files, kernel.file_bytes) = (first_table, layout.file_bytes);
    kernel.break_flag =
        if parts.has(Part::FreeDos) { bios::BIOS_BREAK } else { break_flag() }.offset;
    kernel.column = field(layout.column).offset;
    kernel.printer_echo = field(layout.printer_echo).offset;
    kernel.process = field(layout.process).offset;
    true
}

/// A file that is opened now is not the first in its table, so the size of an entry is tried too.
fn has_files(files: Files) -> bool {
    let Some(console) = dos::open(b"CON", Purpose::Both) else { return false };
    let flags = files.find(dos::process(), console).map_or(0, |file| files.flags(file));
    let is_right = flags == dos::device_information(console) && handles::is_console(flags);
    dos::close(console);
    is_right
}

/// How many columns DOS counts for an ESC; None unless the byte follows its column.
fn escape_width(column: Far) -> Option<u8> {
    trace::run(Request::Write);
    trace::run(Request::WriteLetters);
    let width = column.byte().wrapping_sub(3);
    trace::run(Request::Write);
    (width <= 1 && column.byte() == 0).then_some(width)
}

/// The byte in which DOS's CON driver keeps a Ctrl-Break. Its handler of INT 1Bh stores a Ctrl-C
/// there, and is looked for in the kernel since a program may have hooked that. The BIOS's own flag
/// errs on the safe side, as nothing clears it.
fn break_flag() -> Far {
    const KERNEL: u16 = 0x70;
    const MOVE_BYTE_TO_CS: &[u8] = b"\x2E\xC6\x06";
    let stores_ctrl_c = |code: &Far| code.plus(5).byte() == 3 && code.holds(MOVE_BYTE_TO_CS);
    let handler = Some(Far::vector(0x1B).pointer())
        .filter(|code| code.segment == KERNEL && stores_ctrl_c(code));
    let code =
        handler.or_else(|| (0..0x4000).map(|offset| Far::new(KERNEL, offset)).find(stores_ctrl_c));
    code.map_or(bios::BIOS_BREAK, |code| Far::new(0, 16 * KERNEL).plus(code.plus(3).word()))
}

/// The flag that DOS sets during a critical error; None if what should be it is set now.
pub fn critical_error() -> Option<Far> {
    let distance: i16 = match dos::version() {
        (..3, _) => 1,
        (3, 0) => -0x1AA,
        _ => -1,
    };
    Some(dos::in_dos_flag().plus(distance as u16)).filter(|flag| flag.byte() == 0)
}

/// The offset of the last error's code, found by making one; else 0.
pub fn extended_error() -> u16 {
    const BAD_HANDLE: u16 = 6;
    let field = dos::in_dos_flag().plus(3);
    dos::close(u16::MAX);
    if field.word() == BAD_HANDLE { field.offset } else { 0 }
}

/// The offset at which DOS keeps the running program's PSP; else 0.
pub fn process_field() -> u16 {
    let mut fields = LAYOUTS.iter().map(|layout| dos::in_dos_flag().plus(layout.process as u16));
    fields.find(|field| field.word() == dos::process()).map_or(0, |field| field.offset)
}
