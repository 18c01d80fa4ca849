//! What the command says of itself: help and status.

use super::output::Printer;
use super::running::Instance;
use crate::buffer::{Memory, RESERVED};
use crate::instance::part;
use crate::keys::Switches;
use crate::keys::listing::Output;

const NAME: &str = concat!("ANSI.COM ", env!("CARGO_PKG_VERSION"));

pub fn help(out: &mut Printer) {
    out.words(NAME);
    for &byte in include_bytes!("help.txt") {
        if byte == b'\n' { out.line("") } else { out.byte(byte) }
    }
}

pub fn announce(instance: Instance, out: &mut Printer) {
    out.words(NAME);
    out.words(" is installed: ");
    // With the largest buffer the bytes pass 65,535, so the last digit is written apart.
    let (fives, rest) = (instance.paragraphs() / 5, instance.paragraphs() % 5 * 16);
    out.number(fives * 8 + rest / 10);
    out.number(rest % 10);
    out.line(if instance.is_in_upper_memory() {
        " bytes of upper memory."
    } else {
        " bytes of conventional memory."
    });
}

pub fn show(instance: Instance, out: &mut Printer) {
    let (settings, switches, buffer) =
        (instance.settings(), instance.switches(), instance.buffer());
    announce(instance, out);
    out.words(if settings.is_on { "State: ON" } else { "State: OFF" });
    out.words(if settings.is_fast { " FAST" } else { " SLOW" });
    let mut toggle = |name: &str, is_minus: bool| {
        out.words(name);
        out.byte(if is_minus { b'-' } else { b'+' });
    };
    toggle(" K", switches.has(Switches::SUSPENDED));
    toggle(" P", switches.has(Switches::REFUSING));
    toggle(" Q", switches.has(Switches::GREY_AS_WHITE));
    toggle(" A", !settings.has(part::WHOLE_WRITES));
    toggle(" G", !settings.has(part::GRAPHICS));
    toggle(" I", !settings.has(part::DISPLAY_CALLS));
    out.line(if settings.has(part::KEYSTACK) { " KEYSTACK" } else { "" });
    out.words("Key buffer: ");
    out.number(buffer.bounds.end - buffer.memory.start() - RESERVED);
    out.words(" bytes, ");
    out.number(buffer.bounds.free(buffer.memory.start()));
    out.line(" free.");
    if switches.has(Switches::OVERFLOWED) {
        out.line("The buffer was too small for a definition. Install with a larger /B.");
    }
}
