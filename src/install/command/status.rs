//! What the command says of itself: help and status.

use super::save;
use crate::command::listing::Output;
use crate::command::options::Options;
use crate::command::words::Item;
use crate::console::keys::Switches;
use crate::console::look::Look;
use crate::hardware::bios;
use crate::install::instance::Instance;
use crate::install::io::message::{Message, PACKED_HELP, message};
use crate::install::io::printer::Printer;
use crate::install::machine::probe;
use crate::install::memory::hma;
use crate::install::memory::load_method::LoadMethod;
use crate::install::memory::scroll_back;
use crate::parts::{Part, SWITCHES, is_tiny};

const NAME: Message = Message::new(match is_tiny() {
    false => concat!("ANSI.COM ", env!("CARGO_PKG_VERSION"), "\0").as_bytes(),
    true => concat!("TINYANSI.COM ", env!("CARGO_PKG_VERSION"), "\0").as_bytes(),
});
const HELP_TEXT: &[u8] =
    if is_tiny() { concat!(include_str!("tiny-help.txt"), "\0").as_bytes() } else { PACKED_HELP };

pub fn help(out: &mut Printer) {
    #[unsafe(link_section = ".help")]
    static HELP: [u8; HELP_TEXT.len()] = *HELP_TEXT.first_chunk().unwrap();
    out.words(NAME);
    out.words(const { Message::new(&HELP) });
}

/// Reports on an instance that has just been installed.
pub fn greet(instance: Instance, options: &Options, method: &LoadMethod, out: &mut Printer) {
    if !(options.has(Item::Quiet) || method.is_shared()) {
        announce(instance, out);
        let is_cga = !instance.draws_on(Part::RowsField) && !bios::is_monochrome();
        if is_cga && options.choice(Item::Fast) != Some(false) {
            out.line(message!("If this CGA shows snow, SLOW cures that."));
        }
        if options.has(Item::Full) && !options.has(Item::Low) && lacked_room_in_hma(instance) {
            out.line(message!("With BUFFERS=4 in CONFIG.SYS, most of it would fit in the HMA."));
        }
        if Part::History.exists() && options.history != 0 && !instance.has_history_outside_block() {
            tell_of_history_in_block(instance, out);
        }
    }
    if instance.buffer_size() != options.buffer {
        out.words(message!("The key buffer is cut down to "));
        out.number(instance.buffer_size());
        out.line(message!(" bytes."));
    }
}

fn tell_of_history_in_block(instance: Instance, out: &mut Printer) {
    let ring = &instance.history().ring;
    out.words(message!("Of that, scroll-back takes "));
    write_bytes(scroll_back::paragraphs_needed(ring, &instance.parts()), out);
    let is_large = ring.limit.lines > 100 && scroll_back::kilobytes(ring).is_none();
    out.line(if is_large {
        message!(" bytes. /SB 16K would take less.")
    } else {
        message!(" bytes.")
    });
    if !probe::is_8086() && !probe::is_in_task() {
        out.line(message!(
            "/SB found no XMS or EMS. After HIMEM.SYS, its lines would not be in here."
        ));
    }
}

fn lacked_room_in_hma(instance: Instance) -> bool {
    !instance.has(Part::Hma) && !instance.block().is_in_upper_memory() && hma::has_dos()
}

fn write_bytes(paragraphs: u16, out: &mut Printer) {
    if Part::History.exists() {
        // With a history the bytes may pass 65,535, so the last digit is written apart.
        let (fives, rest) = (paragraphs / 5, paragraphs % 5 * 16);
        out.number(fives * 8 + rest / 10);
        out.number(rest % 10);
    } else {
        out.number(16 * paragraphs);
    }
}

fn announce(instance: Instance, out: &mut Printer) {
    let block = instance.block();
    out.words(NAME);
    out.words(message!(" is installed: "));
    write_bytes(block.paragraphs(), out);
    out.words(if block.is_in_upper_memory() {
        message!(" bytes of upper")
    } else {
        message!(" bytes of conventional")
    });
    out.line(if instance.has(Part::Hma) {
        message!(" memory, and the HMA.")
    } else {
        message!(" memory.")
    });
    if instance.has(Part::DosboxAnsi) {
        out.line(match Part::LongMessages.exists() {
            true => {
                message!("DOSBox draws DOS's output itself, so define keys by /E or /@, not TYPE or ECHO.")
            }
            false => message!("DOSBox draws DOS's output itself."),
        });
        if Part::LongMessages.exists() && probe::is_dosbox_x() {
            out.line(message!(
                "To change that, set ansi.sys=false under [dos] in DOSBox-X's settings."
            ));
        }
    }
}

pub fn show(instance: Instance, out: &mut Printer) {
    announce(instance, out);
    out.words(if instance.is_on() { message!("State: ON") } else { message!("State: OFF") });
    out.words(if instance.is_fast() { message!(" FAST") } else { message!(" SLOW") });
    if Part::AllWords.exists() {
        show_switches(instance, out)
    } else {
        out.end_line()
    }
    out.words(message!("Key buffer: "));
    out.number(instance.buffer_size());
    out.words(message!(" bytes, "));
    out.number(instance.buffer_free());
    out.line(message!(" free."));
    if instance.switches().has(Switches::OVERFLOWED) {
        out.line(message!("The buffer was too small for a definition. Install with a larger /B."));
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
    out.words(if instance.has(Part::FastExtras) { Message::NONE } else { message!(" SMALL") });
    out.words(if instance.has(Part::Hotkey) { message!(" HOTKEY") } else { Message::NONE });
    out.line(if instance.has(Part::Keystack) { message!(" KEYSTACK") } else { Message::NONE });
    if instance.has(Part::Look) {
        show_look(instance, out);
    }
    let ring = &instance.history().ring;
    if ring.units != 0 {
        let kilobytes = scroll_back::kilobytes(ring);
        out.words(message!("Scroll-back: "));
        out.number(kilobytes.unwrap_or(ring.limit.lines));
        out.words(if kilobytes.is_some() { message!(" KB") } else { message!(" lines") });
        out.line(match () {
            _ if instance.has(Part::Xms) => message!(", in XMS."),
            _ if instance.has(Part::Ems) => message!(", in EMS."),
            _ => message!("."),
        });
    }
}

fn show_look(instance: Instance, out: &mut Printer) {
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    out.words(message!("Look: /COLOR "));
    save::write_codes(look.colours.attribute(), out);
    toggle(b'B', look.has_bright_backgrounds, out);
    toggle(b'L', look.keeps_rows, out);
    out.line(if look.has_palette { message!(" /PALETTE") } else { Message::NONE });
}

fn toggle(letter: u8, is_plus: bool, out: &mut Printer) {
    out.byte(b' ');
    out.byte(letter);
    out.byte(if is_plus { b'+' } else { b'-' });
}
