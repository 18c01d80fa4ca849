//! What a whole command line asks for.

use super::scanner::{Fault, Scanner};
use super::words::{ITEMS, ITEMS_OF_PARTS, Item};
use crate::console::history::{DEFAULT_LINES, MOST_LINES};
use crate::parts::{FULL_PARTS, Part, Parts};

pub const DEFAULT_BUFFER: u16 = 200;
pub const LARGEST_BUFFER: u16 = 61440;

/// Of two words that disagree, the later wins.
#[derive(Debug, PartialEq)]
pub struct Options {
    choices: [Option<bool>; ITEMS],
    /// The parts whose switches were typed, and those that had a plus.
    switched: Parts,
    with_plus: Parts,
    /// Saturates; it may be more than [`LARGEST_BUFFER`].
    pub buffer: u16,
    /// Lines of scroll-back, or [kilobytes](Self::has_kilobytes).
    pub history: u16,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            choices: [None; _],
            switched: Parts::NONE,
            with_plus: Parts::NONE,
            buffer: DEFAULT_BUFFER,
            history: 0,
        }
    }
}

impl Options {
    pub fn read(&mut self, scanner: &mut Scanner) -> Result<(), Fault> {
        while let Some(item) = scanner.item() {
            let item = item.map_err(|fault| match fault {
                Fault::UnknownWord if self.writes_a_file() && !scanner.is_at_switch() => {
                    Fault::NoRedirection
                }
                _ => fault,
            })?;
            self.choices[item as usize] = Some(scanner.is_plus());
            match item {
                Item::Buffer => self.buffer = decimal(scanner.argument()),
                _ if !Part::AllWords.exists() => {}
                Item::Part => self.set_switch(scanner.part(), scanner.is_plus()),
                Item::EnhancedCalls => {
                    self.choices[Item::GreyKeys as usize] = Some(scanner.is_plus())
                }
                Item::History if scanner.argument().is_empty() => self.history = DEFAULT_LINES,
                Item::History => self.history = decimal(scanner.argument()).min(MOST_LINES),
                _ => {}
            }
        }
        if self.has(Item::Full) {
            self.fill_in_full();
        }
        if (self.has(Item::Full) || self.has(Item::Hotkey)) && !self.has(Item::History) {
            self.history = DEFAULT_LINES;
        }
        Ok(())
    }

    fn set_switch(&mut self, part: Part, is_plus: bool) {
        self.switched.set(part, true);
        self.with_plus.set(part, is_plus);
    }

    /// Adds what `FULL` stands for, where no other word of the line has decided that.
    fn fill_in_full(&mut self) {
        for part in FULL_PARTS {
            let is_of_no_use = part == Part::XtermKeys && !self.with_plus.has(Part::Xterm);
            if !self.switched.has(part) && !is_of_no_use {
                self.set_switch(part, true);
            }
        }
    }

    pub fn has_kilobytes(&self) -> bool {
        self.choice(Item::History) == Some(false)
    }

    /// Puts in the parts that were asked for by a plus or by `FULL`, and takes out those with a minus.
    pub fn switch_parts(&self, parts: &mut Parts) {
        parts.remove_all(&self.switched);
        parts.add_all(&self.with_plus);
    }

    /// True for a plus, false for a minus, None if it was not typed.
    #[inline(always)]
    pub fn choice(&self, item: Item) -> Option<bool> {
        if item.exists() { self.choices[item as usize] } else { None }
    }

    /// The same for the switch of a part.
    pub fn switch(&self, part: Part) -> Option<bool> {
        self.switched.has(part).then(|| self.with_plus.has(part))
    }

    #[inline(always)]
    pub fn has(&self, item: Item) -> bool {
        self.choice(item).is_some()
    }

    /// Whether a word was typed that puts this part in.
    pub fn has_word_of(&self, part: Part) -> bool {
        ITEMS_OF_PARTS.iter().any(|&(item, its_part)| its_part == part && self.has(item))
    }

    /// Whether the output is something to be stored.
    pub fn writes_a_file(&self) -> bool {
        self.has(Item::Save) || self.has(Item::List)
    }

    /// How many different things were typed, `/Q` aside.
    pub fn count(&self) -> usize {
        self.choices.iter().flatten().count() - usize::from(self.has(Item::Quiet))
    }
}

/// It stops growing once it is past the largest buffer.
pub fn decimal(digits: &[u8]) -> u16 {
    digits.iter().fold(0, |number, digit| number.min(6500) * 10 + u16::from(digit - b'0'))
}
