//! The output of `/L`. The stored form is a promise to users: docs/keys.md describes it.

use crate::console::ascii::DEL;
use crate::console::buffer::{Buffer, Contents};
use crate::console::keys::table::definitions;

pub trait Output {
    fn byte(&mut self, byte: u8);

    fn text(&mut self, text: &[u8]) {
        text.iter().for_each(|&byte| self.byte(byte));
    }

    fn number(&mut self, number: u16) {
        let mut unit = 10_000;
        while let Some(leading) = number.checked_div(unit) {
            if leading != 0 || unit == 1 {
                self.byte(b'0' + (leading % 10) as u8);
            }
            unit /= 10;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Sequences that bring the definitions back.
    Stored,
    /// The same with `$e` for ESC, as PROMPT takes it.
    Readable,
}

pub fn list(buffer: &Buffer<impl Contents>, form: Form, out: &mut impl Output) {
    let memory = &buffer.memory;
    for definition in definitions(buffer) {
        out.text(if form == Form::Stored { b"\x1b[" } else { b"$e[" });
        let key = definition.key(memory);
        out.number(key.prefix().into());
        if key.has_scan_code() {
            out.byte(b';');
            out.number(key.scan_code().into());
        }
        write_parameters(definition.text().map(|address| memory.get(address)), out);
        // `ESC[]` keeps the line's end from scrolling the screen when the file is loaded.
        out.text(if form == Form::Stored { b"p\x1b[]\r\n" } else { b"p\r\n" });
    }
}

fn write_parameters(bytes: impl Iterator<Item = u8>, out: &mut impl Output) {
    let mut in_string = false;
    for byte in bytes {
        let is_text = byte >= b' ' && !matches!(byte, b'"' | DEL | 0xFF);
        match (in_string, is_text) {
            (false, true) => out.text(b";\""),
            (false, false) => out.text(b";"),
            (true, false) => out.text(b"\";"),
            (true, true) => {}
        }
        if is_text {
            out.byte(byte)
        } else {
            out.number(byte.into())
        }
        in_string = is_text;
    }
    if in_string {
        out.byte(b'"');
    }
}
