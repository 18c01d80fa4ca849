//! What the command says of itself: help and status.

use super::save;
use crate::command::listing::Output;
use crate::command::options::Options;
use crate::command::words::Item;
use crate::console::keys::Switches;
use crate::console::look::Look;
use crate::hardware::bios;
use crate::install::instance::Instance;
use crate::install::io::printer::Printer;
use crate::install::machine::probe;
use crate::install::memory::load_method::LoadMethod;
use crate::parts::{Part, SWITCHES, is_tiny};

const NAME: &str = match is_tiny() {
    false => concat!("ANSI.COM ", env!("CARGO_PKG_VERSION")),
    true => concat!("TINYANSI.COM ", env!("CARGO_PKG_VERSION")),
};
const HELP_TEXT: &[u8] =
    if is_tiny() { include_bytes!("tiny-help.txt") } else { include_bytes!("help.txt") };

pub fn help(out: &mut Printer) {
    out.words(NAME);
    #[unsafe(link_section = ".help")]
    static HELP: [u8; HELP_TEXT.len()] = *HELP_TEXT.first_chunk().unwrap();
    for &byte in &HELP {
        if byte == b'\n' { out.line("") } else { out.byte(byte) }
    }
}

/// Reports on an instance that has just been installed.
pub fn greet(instance: Instance, options: &Options, method: &LoadMethod, out: &mut Printer) {
    if !(options.has(Item::Quiet) || method.is_shared()) {
        announce(instance, out);
        let is_cga = !instance.draws_on(Part::RowsField) && !bios::is_monochrome();
        if is_cga && options.choice(Item::Fast) != Some(false) {
            out.line("If this CGA shows snow, SLOW cures that.");
        }
        if Part::History.exists()
            && options.lines != 0
            && !instance.has_history_outside_block()
            && !probe::is_8086()
            && !probe::is_in_task()
        {
            out.line("/SB found no XMS or EMS. After HIMEM.SYS, its lines would not be in here.");
        }
    }
    if instance.buffer_size() != options.buffer {
        out.words("The key buffer is cut down to ");
        out.number(instance.buffer_size());
        out.line(" bytes.");
    }
}

fn announce(instance: Instance, out: &mut Printer) {
    let block = instance.block();
    out.words(NAME);
    out.words(" is installed: ");
    if Part::History.exists() {
        // With a history the bytes may pass 65,535, so the last digit is written apart.
        let (fives, rest) = (block.paragraphs() / 5, block.paragraphs() % 5 * 16);
        out.number(fives * 8 + rest / 10);
        out.number(rest % 10);
    } else {
        out.number(16 * block.paragraphs());
    }
    out.words(if block.is_in_upper_memory() {
        " bytes of upper"
    } else {
        " bytes of conventional"
    });
    out.line(if instance.has(Part::Hma) { " memory, and the HMA." } else { " memory." });
    if instance.has(Part::DosboxAnsi) {
        out.line(match Part::LongMessages.exists() {
            true => {
                "DOSBox draws DOS's output itself, so define keys by /E or /@, not TYPE or ECHO."
            }
            false => "DOSBox draws DOS's output itself.",
        });
        if Part::LongMessages.exists() && probe::is_dosbox_x() {
            out.line("To change that, set ansi.sys=false under [dos] in DOSBox-X's settings.");
        }
    }
}

pub fn show(instance: Instance, out: &mut Printer) {
    announce(instance, out);
    out.words(if instance.is_on() { "State: ON" } else { "State: OFF" });
    out.words(if instance.is_fast() { " FAST" } else { " SLOW" });
    if Part::AllWords.exists() {
        show_switches(instance, out)
    } else {
        out.line("")
    }
    out.words("Key buffer: ");
    out.number(instance.buffer_size());
    out.words(" bytes, ");
    out.number(instance.buffer_free());
    out.line(" free.");
    if instance.switches().has(Switches::OVERFLOWED) {
        out.line("The buffer was too small for a definition. Install with a larger /B.");
    }
}

fn show_switches(instance: Instance, out: &mut Printer) {
    let switches = instance.switches();
    toggle(b'K', !switches.has(Switches::SUSPENDED), out);
    toggle(b'P', !switches.has(Switches::REFUSING), out);
    toggle(b'Q', !switches.has(Switches::GREY_AS_WHITE), out);
    for &(letter, part) in SWITCHES {
        toggle(letter, instance.uses(part), out);
    }
    out.words(if instance.has(Part::FastExtras) { "" } else { " SMALL" });
    out.line(if instance.has(Part::Keystack) { " KEYSTACK" } else { "" });
    if instance.has(Part::Look) {
        show_look(instance, out);
    }
    let lines = instance.history().ring.most_lines;
    if lines != 0 {
        out.words("Scroll-back: ");
        out.number(lines);
        out.line(match () {
            _ if instance.has(Part::Xms) => " lines, in XMS.",
            _ if instance.has(Part::Ems) => " lines, in EMS.",
            _ => " lines.",
        });
    }
}

fn show_look(instance: Instance, out: &mut Printer) {
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    out.words("Look: /COLOR ");
    save::write_codes(look.colours.attribute(), out);
    toggle(b'B', look.has_bright_backgrounds, out);
    toggle(b'L', look.keeps_rows, out);
    out.line(if look.has_palette { " /PALETTE" } else { "" });
}

fn toggle(letter: u8, is_plus: bool, out: &mut Printer) {
    out.byte(b' ');
    out.byte(letter);
    out.byte(if is_plus { b'+' } else { b'-' });
}
