//! Reads the file of `/PALETTE`: 16 lines of `RRGGBB` in ANSI's order. docs/look.md has the format.

use crate::console::ascii::{CR, LF};
use crate::console::colours::foreground;
use crate::console::look::Palette;

pub const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
const COLOURS: u8 = 16;
const DIGITS: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    NotAColour,
    TooMany,
    TooFew,
}

/// The palette that the BIOS sets.
pub fn standard() -> Palette {
    const BROWN: u8 = 6;
    let mut palette = [[0; 3]; 16];
    for (colour, parts) in (0_u8..).zip(&mut palette) {
        for (bit, part) in (0_u8..).zip(parts.iter_mut().rev()) {
            *part = 42 * (colour >> bit & 1) + 21 * (colour / 8);
        }
    }
    palette[usize::from(BROWN)][1] = 21;
    palette
}

pub struct Reader<'a> {
    palette: &'a mut Palette,
    colours: u8,
    /// How far the line has got: through the `#`, the digits, and a blank after them.
    has_hash: bool,
    digits: u8,
    is_closed: bool,
    value: u8,
    previous: u8,
    /// It stops counting at a fault.
    pub line: u16,
    fault: Option<Fault>,
}

impl<'a> Reader<'a> {
    pub fn new(palette: &'a mut Palette) -> Self {
        Self {
            palette,
            colours: 0,
            has_hash: false,
            digits: 0,
            is_closed: false,
            value: 0,
            previous: 0,
            line: 1,
            fault: None,
        }
    }

    pub fn put(&mut self, byte: u8) {
        // UTF-16 has a NUL beside each of these characters, and its mark is no letter either.
        if self.fault.is_some() || byte == 0 || byte >= 0xFE && self.previous == 0 {
            return;
        }
        let previous = core::mem::replace(&mut self.previous, byte);
        let digit = HEX_DIGITS.iter().position(|&digit| digit == byte.to_ascii_uppercase());
        match (byte, digit) {
            (LF, _) if previous == CR => {}
            (CR | LF, _) => self.end_line(),
            (b' ' | b'\t', _) => self.is_closed = self.digits != 0,
            (b'#', _) if !self.has_hash && self.digits == 0 => self.has_hash = true,
            (_, Some(digit)) if !self.is_closed && self.digits < DIGITS => self.add(digit as u8),
            _ => self.fault = Some(Fault::NotAColour),
        }
    }

    fn add(&mut self, digit: u8) {
        if self.colours == COLOURS {
            return self.fault = Some(Fault::TooMany);
        }
        let colour = foreground(self.colours % 8) | self.colours & 8;
        self.value = self.value << 4 | digit;
        if let Some(part) =
            self.palette[usize::from(colour % 16)].get_mut(usize::from(self.digits / 2))
        {
            // A VGA has six bits for each.
            *part = self.value >> 2;
        }
        self.digits += 1;
    }

    fn end_line(&mut self) {
        if self.digits == DIGITS {
            self.colours += 1;
        } else if self.digits != 0 || self.has_hash {
            return self.fault = Some(Fault::NotAColour);
        }
        (self.has_hash, self.digits, self.is_closed) = (false, 0, false);
        self.line = self.line.saturating_add(1);
    }

    pub fn finish(&mut self) -> Result<(), Fault> {
        if !matches!(self.previous, CR | LF | 0) {
            self.put(CR);
        }
        self.fault.or((self.colours != COLOURS).then_some(Fault::TooFew)).map_or(Ok(()), Err)
    }
}
