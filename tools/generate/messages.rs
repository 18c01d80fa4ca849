//! Packs the command's messages and its help, for src/install/io/message.rs.
//!
//! Again and again, the commonest pair of bytes is replaced by a new byte from 128 up.

use super::Result;
use regex_lite::Regex;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const FIRST_PAIR: u8 = 128;
const MOST_LEVELS: usize = 16;

/// `folder` is the command's source.
pub fn tables(folder: &Path, help: &str) -> Result<String> {
    let mut literals = BTreeSet::new();
    find_literals(folder, &Regex::new(r#"message!\(\s*("[^"]*")"#)?, &mut literals)?;
    let bytes = |literal: &String| literal.trim_matches('"').replace("\\x1b", "\x1b").into_bytes();
    let mut texts = Vec::from_iter(literals.iter().map(bytes).chain([help.into()]));
    if texts.iter().any(|text| !text.is_ascii() || text.contains(&b'\\')) {
        return Err("a message may have only ASCII, and no escape but \\x1b".into());
    }
    let pairs = Vec::from_iter((FIRST_PAIR..=u8::MAX).map(|code| replace_pair(&mut texts, code)));
    if (FIRST_PAIR..=u8::MAX).any(|code| levels(code, &pairs) > MOST_LEVELS) {
        return Err("the pairs of the messages nest too deeply".into());
    }
    texts.iter_mut().for_each(|text| text.push(0));
    let arm = |(literal, packed): (&String, &Vec<u8>)| {
        let (plain, path) = ([bytes(literal), vec![0]].concat(), "$crate::install::io::message");
        format!("({literal}) => {{ const {{ {path}::Message::of(&{plain:?}, &{packed:?}) }} }};")
    };
    let arms = String::from_iter(literals.iter().zip(&texts).map(arm));
    Ok(format!(
        "macro_rules! message {{ {arms} }}
        const MOST_LEVELS: usize = {MOST_LEVELS};
        static PAIRS: [[u8; 2]; 128] = {pairs:?};
        pub const PACKED_HELP: &[u8] = &{:?};",
        texts[literals.len()]
    ))
}

fn find_literals(path: &Path, pattern: &Regex, literals: &mut BTreeSet<String>) -> Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?
            .try_for_each(|it| find_literals(&it?.path(), pattern, literals));
    }
    let source = fs::read_to_string(path)?;
    literals.extend(pattern.captures_iter(&source).map(|found| found[1].to_owned()));
    Ok(())
}

/// Gives the pair that it has replaced by `code`.
fn replace_pair(texts: &mut [Vec<u8>], code: u8) -> [u8; 2] {
    let mut counts = BTreeMap::<[u8; 2], usize>::new();
    for &pair in texts.iter().flat_map(|text| text.array_windows()) {
        *counts.entry(pair).or_default() += 1;
    }
    let commonest = counts.into_iter().min_by_key(|&(_, count)| Reverse(count));
    let pair = commonest.unwrap_or_default().0;
    for text in texts {
        while let Some(at) = text.array_windows().position(|&found| found == pair) {
            text.splice(at..at + 2, [code]);
        }
    }
    pair
}

fn levels(byte: u8, pairs: &[[u8; 2]]) -> usize {
    let Some(index) = byte.checked_sub(FIRST_PAIR) else { return 0 };
    let [first, second] = pairs[usize::from(index)];
    1 + levels(first, pairs).max(levels(second, pairs))
}
