//! The command line.

use crate::console::history::{DEFAULT_LINES, MOST_LINES};
use crate::parts::{self, IS_FULL, Part};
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
    /// ANSI.SYS's `/X`, and its opposite `/K`.
    EnhancedCalls,
    /// A part by its letter; the scanner tells which.
    Part,
    Small,
    Buffer,
    History,
    Clear,
    List,
    Save,
    File,
    Colours,
    Escape,
    /// These four make the look that lasts.
    DefaultColours,
    BrightBackgrounds,
    Palette,
    KeepRows,
    Test,
    Uninstall,
    Second,
    Low,
    Quiet,
    /// A switch of NANSI's that has no use here.
    Ignored,
    Help,
}

impl Item {
    pub fn is_of_look(self) -> bool {
        LOOK.iter().any(|&item| item == self)
    }
}

const LOOK: [Item; 4] =
    [Item::DefaultColours, Item::BrightBackgrounds, Item::Palette, Item::KeepRows];
const ITEMS: usize = Item::Help as usize + 1;

/// A word, how many letters it may be cut to, what it is, and whether it counts as a plus. With a
/// `/`, it must be a switch.
type Word = (&'static [u8], u8, Item, bool);

const WORD_COUNT: usize = if IS_FULL { ALL_WORDS.len() } else { 7 };
static WORDS: [Word; WORD_COUNT] = *ALL_WORDS.first_chunk().unwrap();
const ALL_WORDS: [Word; 27] = [
    (b"ON", 2, Item::On, true),
    (b"OFF", 2, Item::On, false),
    (b"FAST", 2, Item::Fast, true),
    (b"SLOW", 2, Item::Fast, false),
    (b"/C", 1, Item::Clear, true),
    (b"/U", 1, Item::Uninstall, true),
    (b"/HELP", 1, Item::Help, true),
    // The tiny edition knows none from here on.
    (b"SMALL", 2, Item::Small, true),
    (b"/LOW", 2, Item::Low, true),
    (b"/SB", 2, Item::History, true),
    (b"/SAVE", 2, Item::Save, false),
    (b"/COLOR", 2, Item::DefaultColours, true),
    (b"/COLOUR", 2, Item::DefaultColours, true),
    (b"/PALETTE", 2, Item::Palette, true),
    (b"/L", 1, Item::List, true),
    (b"/T", 1, Item::Test, true),
    (b"/W", 1, Item::Second, true),
    // ANSI.SYS's, NANSI's and PC Magazine's.
    (b"/X", 1, Item::EnhancedCalls, true),
    (b"/K", 1, Item::EnhancedCalls, false),
    (b"/R", 1, Item::Fast, false),
    (b"/SCREENSIZE", 2, Item::Fast, false),
    (b"/S", 1, Item::AcceptKeys, false),
    (b"/Q", 1, Item::Quiet, true),
    (b"KON", 3, Item::ApplyKeys, true),
    (b"KOFF", 3, Item::ApplyKeys, false),
    (b"PON", 3, Item::AcceptKeys, true),
    (b"POFF", 3, Item::AcceptKeys, false),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    UnknownWord,
    BadNumber,
    NoFileName,
    OpenQuote,
    NoText,
    /// A word after `/SAVE` or `/L`, which may be meant for their file.
    NoRedirection,
}

/// Where a command line was written. DOS puts those of CONFIG.SYS into capitals.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Typed,
    Install,
    /// Here the switches of ANSI.SYS and NANSI go before ours.
    Device,
}

/// Reads a command line item by item.
pub struct Scanner<'a> {
    line: &'a [u8],
    origin: Origin,
    next: usize,
    /// Where the last item starts, or the one whose number it is glued to.
    item_start: usize,
    word_start: usize,
    argument: Range<usize>,
    /// False after a minus, `OFF` or `SLOW`. For `/SAVE`, whether it is to have colours.
    is_plus: bool,
    part: Part,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a [u8], origin: Origin) -> Self {
        Self {
            line,
            origin,
            next: 0,
            item_start: 0,
            word_start: 0,
            argument: 0..0,
            is_plus: true,
            part: Part::Keys,
        }
    }

    pub fn again(&mut self) -> &mut Self {
        (self.next, self.argument.end) = (0, 0);
        self
    }

    /// What followed the last `/B`, `/SB`, `/@`, `/D`, `/E`, `/COLOR` or `/PALETTE`.
    pub fn argument(&self) -> &'a [u8] {
        self.line.get(self.argument.clone()).unwrap_or_default()
    }

    /// The one that the last [`Item::Part`] names.
    pub fn part(&self) -> Part {
        self.part
    }

    /// The last item as it was typed, with its argument.
    #[inline(never)]
    pub fn last_word(&self) -> &'a [u8] {
        self.line.get(self.word_start..self.next).unwrap_or_default().trim_ascii_end()
    }

    /// The word in which the last fault lies.
    pub fn culprit(&mut self) -> &'a [u8] {
        self.next = self.next.max(self.item_start + 1);
        self.skip(is_in_word);
        let word = self.line.get(self.item_start..self.next).unwrap_or_default();
        // Blanks at the end of a complaint can't be seen, so the tiny edition lets them be.
        if IS_FULL { word.trim_ascii_end() } else { word }
    }

    fn is_at_switch(&self) -> bool {
        matches!(self.line.get(self.item_start), Some(b'/' | b'-'))
    }

    /// A character to come, in upper case; 0 past the end.
    #[inline(never)]
    fn peek(&self, ahead: usize) -> u8 {
        self.line.get(self.next + ahead).map_or(0, u8::to_ascii_uppercase)
    }

    #[inline(never)]
    fn accept(&mut self, choices: &[u8]) -> bool {
        let next = self.peek(0);
        for &choice in choices {
            if choice == next {
                self.next += 1;
                return true;
            }
        }
        false
    }

    fn skip(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.next;
        while self.next < self.line.len() && belongs(self.peek(0)) {
            self.next += 1;
        }
        start..self.next
    }

    #[inline(never)]
    fn skip_blanks(&mut self) -> bool {
        !self.skip(|byte| byte <= b' ').is_empty()
    }

    #[inline(never)]
    fn letters(&mut self) -> &'a [u8] {
        let letters = self.skip(|byte| byte.is_ascii_uppercase());
        self.line.get(letters).unwrap_or_default()
    }

    /// None at the end of the line.
    #[inline(never)]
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
        (self.is_plus, self.word_start) = (true, start);
        let unknown = if is_glued { Fault::BadNumber } else { Fault::UnknownWord };
        let letter = self.peek(0);
        Some(match letter {
            _ if IS_FULL && let Some(item) = self.toggle(letter) => Ok(item),
            _ if IS_FULL
                && is_switch
                && let Some(item) = self.old_device_switch(letter) =>
            {
                Ok(item)
            }
            _ if is_switch && self.accept(if IS_FULL { b"B@DE" } else { b"B" }) => {
                self.with_argument(letter)
            }
            _ if self.accept(b"?") => Ok(Item::Help),
            _ => match self.word(is_switch) {
                item if !IS_FULL => item.ok_or(unknown),
                Some(Item::History) => {
                    self.number();
                    Ok(Item::History)
                }
                Some(Item::DefaultColours) => {
                    self.accept(b":=");
                    self.with_argument(b'D').map(|_| Item::DefaultColours)
                }
                Some(Item::Palette) => self.palette(),
                Some(Item::Save) if self.accept(b":=") => {
                    self.is_plus = true;
                    if is_cut_of(self.letters(), b"ANSI", 2) {
                        Ok(Item::Save)
                    } else {
                        Err(unknown)
                    }
                }
                item => item.ok_or(unknown),
            },
        })
    }

    fn old_device_switch(&mut self, letter: u8) -> Option<Item> {
        (self.origin == Origin::Device).then_some(())?;
        let (start, second) = (self.next, self.peek(1));
        self.next += 1;
        let is_alone = !is_in_word(second);
        match letter {
            b'L' if is_alone => return Some(Item::KeepRows),
            b'C' if is_alone => return Some(Item::EnhancedCalls),
            b'P' if is_alone => return Some(Item::Ignored),
            b'B' if is_alone && !self.number() => return Some(Item::Ignored),
            // It names a text mode, which the driver finds out by itself.
            b'T' if !self.skip(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F')).is_empty() => {
                return Some(Item::Ignored);
            }
            _ => self.next = start,
        }
        None
    }

    /// The last byte of the text of `/E`: in a line that DOS has put into capitals, the small letter
    /// wherever that is the likelier.
    pub fn final_byte(&self) -> u8 {
        let [start @ .., last] = self.argument().trim_ascii_end() else { return 0 };
        let has_prefix = matches!(start, [b'=' | b'?', ..]);
        let is_small = match last {
            b'H' | b'L' => has_prefix,
            b'P' => !has_prefix,
            _ => matches!(last, b'M' | b'N' | b'Q' | b'R' | b'S' | b'U' | b'Y'),
        };
        let is_in_capitals =
            self.origin != Origin::Typed && !self.line.iter().any(u8::is_ascii_lowercase);
        if is_small && is_in_capitals { last.to_ascii_lowercase() } else { *last }
    }

    /// False if there is none.
    #[inline(never)]
    fn number(&mut self) -> bool {
        self.accept(b":=");
        self.skip_blanks();
        self.argument = self.skip(|byte| byte.is_ascii_digit());
        !self.argument.is_empty()
    }

    #[inline(never)]
    fn with_argument(&mut self, letter: u8) -> Result<Item, Fault> {
        if !IS_FULL || letter == b'B' {
            return if self.number() { Ok(Item::Buffer) } else { Err(Fault::BadNumber) };
        }
        self.skip_blanks();
        if letter == b'@' {
            return self.file_name();
        }
        self.argument = self.skip(|byte| letter == b'E' || byte.is_ascii_digit() || byte == b';');
        match letter {
            b'E' if self.argument.is_empty() => Err(Fault::NoText),
            b'E' => Ok(Item::Escape),
            _ if self.accept(b"M") || !self.argument.is_empty() => Ok(Item::Colours),
            _ => Err(Fault::BadNumber),
        }
    }

    /// Its file is optional, so a switch or a toggle that follows is not taken for one.
    fn palette(&mut self) -> Result<Item, Fault> {
        self.accept(b":=");
        self.skip_blanks();
        let is_toggle = matches!(self.peek(1), b'+' | b'-') && !is_in_word(self.peek(2));
        if matches!(self.peek(0), 0 | b'/' | b'-') || is_toggle {
            self.argument = 0..0;
            return Ok(Item::Palette);
        }
        self.file_name().map(|_| Item::Palette)
    }

    #[inline(never)]
    fn file_name(&mut self) -> Result<Item, Fault> {
        let is_quoted = self.accept(b"\"");
        let has_drive = self.peek(1) == b':';
        let start = self.next;
        loop {
            self.skip(|byte| if is_quoted { byte != b'"' } else { is_in_word(byte) });
            if is_quoted || !has_drive || self.peek(0) != b'/' || self.starts_switches() {
                break;
            }
            self.next += 1;
        }
        self.argument = start..self.next;
        match () {
            _ if is_quoted && !self.accept(b"\"") => Err(Fault::OpenQuote),
            _ if self.argument.is_empty() => Err(Fault::NoFileName),
            _ => Ok(Item::File),
        }
    }

    /// Whether the `/` that comes next, within a name that has a drive letter, starts a switch, as
    /// in `/@C:KEYS/C`, and not a folder or a file. One that follows the colon does not.
    fn starts_switches(&self) -> bool {
        let rest = self.line.get(self.next + 1..).unwrap_or_default();
        let word = rest.split(|&byte| !is_in_word(byte)).next().unwrap_or_default();
        let is_switch = match word {
            [b'@', ..] | [_, b'+' | b'-', ..] => true,
            [letter] => letter.is_ascii_alphabetic(),
            [letter, b'0'..=b'9' | b':' | b'=', ..] => {
                matches!(letter.to_ascii_uppercase(), b'B' | b'D' | b'E')
                    && !word.iter().any(|&byte| byte == b'.')
            }
            _ => WORDS.iter().any(|(known, ..)| is_cut_of(word, without_slash(known), 2)),
        };
        is_switch && self.line.get(self.next.wrapping_sub(1)) != Some(&b':')
    }

    /// A letter with a plus or a minus.
    fn toggle(&mut self, letter: u8) -> Option<Item> {
        let sign = Some(self.peek(1)).filter(|sign| matches!(sign, b'+' | b'-'))?;
        // `/B-5` is a bad number.
        (!self.peek(2).is_ascii_digit()).then_some(())?;
        let item = match letter {
            b'B' => Item::BrightBackgrounds,
            b'F' => Item::Fast,
            b'L' => Item::KeepRows,
            b'K' => Item::ApplyKeys,
            b'P' => Item::AcceptKeys,
            b'Q' => Item::GreyKeys,
            _ => {
                self.part = parts::CHOOSABLE
                    .iter()
                    .find(|listed| listed.switch == letter && letter != 0)?
                    .part;
                Item::Part
            }
        };
        (self.is_plus, self.next) = (sign == b'+', self.next + 2);
        Some(item)
    }

    fn word(&mut self, is_switch: bool) -> Option<Item> {
        let typed = self.letters();
        let &(_, _, item, is_plus) = WORDS.iter().find(|&&(word, shortest, ..)| {
            (is_switch || word.first() != Some(&b'/'))
                && is_cut_of(typed, without_slash(word), shortest.into())
        })?;
        self.is_plus = is_plus;
        Some(item)
    }
}

#[inline(never)]
fn is_cut_of(typed: &[u8], word: &[u8], shortest: usize) -> bool {
    let mut index = 0;
    while let (Some(typed), Some(&letter)) = (typed.get(index), word.get(index))
        && typed.to_ascii_uppercase() == letter
    {
        index += 1;
    }
    index == typed.len() && index >= shortest
}

fn without_slash(word: &[u8]) -> &[u8] {
    if let [b'/', rest @ ..] = word { rest } else { word }
}

fn is_in_word(byte: u8) -> bool {
    byte > b' ' && byte != b'/'
}

/// What a whole command line asks for. Of two that disagree, the later wins.
#[derive(Debug, PartialEq)]
pub struct Options {
    choices: [Option<bool>; ITEMS],
    parts: [Option<bool>; parts::CHOOSABLE.len()],
    /// Saturates; it may be more than [`LARGEST_BUFFER`].
    pub buffer: u16,
    /// Of scroll-back.
    pub lines: u16,
}

impl Default for Options {
    fn default() -> Self {
        Self { choices: [None; _], parts: [None; _], buffer: DEFAULT_BUFFER, lines: 0 }
    }
}

impl Options {
    pub fn read(&mut self, scanner: &mut Scanner) -> Result<(), Fault> {
        while let Some(item) = scanner.item() {
            let writes_a_file = IS_FULL && (self.has(Item::Save) || self.has(Item::List));
            let item = item.map_err(|fault| match fault {
                Fault::UnknownWord if writes_a_file && !scanner.is_at_switch() => {
                    Fault::NoRedirection
                }
                _ => fault,
            })?;
            let is_plus = Some(scanner.is_plus);
            if let Some(choice) = self.choices.get_mut(item as usize) {
                *choice = is_plus;
            }
            match item {
                Item::Buffer => self.buffer = decimal(scanner.argument()),
                _ if !IS_FULL => {}
                Item::Part => self.parts[scanner.part as usize % parts::CHOOSABLE.len()] = is_plus,
                Item::EnhancedCalls => self.choices[Item::GreyKeys as usize] = is_plus,
                Item::History if scanner.argument().is_empty() => self.lines = DEFAULT_LINES,
                Item::History => self.lines = decimal(scanner.argument()).min(MOST_LINES),
                _ => {}
            }
        }
        Ok(())
    }

    /// True for a plus, false for a minus, None if it was not typed.
    pub fn choice(&self, item: Item) -> Option<bool> {
        *self.choices.get(item as usize)?
    }

    pub fn part(&self, part: Part) -> Option<bool> {
        *self.parts.get(part as usize)?
    }

    #[inline(never)]
    pub fn has(&self, item: Item) -> bool {
        self.choice(item).is_some()
    }

    #[inline(never)]
    pub fn has_look(&self) -> bool {
        LOOK.iter().any(|&item| self.has(item))
    }

    /// How many different things were typed, `/Q` aside.
    #[inline(never)]
    pub fn count(&self) -> usize {
        self.choices.iter().flatten().count() - usize::from(IS_FULL && self.has(Item::Quiet))
    }
}

/// Any number that passes the limit here is past the largest buffer already.
#[inline(never)]
pub fn decimal(digits: &[u8]) -> u16 {
    digits.iter().fold(0, |number, digit| number.min(6500) * 10 + u16::from(digit - b'0'))
}
