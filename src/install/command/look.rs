//! `/COLOR`, `B+`, `/PALETTE` and `L+`.

use crate::command::options::{Options, decimal};
use crate::command::palette::{Fault, Reader};
use crate::command::scanner::Scanner;
use crate::command::words::Item;
use crate::console::colours::WHITE_ON_BLACK;
use crate::console::dialects::additions::attribute_of;
use crate::console::look::{Look, Palette};
use crate::hardware::bios;
use crate::install::instance::Instance;
use crate::install::instance::look::show;
use crate::install::instance::to_driver;
use crate::install::io::message::message;
use crate::install::io::own_folder;
use crate::install::io::printer::Printer;
use crate::install::io::text_file::TextFile;
use crate::parts::Part;

/// Changes the look as the line says, and shows it. It may have been hidden by `OFF`.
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
                (has_colour && bios::is_monochrome()).then_some(message!("colours."))
            }
            Item::BrightBackgrounds => {
                look.has_bright_backgrounds = is_plus;
                None
            }
            Item::KeepRows => {
                look.keeps_rows = is_plus && (instance.has(Part::Vga) || instance.has(Part::Ega));
                (look.keeps_rows != is_plus).then_some(message!("43 or 50 rows to keep."))
            }
            Item::Palette if argument.is_empty() => {
                look.has_palette = false;
                None
            }
            Item::Palette if !instance.has(Part::Vga) || bios::is_monochrome() => {
                Some(message!("palette; that takes a colour VGA."))
            }
            Item::Palette => {
                look.has_palette |= read_palette(argument, &mut look.palette, out);
                None
            }
            _ => None,
        };
        if let Some(what) = lacks {
            out.begin_error();
            out.words(message!("this adapter has no "));
            out.words(what);
            out.end_error();
        }
    }
    show(instance, &look, old, had_palette);
    if options.has(Item::DefaultColours) {
        to_driver(b"\x1b[m");
    }
}

/// False, with nothing changed, after an error message.
fn read_palette(name: &[u8], palette: &mut Palette, out: &mut Printer) -> bool {
    let (mut file, mut read) = (TextFile::CLOSED, [[0; 3]; 16]);
    let mut reader = Reader::new(&mut read);
    let mut path = [0; _];
    let result = file.read(own_folder::find(name, &mut path), |byte| reader.put(byte));
    if let Err(why) = result {
        out.error(why, name);
    } else if let Err(fault) = reader.finish() {
        out.begin_error_at(name, reader.line);
        out.words(match fault {
            Fault::NotAColour => message!("a colour must be RRGGBB."),
            Fault::TooMany | Fault::TooFew => message!("there must be 16 colours."),
        });
        out.end_error();
    } else {
        *palette = read;
        return true;
    }
    false
}
