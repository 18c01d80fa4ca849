//! `/@`, `/D` and `/E`. They go straight to INT 29h, so that `ANSI ... >NUL` does not lose them.

use super::image;
use super::output::Printer;
use super::running::Instance;
use super::text_file::TextFile;
use crate::command::code_page::Page;
use crate::command::link::SpareRoom;
use crate::command::listing::Output;
use crate::command::options::{Item, Scanner};
use crate::command::palette::HEX_DIGITS;
use crate::command::script::{Destination, Encoding, Script, Sequence, Survey, Trouble};
use crate::console::ascii::{CR, LF};
use crate::console::keys::Switches;
use crate::console::parser::Prefix;
use crate::hardware::dos::{self, Purpose};
use crate::parts::Part;

unsafe extern "C" {
    safe fn fast_console_output(byte: u8);
}

#[inline(never)]
pub fn all(scanner: &mut Scanner, instance: Instance, out: &mut Printer) {
    let console =
        if instance.has(Part::Bypassed) { dos::open(b"CON", Purpose::Both) } else { None };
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
                    driver.out.complain(why, argument);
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
) -> Result<(), &'static str> {
    let (mut file, mut survey) = (TextFile::CLOSED, Survey::default());
    file.open(name)?;
    let is_utf16 = file.is_utf16();
    while let Some(byte) = file.byte() {
        survey.put(byte, page);
    }
    file.close()?;
    if is_utf16 {
        return Err("this file is UTF-16; save it as plain text: ");
    } else if survey.encoding() == Encoding::Doubtful && !file.has_mark {
        driver.out.complain("taken as /L wrote it; for UTF-8, save with a byte-order mark: ", name);
    }
    script.begin((file.has_mark || survey.encoding() == Encoding::Utf8).then_some(page));
    file.read(name, |byte| script.put(byte, driver))
}

struct Driver<'a> {
    instance: Instance,
    out: &'a mut Printer,
    /// A handle of CON, in a DOSBox that draws DOS's output itself.
    console: Option<u16>,
    /// For that DOSBox, which does not know `ESC[]`.
    swallows: bool,
    source: &'a [u8],
    /// What the definitions that did not fit would take.
    missing: u16,
}

impl Driver<'_> {
    fn begin_warning(&mut self, line: u16) {
        self.out.begin_complaint_about(self.source, line);
    }

    fn define(&mut self, sequence: &Sequence) {
        let switches = self.instance.switches();
        self.instance.set_switch(Switches::OVERFLOWED, false);
        to_driver(sequence.bytes);
        let problem = match () {
            _ if switches.has(Switches::REFUSING) => "key definitions are locked by P-.",
            _ if self.instance.switches().has(Switches::OVERFLOWED) => {
                self.missing = self.missing.saturating_add(sequence.room);
                "the definition does not fit in the key buffer."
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
        self.out.end_complaint();
    }

    fn advise(&mut self) {
        if self.missing != 0 {
            self.out.begin_complaint();
            self.out.words("installing with /B");
            self.out.number(
                (self.instance.buffer_size() - self.instance.buffer_free())
                    .saturating_add(self.missing),
            );
            self.out.words(" would make room for all of them.");
            self.out.end_complaint();
        }
    }
}

#[inline(never)]
pub fn to_driver(bytes: &[u8]) {
    bytes.iter().for_each(|&byte| fast_console_output(byte));
}

impl Destination for Driver<'_> {
    #[inline(never)]
    fn character(&mut self, byte: u8) {
        match self.console {
            None => fast_console_output(byte),
            Some(_) if self.swallows && matches!(byte, CR | LF) => self.swallows = byte == CR,
            Some(console) => _ = dos::write(console, &[byte]),
        }
    }

    /// Where DOSBox draws, it gets what can be seen, and the driver what it must remember.
    #[inline(never)]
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

    #[inline(never)]
    fn warn(&mut self, line: u16, trouble: Trouble) {
        self.begin_warning(line);
        self.out.words(match trouble {
            Trouble::OpenQuote => "a quote is not closed",
            Trouble::Unfinished => "a sequence has no final letter",
            Trouble::TooLong => "a sequence is too long, or a quote is not closed",
            Trouble::Stray(b' ') => "a space stands outside the quotes",
            Trouble::Stray(0x80..) => {
                "a sequence has a character beyond ASCII, such as a curly quote"
            }
            Trouble::Stray(_) => "a sequence has a stray ",
            Trouble::NotADefinition => "a key definition must end in a small p",
            Trouble::SpelledOut => {
                "ESC is spelled out, but only the character itself starts a sequence"
            }
            Trouble::NotInCodePage(_) => "the code page has no U+",
        });
        match trouble {
            Trouble::Stray(byte @ b'!'..0x80) => self.out.byte(byte),
            Trouble::NotInCodePage(character) => {
                for shift in [12, 8, 4, 0] {
                    self.out.byte(HEX_DIGITS[usize::from(character >> shift) % 16]);
                }
            }
            _ => {}
        }
        self.out.byte(b'.');
        self.out.end_complaint();
    }
}
