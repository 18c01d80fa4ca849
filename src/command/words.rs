//! The words of the command line, as src/command/words.txt lists them.

use crate::parts::{Part, is_tiny};

include!(concat!(env!("OUT_DIR"), "/words.rs"));

pub struct Word {
    /// In capitals, without a slash.
    pub spelling: &'static [u8],
    /// How many of its letters must be typed.
    pub shortest: u8,
    pub needs_slash: bool,
    /// Its argument may start with a letter, and follow it at once.
    pub is_prefix: bool,
    pub item: Item,
    pub is_plus: bool,
}

/// What follows a word.
#[derive(Clone, Copy, PartialEq)]
pub enum Argument {
    None,
    Number,
    /// A number that may be left out.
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
