//! Reads what `/@`, `/D` and `/E` send, before the driver does. It holds each sequence back until
//! that is complete, so that none is left open, and tells what is wrong and on which line.

use crate::command::code_page::{Decoded, Page, Utf8};
use crate::console::ascii::{CR, ESC, LF};
use crate::console::buffer::MOST_PARAMETERS;
use crate::console::keys::table::{EXTENDED, GREY, HEADER};
use crate::console::parser::{Parser, Prefix, Sink, State};

/// For a sequence with the most parameters, each of three digits and a `;`, and some to spare.
pub type Room = [u8; 4 * MOST_PARAMETERS as usize + 32];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    OpenQuote,
    Unfinished,
    TooLong,
    /// This byte stands outside the quotes of a definition.
    Stray(u8),
    /// It has a string, but no `p`.
    NotADefinition,
    NotInCodePage(u16),
    /// `$e[`, `ESC[` or the like stands for the first time in a text.
    SpelledOut,
}

pub struct Sequence<'a> {
    pub bytes: &'a [u8],
    pub prefix: Prefix,
    pub command: u8,
    /// What it takes of the key buffer, if it is a definition.
    pub room: u16,
    pub line: u16,
}

pub trait Destination {
    fn character(&mut self, byte: u8);
    fn sequence(&mut self, sequence: &Sequence);
    fn warn(&mut self, line: u16, problem: Problem);
}

/// What the parser has found in the sequence so far.
#[derive(Default)]
struct Found {
    parameters: u16,
    key_bytes: u16,
    end: Option<(Prefix, u8)>,
}

impl Sink for Found {
    fn character(&mut self, _: u8) {}

    fn begin_sequence(&mut self) {}

    fn parameter(&mut self, value: u8) -> bool {
        if self.parameters == 0 {
            self.key_bytes = if matches!(value, EXTENDED | GREY) { 2 } else { 1 };
        }
        self.parameters += 1;
        self.parameters <= MOST_PARAMETERS
    }

    fn end_sequence(&mut self, prefix: Prefix, command: u8) {
        self.end = Some((prefix, command));
    }
}

pub struct Script<'a> {
    parser: Parser,
    found: Found,
    /// These two read each `[` of the plain text as if an ESC stood before it.
    bare: (Parser, Found),
    held: &'a mut Room,
    length: usize,
    has_string: bool,
    /// Why the sequence so far must not be sent.
    problem: Option<Problem>,
    /// The page to convert strings to, if the text is UTF-8.
    code_page: Option<&'a Page>,
    utf8: Utf8,
    line: u16,
    first_line: u16,
    /// The last bytes, in small letters, the newest last.
    recent: [u8; 3],
    has_spelled_out: bool,
}

impl<'a> Script<'a> {
    pub fn new(held: &'a mut Room) -> Self {
        Self {
            parser: Parser::NEW,
            found: Found::default(),
            bare: (Parser::NEW, Found::default()),
            held,
            length: 0,
            has_string: false,
            problem: None,
            code_page: None,
            utf8: Utf8::default(),
            line: 1,
            first_line: 1,
            recent: [0; _],
            has_spelled_out: false,
        }
    }

    /// Starts on a text. If that is UTF-8, its strings are converted to `code_page`.
    pub fn begin(&mut self, code_page: Option<&'a Page>) {
        (self.code_page, self.utf8, self.line) = (code_page, Utf8::default(), 1);
        self.recent = [0; _];
        self.has_spelled_out = false;
    }

    pub fn put(&mut self, byte: u8, to: &mut impl Destination) {
        if self.parser.state() != State::Quoted {
            let is_spelled_out = byte == b'[' && self.follows_name_of_escape();
            if (self.ends_bare_definition(byte) || is_spelled_out)
                && !core::mem::replace(&mut self.has_spelled_out, true)
            {
                to.warn(self.line, Problem::SpelledOut);
            }
            self.advance(byte, to);
        } else if byte == b'[' && matches!(self.held(), [.., CR | LF, ESC]) {
            // A line that starts a sequence is no part of the last line's string.
            self.finish(to);
            self.advance(ESC, to);
            self.advance(byte, to);
        } else if let Some(byte) = self.convert(byte) {
            self.advance(byte, to);
        }
        if byte == CR || byte == LF && self.previous() != CR {
            self.line = self.line.saturating_add(1);
        }
        self.recent = [self.recent[1], self.recent[2], byte.to_ascii_lowercase()];
    }

    /// As PROMPT, a manual, an editor, a shell or a web page writes it.
    fn follows_name_of_escape(&self) -> bool {
        match self.recent {
            [_, b'$' | b'\\' | b'`', b'e'] | [_, b'^', b'['] => true,
            [b'e', b's', b'c'] | [b's', b'c', b'>' | b'}' | b'%' | b'!'] => true,
            [b'0' | b'\\', b'3', b'3'] | [b'x' | b'0', b'1', b'b'] => true,
            // In UTF-8: the arrow that is its glyph, and Unicode's symbol for it.
            [0xE2, 0x86, 0x90] | [0xE2, 0x90, 0x9B] => true,
            _ => false,
        }
    }

    fn previous(&self) -> u8 {
        self.recent[2]
    }

    /// Whether plain text has just spelled a key definition from its `[` on, whatever stood for ESC.
    fn ends_bare_definition(&mut self, byte: u8) -> bool {
        let (parser, found) = &mut self.bare;
        if self.parser.state() != State::Ground || matches!(byte, CR | LF) {
            parser.abandon_sequence();
            return false;
        } else if byte == b'[' && parser.state() != State::Quoted {
            *found = Found::default();
            parser.advance(ESC, found);
        }
        parser.advance(byte, found);
        matches!(found.end.take(), Some((Prefix::Plain, b'p'))) && found.parameters > 1
    }

    /// Drops a sequence that is still open.
    pub fn finish(&mut self, to: &mut impl Destination) {
        match self.parser.state() {
            State::Ground => {}
            State::Quoted => to.warn(self.first_line, Problem::OpenQuote),
            _ => to.warn(self.first_line, Problem::Unfinished),
        }
        self.parser.abandon_sequence();
    }

    fn held(&self) -> &[u8] {
        self.held.get(..self.length).unwrap_or_default()
    }

    fn convert(&mut self, byte: u8) -> Option<u8> {
        let Some(page) = self.code_page else { return Some(byte) };
        match self.utf8.decode(byte) {
            Decoded::Ascii | Decoded::Invalid => Some(byte),
            Decoded::Partial => None,
            Decoded::Character(character) => {
                let encoded = page.encode(character);
                if encoded.is_none() {
                    self.problem.get_or_insert(Problem::NotInCodePage(character));
                }
                encoded
            }
        }
    }

    fn advance(&mut self, byte: u8, to: &mut impl Destination) {
        let before = self.parser.state();
        self.parser.advance(byte, &mut self.found);
        let after = self.parser.state();
        if let Some((prefix, command)) = self.found.end.take() {
            self.hold(byte);
            return self.send(prefix, command, to);
        } else if !matches!(after, State::Ground | State::Escape) {
            self.has_string |= after == State::Quoted;
            let is_stray = after == State::BeforeParameter && byte != b';';
            if is_stray && self.problem.is_none() {
                self.problem = Some(Problem::Stray(byte));
            }
            return self.hold(byte);
        }
        match before {
            State::Ground => {}
            State::Escape => to.character(ESC),
            _ if self.found.parameters > MOST_PARAMETERS => {
                to.warn(self.first_line, Problem::TooLong)
            }
            _ if byte >= b' ' => to.warn(self.first_line, Problem::Stray(byte)),
            _ => to.warn(self.first_line, Problem::Unfinished),
        }
        if after == State::Escape {
            (self.found, self.length, self.first_line) = (Found::default(), 0, self.line);
            (self.has_string, self.problem) = (false, None);
            return self.hold(byte);
        } else if byte == LF && self.previous() != CR {
            to.character(CR);
        }
        to.character(byte);
    }

    fn hold(&mut self, byte: u8) {
        match self.held.get_mut(self.length) {
            Some(place) => (*place, self.length) = (byte, self.length + 1),
            None => self.problem = Some(Problem::TooLong),
        }
    }

    fn send(&mut self, prefix: Prefix, command: u8, to: &mut impl Destination) {
        let line = self.first_line;
        match self.problem {
            // Other sequences may have prefixes and intermediate bytes.
            Some(Problem::Stray(_)) if command != b'p' && !self.has_string => {}
            Some(problem) => return to.warn(line, problem),
            None if self.has_string && !matches!(command, b'p' | b'y') => {
                to.warn(line, Problem::NotADefinition)
            }
            None => {}
        }
        let room = (self.found.parameters + HEADER).saturating_sub(self.found.key_bytes);
        to.sequence(&Sequence { bytes: self.held(), prefix, command, room, line });
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    CodePage,
    Utf8,
    /// It is what `/L` writes, and so in the code page, but would read as UTF-8 too.
    Doubtful,
}

/// Finds out from all of a file's bytes how it was saved.
#[derive(Default)]
pub struct Survey {
    utf8: Utf8,
    has_characters: bool,
    has_unknown: bool,
    is_invalid: bool,
    /// `/L` follows each definition with `ESC[]`, and writes no other sequence.
    sequences: u16,
    swallowers: u16,
    previous: [u8; 2],
}

impl Survey {
    pub fn put(&mut self, byte: u8, page: &Page) {
        match self.utf8.decode(byte) {
            Decoded::Character(character) => {
                self.has_characters = true;
                self.has_unknown |= page.encode(character).is_none();
            }
            Decoded::Invalid => self.is_invalid = true,
            _ => {}
        }
        if let [ESC, b'['] = self.previous {
            let count = if byte == b']' { &mut self.swallowers } else { &mut self.sequences };
            *count = count.wrapping_add(1);
        }
        self.previous = [self.previous[1], byte];
    }

    pub fn encoding(&self) -> Encoding {
        let is_listing = self.sequences == self.swallowers;
        match () {
            _ if self.is_invalid || !self.has_characters => Encoding::CodePage,
            _ if !is_listing => Encoding::Utf8,
            _ if self.has_unknown || self.sequences == 0 => Encoding::CodePage,
            _ => Encoding::Doubtful,
        }
    }
}
