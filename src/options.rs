//! The command line.

use core::ops::Range;

pub const DEFAULT_BUFFER: u16 = 200;
pub const LARGEST_BUFFER: u16 = 61440;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    On,
    Fast,
    ApplyKeys,
    AcceptKeys,
    GreyKeys,
    Graphics,
    DisplayCalls,
    WholeWrites,
    Buffer,
    Clear,
    List,
    File,
    Colours,
    Escape,
    Test,
    Uninstall,
    Second,
    Low,
    Help,
}

const ITEMS: usize = Item::Help as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    UnknownWord,
    BadNumber,
    NoFileName,
    NoText,
}

/// Reads a command line item by item.
pub struct Scanner<'a> {
    line: &'a [u8],
    next: usize,
    item_start: usize,
    argument: Range<usize>,
    /// False after a minus, `OFF` or `SLOW`.
    is_plus: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self { line, next: 0, item_start: 0, argument: 0..0, is_plus: true }
    }

    /// What followed the last `/B`, `/@`, `/D` or `/E`.
    pub fn argument(&self) -> &'a [u8] {
        self.line.get(self.argument.clone()).unwrap_or_default()
    }

    /// The word in which the last fault lies.
    pub fn culprit(&mut self) -> &'a [u8] {
        self.next = self.next.max(self.item_start + 1);
        self.skip(is_in_word);
        self.line.get(self.item_start..self.next).unwrap_or_default().trim_ascii_end()
    }

    /// The next character, in upper case; 0 at the end.
    fn peek(&self) -> u8 {
        self.line.get(self.next).map_or(0, u8::to_ascii_uppercase)
    }

    fn accept(&mut self, choices: &[u8]) -> bool {
        let next = self.peek();
        let is_there = choices.iter().any(|&choice| choice == next && next != 0);
        self.next += usize::from(is_there);
        is_there
    }

    fn skip(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.next;
        while self.next < self.line.len() && belongs(self.peek()) {
            self.next += 1;
        }
        start..self.next
    }

    fn skip_blanks(&mut self) -> bool {
        !self.skip(|byte| byte <= b' ').is_empty()
    }

    /// None at the end of the line.
    pub fn item(&mut self) -> Option<Result<Item, Fault>> {
        let follows_number = self.next == self.argument.end && !self.argument.is_empty();
        let is_apart = self.skip_blanks();
        if self.next >= self.line.len() {
            return None;
        }
        let start = self.next;
        let is_switch = self.accept(b"/-");
        let is_glued = follows_number && !is_apart && !is_switch;
        if !is_glued {
            self.item_start = start;
        }
        self.is_plus = true;
        let found = if is_switch { self.switch_with_argument() } else { None };
        let unknown = if is_glued { Fault::BadNumber } else { Fault::UnknownWord };
        Some(found.unwrap_or_else(|| self.word(is_switch).ok_or(unknown)))
    }

    fn switch_with_argument(&mut self) -> Option<Result<Item, Fault>> {
        let letter = self.peek();
        if !self.accept(b"B@DE") {
            return None;
        }
        if letter == b'B' {
            self.accept(b":=");
        }
        self.skip_blanks();
        self.argument = self.skip(|byte| match letter {
            b'B' => byte.is_ascii_digit(),
            b'D' => byte.is_ascii_digit() || byte == b';',
            b'@' => is_in_word(byte),
            _ => true,
        });
        let needing =
            |item: Item, fault: Fault| if self.argument.is_empty() { Err(fault) } else { Ok(item) };
        Some(match letter {
            b'B' => needing(Item::Buffer, Fault::BadNumber),
            b'@' => needing(Item::File, Fault::NoFileName),
            b'E' => needing(Item::Escape, Fault::NoText),
            _ if self.accept(b"M") || !self.argument.is_empty() => Ok(Item::Colours),
            _ => Err(Fault::BadNumber),
        })
    }

    fn word(&mut self, is_switch: bool) -> Option<Item> {
        if self.accept(b"?") {
            return Some(Item::Help);
        }
        let first = self.peek();
        let letters = self.skip(|byte| byte.is_ascii_alphabetic());
        let word = self.line.get(letters)?;
        if word.len() == 1 {
            return self.letter(first, is_switch);
        }
        let is = |full: &[u8]| {
            word.len() > 1
                && full.get(..word.len()).is_some_and(|cut| word.eq_ignore_ascii_case(cut))
        };
        self.is_plus = !is(b"OFF") && !is(b"SLOW");
        Some(match () {
            _ if is(b"ON") || is(b"OFF") => Item::On,
            _ if is(b"FAST") || is(b"SLOW") => Item::Fast,
            _ if is(b"LOW") && is_switch => Item::Low,
            _ if is(b"HELP") && is_switch => Item::Help,
            _ => return None,
        })
    }

    fn letter(&mut self, letter: u8, is_switch: bool) -> Option<Item> {
        let toggle = match letter {
            b'F' => Item::Fast,
            b'K' => Item::ApplyKeys,
            b'P' => Item::AcceptKeys,
            b'Q' => Item::GreyKeys,
            b'G' => Item::Graphics,
            b'I' => Item::DisplayCalls,
            b'A' => Item::WholeWrites,
            _ if !is_switch => return None,
            b'C' => return Some(Item::Clear),
            b'L' => return Some(Item::List),
            b'T' => return Some(Item::Test),
            b'U' => return Some(Item::Uninstall),
            b'W' => return Some(Item::Second),
            b'H' => return Some(Item::Help),
            _ => return None,
        };
        self.is_plus = self.peek() == b'+';
        self.accept(b"+-").then_some(toggle)
    }
}

fn is_in_word(byte: u8) -> bool {
    byte > b' ' && byte != b'/'
}

/// What a whole command line asks for. Of two that disagree, the later wins.
#[derive(Debug, PartialEq)]
pub struct Options {
    choices: [Option<bool>; ITEMS],
    /// Saturates; it may be more than [`LARGEST_BUFFER`].
    pub buffer: u16,
}

impl Options {
    pub fn read(scanner: &mut Scanner) -> Result<Self, Fault> {
        let mut options = Self { choices: [None; ITEMS], buffer: DEFAULT_BUFFER };
        while let Some(item) = scanner.item() {
            let item = item?;
            if let Some(choice) = options.choices.get_mut(item as usize) {
                *choice = Some(scanner.is_plus);
            }
            if item == Item::Buffer {
                // Any number that passes the limit here is past the largest buffer already.
                let push =
                    |number: u16, digit: &u8| number.min(6500) * 10 + u16::from(digit - b'0');
                options.buffer = scanner.argument().iter().fold(0, push);
            }
        }
        Ok(options)
    }

    /// True for a plus, false for a minus, None if it was not typed.
    pub fn choice(&self, item: Item) -> Option<bool> {
        *self.choices.get(item as usize)?
    }

    pub fn has(&self, item: Item) -> bool {
        self.choice(item).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.choices.iter().all(Option::is_none)
    }
}
