//! Reads a command line word by word.

use super::words::{Argument, Item, TOGGLES, Word, words};
use crate::parts::{Part, SWITCHES};
use core::ops::Range;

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

/// What may follow `/SAVE:`.
const ANSI_FORMAT: Word = Word::new(b"ANSI", Item::Save, 2, Word::PLUS);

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

    /// Goes back to the start of the line.
    pub fn rewind(&mut self) -> &mut Self {
        (self.next, self.argument.end) = (0, 0);
        self
    }

    /// The argument of the last word that had one.
    pub fn argument(&self) -> &'a [u8] {
        self.line.get(self.argument.clone()).unwrap_or_default()
    }

    /// The part that the last [`Item::Part`] names.
    pub fn part(&self) -> Part {
        self.part
    }

    /// The last item as it was typed, with its argument.
    pub fn last_word(&self) -> &'a [u8] {
        self.line.get(self.word_start..self.next).unwrap_or_default().trim_ascii_end()
    }

    /// The word in which the last fault lies.
    pub fn bad_word(&mut self) -> &'a [u8] {
        self.next = self.next.max(self.item_start + 1);
        self.skip(is_in_word);
        let word = self.line.get(self.item_start..self.next).unwrap_or_default();
        // Blanks at the end of a message can't be seen, so the tiny edition leaves them there.
        if Part::LongMessages.exists() { word.trim_ascii_end() } else { word }
    }

    /// False if the last item counts as a minus.
    pub fn is_plus(&self) -> bool {
        self.is_plus
    }

    /// Whether the last item starts with a slash or a dash.
    pub fn is_at_switch(&self) -> bool {
        matches!(self.line.get(self.item_start), Some(b'/' | b'-'))
    }

    /// A character to come, in upper case; 0 past the end.
    fn peek(&self, ahead: usize) -> u8 {
        self.line.get(self.next + ahead).map_or(0, u8::to_ascii_uppercase)
    }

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
        (self.is_plus, self.word_start) = (true, start);
        let unknown = if is_glued { Fault::BadNumber } else { Fault::UnknownWord };
        let all_words = Part::AllWords.exists();
        Some(match self.peek(0) {
            letter if all_words && let Some(item) = self.toggle(letter, is_switch) => Ok(item),
            letter
                if all_words
                    && is_switch
                    && let Some(item) = self.old_device_switch(letter) =>
            {
                Ok(item)
            }
            _ if self.accept(b"?") => Ok(Item::Help),
            _ => match self.word(is_switch) {
                Some(item) => self.take_argument(item.argument(), unknown).map(|()| item),
                None => Err(unknown),
            },
        })
    }

    fn take_argument(&mut self, argument: Argument, unknown: Fault) -> Result<(), Fault> {
        let require = |is_met: bool, fault: Fault| if is_met { Ok(()) } else { Err(fault) };
        match argument {
            Argument::Number => require(self.number(), Fault::BadNumber),
            _ if !Part::AllWords.exists() => Ok(()),
            Argument::None => Ok(()),
            Argument::Lines => {
                // `K+`, `K-`, `KON` and `KOFF` are words of their own.
                self.is_plus = !(self.number()
                    && !matches!(self.peek(1), b'+' | b'-' | b'O')
                    && self.accept(b"K"));
                Ok(())
            }
            Argument::Format => {
                self.is_plus = self.accept(b":=");
                require(!self.is_plus || self.accept_word(&ANSI_FORMAT), unknown)
            }
            Argument::File => self.file_name(),
            Argument::Palette => self.optional_file_name(),
            Argument::Colours => require(self.colours(), Fault::BadNumber),
            Argument::Defaults => {
                self.accept(b":=");
                require(self.colours(), Fault::BadNumber)
            }
            Argument::Text => {
                self.skip_blanks();
                self.argument = self.skip(|_| true);
                require(!self.argument.is_empty(), Fault::NoText)
            }
        }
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
    fn number(&mut self) -> bool {
        self.accept(b":=");
        self.skip_blanks();
        self.argument = self.skip(|byte| byte.is_ascii_digit());
        !self.argument.is_empty()
    }

    /// False if there are none.
    fn colours(&mut self) -> bool {
        self.skip_blanks();
        self.argument = self.skip(|byte| byte.is_ascii_digit() || byte == b';');
        self.accept(b"M") || !self.argument.is_empty()
    }

    /// A switch or a toggle that follows is not taken for a name.
    fn optional_file_name(&mut self) -> Result<(), Fault> {
        self.accept(b":=");
        self.skip_blanks();
        let is_toggle = matches!(self.peek(1), b'+' | b'-') && !is_in_word(self.peek(2));
        if matches!(self.peek(0), 0 | b'/' | b'-') || is_toggle {
            self.argument = 0..0;
            return Ok(());
        }
        self.file_name()
    }

    fn file_name(&mut self) -> Result<(), Fault> {
        self.skip_blanks();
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
            _ => Ok(()),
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
            [] => false,
            _ => words().iter().any(|known| self.letters_in_common(1, known) == word.len()),
        };
        is_switch && self.line.get(self.next.wrapping_sub(1)) != Some(&b':')
    }

    /// A letter with a plus or a minus.
    fn toggle(&mut self, letter: u8, is_switch: bool) -> Option<Item> {
        let sign = Some(self.peek(1)).filter(|sign| matches!(sign, b'+' | b'-'))?;
        // `/B-5` is a bad number.
        (!self.peek(2).is_ascii_digit()).then_some(())?;
        // In `-X-K`, the X is ANSI.SYS's switch, and the dash begins the next.
        if is_switch && letter == b'X' && sign == b'-' && self.peek(2) >= b'?' {
            return None;
        }
        let item = match TOGGLES.iter().find(|toggle| toggle.0 == letter) {
            Some(&(_, item)) => item,
            None => {
                self.part = SWITCHES.iter().find(|switch| switch.0 == letter)?.1;
                Item::Part
            }
        };
        (self.is_plus, self.next) = (sign == b'+', self.next + 2);
        Some(item)
    }

    fn word(&mut self, is_switch: bool) -> Option<Item> {
        let word = words()
            .iter()
            .find(|word| (is_switch || !word.has(Word::NEEDS_SLASH)) && self.accept_word(word))?;
        self.is_plus = word.has(Word::PLUS);
        Some(word.item)
    }

    /// Passes over the word if it comes next, whole or abbreviated.
    fn accept_word(&mut self, word: &Word) -> bool {
        let typed = self.letters_in_common(0, word);
        let is_there = typed >= word.shortest()
            && (word.has(Word::PREFIX) || !self.peek(typed).is_ascii_uppercase());
        if is_there {
            self.next += typed;
        }
        is_there
    }

    /// How many of the word's letters stand in the line, so many characters ahead.
    fn letters_in_common(&self, ahead: usize, word: &Word) -> usize {
        let mut count = 0;
        while word.spelling.get(count) == Some(&self.peek(ahead + count)) {
            count += 1;
        }
        count
    }
}

fn is_in_word(byte: u8) -> bool {
    byte > b' ' && byte != b'/'
}
