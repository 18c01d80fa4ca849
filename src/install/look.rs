//! `/COLOR`, `B+`, `/PALETTE` and `L+`.

use super::output::Printer;
use super::running::Instance;
use super::send::to_driver;
use super::text_file::TextFile;
use super::{own_folder, probe};
use crate::command::options::{Item, Options, Scanner, decimal};
use crate::command::palette::{self, Fault, Reader};
use crate::console::look::{Look, Palette};
use crate::console::terminal::{WHITE_ON_BLACK, attribute_of};
use crate::hardware::bios;
use crate::instance::Window;
use crate::parts::Part;

/// Changes the look as the line says, and shows it. It may have been hidden by `OFF`.
#[inline(never)]
pub fn change(
    options: &Options,
    line: &mut Scanner,
    instance: Instance,
    was_shown: bool,
    out: &mut Printer,
) {
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    let (had_palette, old) =
        (look.has_palette, if was_shown { look.colours.attribute() } else { WHITE_ON_BLACK });
    while let Some(Ok(item)) = line.item() {
        let (argument, is_plus) = (line.argument(), options.choice(item) == Some(true));
        let lacks = match item {
            Item::DefaultColours => {
                let codes =
                    argument.split(|&byte| byte == b';').map(|code| decimal(code).min(255) as u8);
                look.colours.make_default(attribute_of(codes));
                let is_grey = |colour: u8| matches!(colour % 8, 0 | 7);
                let has_colour =
                    !is_grey(look.colours.foreground) || !is_grey(look.colours.background >> 4);
                (has_colour && bios::is_monochrome()).then_some("colours.")
            }
            Item::BrightBackgrounds => {
                look.has_bright_backgrounds = is_plus;
                None
            }
            Item::KeepRows => {
                look.keeps_rows = is_plus && (instance.has(Part::Vga) || instance.has(Part::Ega));
                (look.keeps_rows != is_plus).then_some("43 or 50 rows to keep.")
            }
            Item::Palette if argument.is_empty() => {
                look.has_palette = false;
                None
            }
            Item::Palette if !instance.has(Part::Vga) || bios::is_monochrome() => {
                Some("palette; that takes a colour VGA.")
            }
            Item::Palette => {
                look.has_palette |= read_palette(argument, &mut look.palette, out);
                None
            }
            _ => None,
        };
        if let Some(what) = lacks {
            out.complain("this adapter has no ", what.as_bytes());
        }
    }
    show(instance, &look, old, had_palette);
    if options.has(Item::DefaultColours) {
        to_driver(b"\x1b[m");
    }
}

/// Gives the BIOS's own look back, but keeps the instance's for later. The driver must be on.
#[inline(never)]
pub fn hide(instance: Instance) {
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    show(instance, &Look::PLAIN, look.colours.attribute(), look.has_palette);
    instance.set_look(&look);
}

/// The driver sets the adapter itself, whenever it is told how to blink.
#[inline(never)]
fn show(instance: Instance, look: &Look, old: u8, had_palette: bool) {
    if !instance.has(Part::Look) {
        return;
    }
    let mut shown = *look;
    if had_palette && !look.has_palette {
        (shown.has_palette, shown.palette) = (true, palette::standard());
    }
    instance.set_look(&shown);
    instance.abandon_sequence();
    to_driver(if look.has_bright_backgrounds { b"\x1b[?33h" } else { b"\x1b[?33l" });
    instance.set_look(look);
    // A multitasker's stand-in for the screen has only one page.
    let (mut screen, mut cells) =
        (probe::text_screen(), u16::from(bios::CRT_COLS.byte()) * instance.rows());
    if screen.segment == bios::text_segment() && probe::window() == Window::None {
        (screen.offset, cells) =
            (0, bios::text_memory_bytes(instance.draws_on(Part::RowsField)) / 2);
    }
    if old == look.colours.attribute() || !probe::shows_text() {
        return;
    }
    for attribute in (0..cells).map(|cell| screen.plus(2 * cell + 1)) {
        if attribute.byte() == old {
            // SAFETY: the cell is on the screen.
            unsafe { attribute.set_byte(look.colours.attribute()) };
        }
    }
}

/// False, with nothing changed, after a complaint.
fn read_palette(name: &[u8], palette: &mut Palette, out: &mut Printer) -> bool {
    let (mut file, mut read) = (TextFile::CLOSED, [[0; 3]; 16]);
    let mut reader = Reader::new(&mut read);
    let mut path = [0; _];
    let result = file.read(own_folder::find(name, &mut path), |byte| reader.put(byte));
    if let Err(why) = result {
        out.complain(why, name);
    } else if let Err(fault) = reader.finish() {
        out.begin_complaint_about(name, reader.line);
        out.words(match fault {
            Fault::NotAColour => "a colour must be RRGGBB.",
            Fault::TooMany | Fault::TooFew => "there must be 16 colours.",
        });
        out.end_complaint();
    } else {
        *palette = read;
        return true;
    }
    false
}
