//! Reads src/command/words.txt, whose head describes its format.

use super::{Result, rows};
use std::collections::BTreeSet;

pub fn tables(list: &str) -> Result<String> {
    let [mut full, mut tiny, mut toggles, mut parts, mut arguments] = [const { String::new() }; 5];
    let (mut items, mut tiny_items, mut installing) = (Vec::new(), BTreeSet::new(), Vec::new());
    for line in rows(list) {
        let bad = || format!("src/command/words.txt: this line is not understood: `{line}`");
        let (columns, attributes) = line.split_once('|').unwrap_or((line, ""));
        let [word, signed_item, argument] = Vec::from_iter(columns.split_whitespace())[..] else {
            return Err(bad().into());
        };
        let (letters, item) = (word.trim_start_matches('/'), signed_item.trim_start_matches('-'));
        let shortest = letters.matches(|letter: char| !letter.is_lowercase()).count();
        let flags = [
            (letters != word, "| Word::NEEDS_SLASH"),
            (letters.len() == 1 && argument != "-", "| Word::PREFIX"),
            (item == signed_item, "| Word::PLUS"),
        ];
        let flags = String::from_iter(flags.map(|(is_set, flag)| if is_set { flag } else { "" }));
        let flags = flags.strip_prefix('|').unwrap_or("0");
        let row =
            format!("Word::new(b{:?}, Item::{item}, {shortest}, {flags}),", letters.to_uppercase());
        match word.strip_suffix('+') {
            Some(letter) => toggles += &format!("(b'{letter}', Item::{item}),"),
            None => full += &row,
        }
        if !items.contains(&item) {
            items.push(item);
            if argument != "-" {
                arguments += &format!("Self::{item} => Argument::{argument},");
            }
        }
        for attribute in attributes.split_whitespace() {
            match attribute.split_once('=').unwrap_or((attribute, "")) {
                ("tiny", "") => {
                    tiny += &row;
                    tiny_items.insert(format!("Self::{item}"));
                }
                ("installing", "") => installing.push(format!("Self::{item}")),
                ("part", part) => parts += &format!("(Item::{item}, Part::{part}),"),
                _ => return Err(bad().into()),
            }
        }
    }
    let (count, items, installing) = (items.len() + 2, items.join(","), installing.join("|"));
    let tiny_items = Vec::from_iter(tiny_items).join("|");
    Ok(format!(
        "/// What a word sets. Several words may set the same item.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Item {{
            {items},
            /// The switch of a part; the scanner tells which.
            Part,
            /// A switch of NANSI's that has no use here.
            Ignored,
        }}
        pub const ITEMS: usize = {count};
        const FULL_WORDS: &[Word] = &[{full}];
        const TINY_WORDS: &[Word] = &[{tiny}];
        /// Each letter that takes a plus or a minus, and its item.
        pub const TOGGLES: &[(u8, Item)] = &[{toggles}];
        /// The items that put a part in.
        pub const ITEMS_OF_PARTS: &[(Item, Part)] = &[{parts}];
        impl Item {{
            #[inline(always)]
            const fn is_in_tiny(self) -> bool {{ matches!(self, {tiny_items}) }}
            pub const fn is_only_for_installing(self) -> bool {{ matches!(self, {installing}) }}
            pub const fn argument(self) -> Argument {{
                match self {{ {arguments} _ => Argument::None }}
            }}
        }}"
    ))
}
