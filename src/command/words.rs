//! The words of the command line, as src/command/words.txt lists them.

use crate::parts::{Part, is_tiny};

include!(concat!(env!("OUT_DIR"), "/words.rs"));

pub struct Word {
    /// In capitals, without a slash.
    pub spelling: &'static [u8],
    pub item: Item,
    /// How many of its letters must be typed, and the flags below.
    form: u8,
}

impl Word {
    const SHORTEST: u8 = 0x0F;
    pub const NEEDS_SLASH: u8 = 0x10;
    /// Its argument may start with a letter, and follow it at once.
    pub const PREFIX: u8 = 0x20;
    pub const PLUS: u8 = 0x40;

    pub const fn new(spelling: &'static [u8], item: Item, shortest: u8, flags: u8) -> Self {
        Self { spelling, item, form: shortest | flags }
    }

    pub fn shortest(&self) -> usize {
        (self.form & Self::SHORTEST).into()
    }

    pub fn has(&self, flag: u8) -> bool {
        self.form & flag != 0
    }
}

/// What follows a word.
#[derive(Clone, Copy, PartialEq)]
pub enum Argument {
    None,
    Number,
    /// A number that may be left out. With a K after it, it counts as a minus.
    Lines,
    /// `:ANSI`, which counts as a plus, or nothing.
    Format,
    File,
    /// A file's name that may be left out.
    Palette,
    /// The codes of `ESC[...m`.
    Colours,
    /// The same, perhaps after a `:` or an `=`.
    Defaults,
    /// The rest of the line.
    Text,
}

/// Those that this edition knows.
pub fn words() -> &'static [Word] {
    if is_tiny() { TINY_WORDS } else { FULL_WORDS }
}

impl Item {
    /// Whether this edition has a word for it. In the DOS programs that is a constant.
    #[inline(always)]
    pub fn exists(self) -> bool {
        !is_tiny() || self.is_in_tiny()
    }

    /// The part that it puts in.
    pub fn part(self) -> Option<Part> {
        ITEMS_OF_PARTS.iter().find(|&&(item, _)| item == self).map(|&(_, part)| part)
    }
}
