//! Runs of instructions that recur become subroutines.

use crate::Options;
use crate::installs::Installs;
use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst};
use std::collections::{BTreeSet, HashMap};

const CALL: i32 = 3;
const LONGEST_RUN: usize = 12;

/// Each section goes alone, so that the core never pays for what an optional part gains.
pub fn outline(blocks: &mut Vec<Block>, options: Options) {
    let sections: BTreeSet<Symbol> = blocks.iter().map(|block| block.section).collect();
    for section in sections {
        while let Some((run, places)) = best_run(blocks, section, options) {
            let label: Symbol = format!("_shared@{}", blocks.len()).into();
            let mut installs = Installs::NONE;
            for &(block, start) in places.iter().rev() {
                let call = Inst::Call { callee: label, reads: 0, writes: 0 };
                blocks[block].insts.splice(start..start + run.len(), [call]);
                installs.0 |= blocks[block].installs.0;
            }
            blocks.push(Block {
                label,
                section,
                hot: false,
                installs,
                insts: run,
                end: End::Return,
            });
        }
    }
}

/// A block and an index into it.
type Place = (usize, usize);

fn best_run(
    blocks: &[Block],
    section: Symbol,
    options: Options,
) -> Option<(Vec<Inst>, Vec<Place>)> {
    let mut runs: HashMap<&[Inst], Vec<Place>> = HashMap::new();
    for (id, block) in
        blocks.iter().enumerate().filter(|(_, block)| !block.hot && block.section == section)
    {
        for length in 1..=LONGEST_RUN {
            for (start, run) in
                block.insts.windows(length).enumerate().filter(|(_, run)| is_balanced(run))
            {
                let places = runs.entry(run).or_default();
                if places.last().is_none_or(|&(last, at)| last != id || at + length <= start) {
                    places.push((id, start));
                }
            }
        }
    }
    let mut best = None;
    for (run, places) in runs.into_iter().filter(|(_, places)| places.len() > 1) {
        // The copies in the smaller installs may be better left as they are.
        for spared in 0..=options.installs.len() {
            let is_taken =
                |place: &Place| blocks[place.0].installs.0.trailing_zeros() as usize >= spared;
            let places = Vec::from_iter(places.iter().copied().filter(is_taken));
            let copies = Vec::from_iter(places.iter().map(|place| blocks[place.0].installs));
            best = best.max(Some((saving(run, &copies, options), places, run)));
        }
    }
    best.filter(|best| best.0 > 0).map(|(_, places, run)| (run.to_vec(), places))
}

fn saving(run: &[Inst], copies: &[Installs], options: Options) -> i32 {
    let size = Inst::total_size(run) as i32;
    // A subroutine that ends in a call will jump there, and needs no return.
    let ret = i32::from(!matches!(run.last(), Some(Inst::Call { .. })));
    let subroutine = Installs(copies.iter().fold(0, |all, copy| all | copy.0));
    let gained: i32 = copies.iter().map(|copy| (size - CALL) * copy.weight(options)).sum();
    gained - (size + ret) * subroutine.weight(options)
}

/// Whether it leaves alone the return address that a call would put under it.
fn is_balanced(run: &[Inst]) -> bool {
    let depth = run.iter().try_fold(0_usize, |depth, inst| match inst {
        Inst::Push(_) => Some(depth + 1),
        Inst::Pop(_) => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}
