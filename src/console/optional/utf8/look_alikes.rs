//! What is drawn for a character that the code page lacks. Every page has these glyphs.

pub const NO_CELL: u8 = 0;
const BULLET: u8 = 0x07;
const VERTICAL: u8 = 0xB3;
const HORIZONTAL: u8 = 0xC4;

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
    run('\u{A7}', '\u{A7}', 0x15),
    run('\u{B6}', '\u{B6}', 0x14),
    run('\u{D7}', '\u{D7}', b'x'),
    run('\u{300}', '\u{36F}', NO_CELL),
    run('\u{483}', '\u{489}', NO_CELL),
    run('\u{591}', '\u{5BD}', NO_CELL),
    run('\u{64B}', '\u{65F}', NO_CELL),
    run('\u{1AB0}', '\u{1AFF}', NO_CELL),
    run('\u{1DC0}', '\u{1DFF}', NO_CELL),
    run('\u{2000}', '\u{200A}', b' '),
    run('\u{200B}', '\u{200F}', NO_CELL),
    run('‐', '―', b'-'),
    run('‘', '‛', b'\''),
    run('“', '‟', b'"'),
    run('•', '‣', BULLET),
    run('․', '‧', b'.'),
    run('‹', '‹', b'<'),
    run('›', '›', b'>'),
    run('\u{20D0}', '\u{20FF}', NO_CELL),
    run('←', '←', 0x1B),
    run('↑', '↑', 0x18),
    run('→', '→', 0x1A),
    run('↓', '↓', 0x19),
    run('↔', '↔', 0x1D),
    run('↕', '↕', 0x12),
    run('−', '−', b'-'),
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
    run('▲', '▵', 0x1E),
    run('▶', '▻', 0x10),
    run('▼', '▿', 0x1F),
    run('◀', '◅', 0x11),
    run('◆', '◊', 0x04),
    run('○', '◦', BULLET),
    run('\u{FE00}', '\u{FE2F}', NO_CELL),
    run('\u{FEFF}', '\u{FEFF}', NO_CELL),
];

const _: () = {
    let mut index = 1;
    while index < RUNS.len() {
        assert!(RUNS[index - 1].first + (RUNS[index - 1].more as u16) < RUNS[index].first);
        index += 1;
    }
    assert!(RUNS.len() <= 2 * FIRST_STEP);
};

const FIRST_STEP: usize = 32;

pub fn glyph(character: u16) -> u8 {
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
