//! Unicode's data, for src/console/optional/utf8.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

const BLOCK_LENGTH: u32 = 4096;
const BLOCKS: u32 = 32;
/// As in src/console/optional/utf8/widths.rs, which describes the tables.
const LONGER: u8 = 3;
/// Unicode gives it no width, but terminals and the C library give it a cell.
const SOFT_HYPHEN: char = '\u{AD}';

/// None if any will do, as no such character exists.
fn width(number: u32) -> Option<u8> {
    match char::from_u32(number)? {
        character if character.general_category() == GeneralCategory::Unassigned => None,
        SOFT_HYPHEN => Some(1),
        // The marks of the scripts up there would take a third of the table.
        character @ '\u{10000}'.. => Some(character.width().unwrap_or(1).clamp(1, 2) as u8),
        character => Some(character.width().unwrap_or(1).min(2) as u8),
    }
}

pub fn widths() -> String {
    let (mut runs, mut blocks) = (Vec::<u8>::new(), Vec::new());
    for block in 0..BLOCKS {
        let start = runs.len();
        let mut widths = Vec::new();
        for number in block * BLOCK_LENGTH..(block + 1) * BLOCK_LENGTH {
            widths.push(width(number).or(widths.last().copied()).unwrap_or(1));
        }
        for run in widths.chunk_by(|a, b| a == b) {
            let (longer, rest) = ((run.len() / 64).min(63), run.len() % 64);
            runs.extend((longer != 0).then_some(4 * longer as u8 + LONGER));
            if run.len() == BLOCK_LENGTH as usize {
                runs.push(4 + LONGER);
            }
            runs.push(4 * rest as u8 + run[0]);
        }
        // Many blocks are alike throughout.
        let own = runs.split_off(start);
        let earlier = blocks.iter().copied().find(|&at: &usize| runs[at..].starts_with(&own));
        blocks.push(earlier.unwrap_or_else(|| {
            runs.extend(&own);
            start
        }));
    }
    format!(
        "static RUNS: [u8; {}] = {runs:?};\nstatic BLOCKS: [u16; {BLOCKS}] = {blocks:?};",
        runs.len()
    )
}

/// Latin-1 and Latin Extended-A.
pub fn latin() -> String {
    let glyph = |character: char| match character {
        // Every code page has these two below the blank.
        '§' => 0x15,
        '¶' => 0x14,
        '£' => b'L',
        '°' => b'o',
        '¼'..='¾' => b'?',
        SOFT_HYPHEN => b'-',
        _ => {
            let ascii = deunicode::deunicode_char(character).unwrap_or_default().as_bytes();
            let letter = ascii.iter().find(|byte| byte.is_ascii_alphabetic());
            letter.or(ascii.first()).copied().unwrap_or(b'?')
        }
    };
    let glyphs = Vec::from_iter(('\u{A0}'..'\u{180}').map(glyph));
    format!("const FIRST_LATIN: u16 = 0xA0;\nstatic LATIN: [u8; {}] = {glyphs:?};", glyphs.len())
}
