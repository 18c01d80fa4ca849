//! `/@`, `/D` and `/E`. They go straight to INT 29h, so that `ANSI ... >NUL` does not lose them.

use super::output::Printer;
use crate::ascii::{CR, CTRL_Z, ESC, LF};
use crate::hardware::dos::{self, Purpose};
use crate::options::{Item, Scanner};
use crate::parser::{Parser, Sink};

unsafe extern "C" {
    safe fn fast_console_output(byte: u8);
}

pub fn all(line: &[u8], out: &mut Printer) {
    let mut scanner = Scanner::new(line);
    while let Some(Ok(item)) = scanner.item() {
        let argument = scanner.argument();
        match item {
            Item::Colours | Item::Escape => {
                send(b"\x1b[");
                send(argument);
                send(if item == Item::Colours { b"m" } else { b"" });
            }
            Item::File => _ = file(argument).map_err(|why| out.complain(why, argument)),
            _ => {}
        }
    }
}

fn send(bytes: &[u8]) {
    bytes.iter().for_each(|&byte| fast_console_output(byte));
}

fn file(name: &[u8]) -> Result<(), &'static str> {
    let handle = dos::open(name, Purpose::Reading).ok_or("can't open ")?;
    let result = contents(handle);
    dos::close(handle);
    result
}

fn contents(handle: u16) -> Result<(), &'static str> {
    const UNREADABLE: &str = "can't read ";
    let mut buffer = [0; 512];
    let mut block = match dos::read(handle, &mut buffer).ok_or(UNREADABLE)? {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [ESC, 0, ..] | [0, ESC, 0, ..] => {
            return Err("this file is UTF-16; save it as plain text: ");
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest,
        block => block,
    };
    let (mut parser, mut previous) = (Parser::NEW, 0);
    while !block.is_empty() {
        for &byte in block {
            if byte == CTRL_Z {
                return Ok(());
            } else if byte == LF && previous != CR && parser.is_between_sequences() {
                fast_console_output(CR);
            }
            fast_console_output(byte);
            parser.advance(byte, &mut Unheard);
            previous = byte;
        }
        block = dos::read(handle, &mut buffer).ok_or(UNREADABLE)?;
    }
    Ok(())
}

/// The parser here only tells a line's end from an LF inside quotes.
struct Unheard;

impl Sink for Unheard {
    fn character(&mut self, _: u8) {}

    fn begin_sequence(&mut self) {}

    fn parameter(&mut self, _: u8) -> bool {
        true
    }

    fn end_sequence(&mut self, _: u8) {}
}
