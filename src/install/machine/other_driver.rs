//! Finds another ANSI driver, and says how to get rid of it.

use crate::command::listing::Output;
use crate::hardware::dos::{self, Multiplex};
use crate::hardware::far::Far;
use crate::install::io::message::message;
use crate::install::io::printer::Printer;
use crate::parts::Part;

const DEVICE_NAME: u16 = 10;

fn console_owner() -> u16 {
    Far::vector(0x29).pointer().segment
}

pub fn is_loaded() -> bool {
    let first_block = dos::list_of_lists().minus(2).word();
    let is_added = console_owner() > first_block.min(dos::in_dos_flag().segment);
    is_added && (Far::new(console_owner(), DEVICE_NAME).holds(b"CON     ") || is_pc_magazines())
        || dos::multiplex(Multiplex::Ansi).al() == 0xFF
}

/// Its version 1.0 shows itself in no way but by the title at the start of its file.
fn is_pc_magazines() -> bool {
    (0x100..0x120).any(|offset| Far::new(console_owner(), offset).holds(b"ANSI 1."))
}

/// Whether the handler of INT 29h belongs to a device in DOS's chain, which starts at NUL.
fn is_device() -> bool {
    let lists = dos::list_of_lists();
    let nul = (0..0x40)
        .map(|offset| lists.plus(offset))
        .find(|header| header.plus(DEVICE_NAME).holds(b"NUL     "));
    let mut device = nul.unwrap_or(Far::new(0, u16::MAX));
    for _ in 0..u8::MAX {
        if device.offset == u16::MAX || device.segment == console_owner() {
            break;
        }
        device = device.pointer();
    }
    device.offset != u16::MAX && console_owner() > dos::in_dos_flag().segment
}

pub fn report(out: &mut Printer) {
    out.begin_error();
    out.words(message!("not installed: another ANSI driver is loaded. "));
    if Part::LongMessages.exists() {
        name_its_line(out)
    } else {
        out.words(message!("Take out its line."))
    }
    out.end_error();
}

/// From DOS 4 on, the header of the driver's memory has its name.
fn name_its_line(out: &mut Printer) {
    let (is_device, header) = (is_device(), Far::new(console_owner().wrapping_sub(1), 0));
    let name =
        (8..16).map(|index| header.plus(index).byte()).take_while(|byte| byte.is_ascii_graphic());
    out.words(if is_device {
        message!("Take the DEVICE= line for ")
    } else {
        message!("Take the line for ")
    });
    if matches!(header.byte(), b'M' | b'Z' | b'D')
        && dos::major_version() >= 4
        && name.clone().count() != 0
    {
        name.for_each(|byte| out.byte(byte));
    } else {
        out.words(message!("ANSI, NANSI or the like"));
    }
    out.words(if is_device {
        message!(" out of CONFIG.SYS.")
    } else {
        message!(" out of AUTOEXEC.BAT or CONFIG.SYS.")
    });
}
