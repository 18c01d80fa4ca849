//! How many cells a character takes. build.rs makes the tables from Unicode's data.

// `RUNS` gives the widths of the first two planes, in runs of characters. A byte has a `Width` in
// its low two bits, and the run's length in the rest. `BLOCKS` tells where each 4,096 characters start.
include!(concat!(env!("OUT_DIR"), "/widths.rs"));

const BLOCK_LENGTH: u16 = 4096;
/// In place of a width: the next run is longer by 64 times this byte's length.
const LONGER: u8 = 3;
const FIRST_OF_IDEOGRAPHS: u8 = 2;
const LAST_OF_IDEOGRAPHS: u8 = 3;
/// It has only tags and variation selectors.
const SPECIAL_PLANE: u8 = 14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    Zero,
    One,
    Two,
}

/// Of the character with these low 16 bits.
pub fn of(plane: u8, character: u16) -> Width {
    match plane {
        FIRST_OF_IDEOGRAPHS..=LAST_OF_IDEOGRAPHS => return Width::Two,
        SPECIAL_PLANE => return Width::Zero,
        _ => {}
    }
    let block = 16 * usize::from(plane) + usize::from(character / BLOCK_LENGTH);
    let mut next = BLOCKS.get(block).map_or(RUNS.len(), |&start| start.into());
    let mut end = 0;
    while let Some(&run) = RUNS.get(next) {
        let (length, width) = (u16::from(run / 4), run % 4);
        next += 1;
        end += if width == LONGER { 64 * length } else { length };
        match width {
            _ if end <= character % BLOCK_LENGTH => {}
            0 => return Width::Zero,
            1 => break,
            2 => return Width::Two,
            _ => {}
        }
    }
    Width::One
}
