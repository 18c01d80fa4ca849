//! `/@`, `/D` and `/E`. They go straight to INT 29h, so that `ANSI ... >NUL` does not lose them.

use crate::command::code_page::Page;
use crate::command::link::SpareRoom;
use crate::command::listing::Output;
use crate::command::palette::HEX_DIGITS;
use crate::command::scanner::Scanner;
use crate::command::script::{Destination, Encoding, Problem, Script, Sequence, Survey};
use crate::command::words::Item;
use crate::console::ascii::{CR, LF};
use crate::console::keys::Switches;
use crate::console::parser::Prefix;
use crate::hardware::dos::{self, Purpose};
use crate::install::image;
use crate::install::instance::{Instance, to_driver};
use crate::install::io::message::{Message, message};
use crate::install::io::printer::Printer;
use crate::install::io::text_file::TextFile;
use crate::parts::Part;

pub fn all(scanner: &mut Scanner, instance: Instance, out: &mut Printer) {
    let console =
        if instance.has(Part::DosboxAnsi) { dos::open(b"CON", Purpose::Both) } else { None };
    let mut driver = Driver { instance, out, console, swallows: false, source: b"", missing: 0 };
    // SAFETY: the instance is linked, and nothing that is called here uses the room.
    let SpareRoom { page, sequence, .. } = unsafe { image::spare_room() };
    let mut script = Script::new(sequence);
    page.load(dos::code_page());
    while let Some(Ok(item)) = scanner.item() {
        let argument = scanner.argument();
        match item {
            Item::Colours | Item::Escape => {
                driver.source = b"the command";
                script.begin(None);
                let (middle, last) = match argument.trim_ascii_end() {
                    [middle @ .., _] if item == Item::Escape => (middle, scanner.final_byte()),
                    _ => (argument, b'm'),
                };
                let blanks = argument.get(middle.len() + 1..).unwrap_or_default();
                for part in [&b"\x1b["[..], middle, &[last], blanks] {
                    part.iter().for_each(|&byte| script.put(byte, &mut driver));
                }
            }
            Item::File => {
                driver.source = argument;
                if let Err(why) = file(argument, page, &mut script, &mut driver) {
                    driver.out.error(why, argument);
                }
            }
            _ => {}
        }
        script.finish(&mut driver);
    }
    driver.advise();
    console.into_iter().for_each(dos::close);
}

/// Reads the file twice: first to learn how it was saved.
fn file<'a>(
    name: &[u8],
    page: &'a Page,
    script: &mut Script<'a>,
    driver: &mut Driver,
) -> Result<(), Message> {
    let (mut file, mut survey) = (TextFile::CLOSED, Survey::default());
    file.open(name)?;
    let is_utf16 = file.is_utf16();
    while let Some(byte) = file.byte() {
        survey.put(byte, page);
    }
    file.close()?;
    if is_utf16 {
        return Err(message!("this file is UTF-16; save it as plain text: "));
    } else if survey.encoding() == Encoding::Doubtful && !file.has_mark {
        driver.out.error(
            message!("taken as /L wrote it; for UTF-8, save with a byte-order mark: "),
            name,
        );
    }
    script.begin((file.has_mark || survey.encoding() == Encoding::Utf8).then_some(page));
    file.read(name, |byte| script.put(byte, driver))
}

struct Driver<'a> {
    instance: Instance,
    out: &'a mut Printer,
    /// A handle of CON, in a DOSBox that draws DOS's output itself.
    console: Option<u16>,
    /// That DOSBox does not know `ESC[]`, so the line's end after one is dropped here.
    swallows: bool,
    source: &'a [u8],
    /// What the definitions that did not fit would take.
    missing: u16,
}

impl Driver<'_> {
    fn begin_warning(&mut self, line: u16) {
        self.out.begin_error_at(self.source, line);
    }

    fn define(&mut self, sequence: &Sequence) {
        let switches = self.instance.switches();
        self.instance.set_switch(Switches::OVERFLOWED, false);
        to_driver(sequence.bytes);
        let problem = match () {
            _ if switches.has(Switches::REFUSING) => message!("key definitions are locked by P-."),
            _ if self.instance.switches().has(Switches::OVERFLOWED) => {
                self.missing = self.missing.saturating_add(sequence.room);
                message!("the definition does not fit in the key buffer.")
            }
            _ => {
                return self
                    .instance
                    .set_switch(Switches::OVERFLOWED, switches.has(Switches::OVERFLOWED));
            }
        };
        self.instance.set_switch(
            Switches::OVERFLOWED,
            switches.has(Switches::OVERFLOWED) || self.missing != 0,
        );
        self.begin_warning(sequence.line);
        self.out.words(problem);
        self.out.end_error();
    }

    fn advise(&mut self) {
        if self.missing != 0 {
            self.out.begin_error();
            self.out.words(message!("installing with /B"));
            self.out.number(
                (self.instance.buffer_size() - self.instance.buffer_free())
                    .saturating_add(self.missing),
            );
            self.out.words(message!(" would make room for all of them."));
            self.out.end_error();
        }
    }
}

impl Destination for Driver<'_> {
    fn character(&mut self, byte: u8) {
        match self.console {
            None => to_driver(&[byte]),
            Some(_) if self.swallows && matches!(byte, CR | LF) => self.swallows = byte == CR,
            Some(console) => _ = dos::write(console, &[byte]),
        }
    }

    /// Where DOSBox draws, it gets what can be seen, and the driver what it must remember.
    fn sequence(&mut self, sequence: &Sequence) {
        match (self.console, sequence.prefix, sequence.command) {
            (_, Prefix::Plain, b'p') => self.define(sequence),
            (None, ..)
            | (_, _, b'q' | b'n' | b'y')
            | (_, Prefix::Equals | Prefix::Question, b'P') => to_driver(sequence.bytes),
            (_, _, b']') => self.swallows = true,
            (Some(console), _, command) => {
                dos::write(console, sequence.bytes);
                if command == b'm' {
                    to_driver(sequence.bytes);
                }
            }
        }
    }

    fn warn(&mut self, line: u16, problem: Problem) {
        self.begin_warning(line);
        self.out.words(match problem {
            Problem::OpenQuote => message!("a quote is not closed"),
            Problem::Unfinished => message!("a sequence has no final letter"),
            Problem::TooLong => message!("a sequence is too long, or a quote is not closed"),
            Problem::Stray(b' ') => message!("a space stands outside the quotes"),
            Problem::Stray(0x80..) => {
                message!("a sequence has a character beyond ASCII, such as a curly quote")
            }
            Problem::Stray(_) => message!("a sequence has a stray "),
            Problem::NotADefinition => message!("a key definition must end in a small p"),
            Problem::SpelledOut => {
                message!("ESC is spelled out, but only the character itself starts a sequence")
            }
            Problem::NotInCodePage(_) => message!("the code page has no U+"),
        });
        match problem {
            Problem::Stray(byte @ b'!'..0x80) => self.out.byte(byte),
            Problem::NotInCodePage(character) => {
                for shift in [12, 8, 4, 0] {
                    self.out.byte(HEX_DIGITS[usize::from(character >> shift) % 16]);
                }
            }
            _ => {}
        }
        self.out.byte(b'.');
        self.out.end_error();
    }
}
