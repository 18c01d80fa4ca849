//! What is drawn for a character that the code page lacks. Every page has these glyphs.

use crate::console::screen::Screen;

// `LATIN` has a glyph for each character from `FIRST_LATIN` on, mostly the letter without its accent.
include!(concat!(env!("OUT_DIR"), "/latin.rs"));

const BULLET: u8 = 0x07;
const VERTICAL: u8 = 0xB3;
const HORIZONTAL: u8 = 0xC4;
const LIGHT_SHADE: u8 = 0xB0;
/// These two stand for more than one glyph.
const TICK: u8 = 0xFB;
const BRAILLE: u8 = 0xB1;
/// Below this character, a run is of one letter, in turn capital and small.
const FIRST_SYMBOL: u16 = 0x2000;

#[repr(C)]
struct Run {
    first: u16,
    more: u8,
    glyph: u8,
}

const fn run(first: char, last: char, glyph: u8) -> Run {
    Run { first: first as u16, more: (last as u32 - first as u32) as u8, glyph }
}

/// In order, for a binary search.
const RUNS: &[Run] = &[
    run('Ơ', 'ơ', b'O'),
    run('Ș', 'ș', b'S'),
    run('Ț', 'ț', b'T'),
    run('Ạ', 'ặ', b'A'),
    run('Ẹ', 'ệ', b'E'),
    run('Ỉ', 'ị', b'I'),
    run('Ọ', 'ợ', b'O'),
    run('Ụ', 'ự', b'U'),
    run('Ỳ', 'ỹ', b'Y'),
    run('\u{2000}', '\u{200A}', b' '),
    run('‐', '―', b'-'),
    run('‘', '‛', b'\''),
    run('“', '‟', b'"'),
    run('•', '‣', BULLET),
    run('․', '‧', b'.'),
    run('‹', '‹', b'<'),
    run('›', '›', b'>'),
    run('‼', '‼', 0x13),
    run('€', '€', b'E'),
    run('←', '←', 0x1B),
    run('↑', '↑', 0x18),
    run('→', '→', 0x1A),
    run('↓', '↓', 0x19),
    run('↔', '↔', 0x1D),
    run('↕', '↕', 0x12),
    run('↨', '↨', 0x17),
    run('⇒', '⇒', 0x1A),
    run('−', '−', b'-'),
    run('∟', '∟', 0x1C),
    run('⌂', '⌂', 0x7F),
    run('─', '━', HORIZONTAL),
    run('│', '┃', VERTICAL),
    run('┄', '┅', HORIZONTAL),
    run('┆', '┇', VERTICAL),
    run('┈', '┉', HORIZONTAL),
    run('┊', '┋', VERTICAL),
    run('┍', '┏', 0xDA),
    run('┑', '┓', 0xBF),
    run('└', '┗', 0xC0),
    run('┙', '┛', 0xD9),
    run('┝', '┣', 0xC3),
    run('┥', '┫', 0xB4),
    run('┭', '┳', 0xC2),
    run('┵', '┻', 0xC1),
    run('┽', '╋', 0xC5),
    run('╌', '╍', HORIZONTAL),
    run('╎', '╏', VERTICAL),
    run('═', '╬', 0xC5),
    run('╭', '╭', 0xDA),
    run('╮', '╮', 0xBF),
    run('╯', '╯', 0xD9),
    run('╰', '╰', 0xC0),
    run('▁', '▇', 0xDC),
    run('▉', '▐', 0xDB),
    run('□', '▪', 0xFE),
    run('▬', '▬', 0x16),
    run('▲', '▵', 0x1E),
    run('▶', '▻', 0x10),
    run('▼', '▿', 0x1F),
    run('◀', '◅', 0x11),
    run('◆', '◊', 0x04),
    run('○', '○', 0x09),
    run('◌', '◗', BULLET),
    run('◘', '◘', 0x08),
    run('◙', '◙', 0x0A),
    run('◦', '◦', BULLET),
    run('★', '☆', b'*'),
    run('☺', '☺', 0x01),
    run('☻', '☻', 0x02),
    run('☼', '☼', 0x0F),
    run('♀', '♀', 0x0C),
    run('♂', '♂', 0x0B),
    run('♠', '♠', 0x06),
    run('♣', '♣', 0x05),
    run('♥', '♥', 0x03),
    run('♦', '♦', 0x04),
    run('♪', '♪', 0x0D),
    run('♫', '♫', 0x0E),
    run('⚠', '⚠', b'!'),
    run('✅', '✅', TICK),
    run('✓', '✔', TICK),
    run('✕', '✘', b'x'),
    run('❌', '❌', b'x'),
    run('❤', '❤', 0x03),
    run('❯', '❯', b'>'),
    run('➔', '➾', 0x1A),
    run('\u{2800}', '\u{28FF}', BRAILLE),
    run('\u{3000}', '\u{3000}', b' '),
];

const _: () = {
    let mut index = 1;
    while index < RUNS.len() {
        assert!(RUNS[index - 1].first + (RUNS[index - 1].more as u16) < RUNS[index].first);
        index += 1;
    }
    assert!(RUNS.len() <= 2 * FIRST_STEP);
};

const FIRST_STEP: usize = 64;

pub fn glyph(character: u16, screen: &impl Screen) -> u8 {
    if let Some(&glyph) = LATIN.get(usize::from(character.wrapping_sub(FIRST_LATIN))) {
        return glyph;
    }
    match find(character) {
        TICK => screen.encode('√' as u16).unwrap_or(b'v'),
        BRAILLE => shade(character as u8),
        capital if character < FIRST_SYMBOL && !character.is_multiple_of(2) => capital | 0x20,
        glyph => glyph,
    }
}

/// For a Braille pattern, which has a bit for each dot.
fn shade(mut dots: u8) -> u8 {
    let mut count = 0;
    while dots != 0 {
        (dots, count) = (dots & (dots - 1), count + 1);
    }
    if count == 0 { b' ' } else { LIGHT_SHADE + count / 3 }
}

fn find(character: u16) -> u8 {
    let (mut found, mut step) = (0, FIRST_STEP);
    while step != 0 {
        if RUNS.get(found + step).is_some_and(|run| run.first <= character) {
            found += step;
        }
        step /= 2;
    }
    match RUNS.get(found) {
        Some(run) if character.wrapping_sub(run.first) <= run.more.into() => run.glyph,
        _ => b'?',
    }
}
