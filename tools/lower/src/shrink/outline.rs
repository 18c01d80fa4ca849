//! Runs of instructions that recur become subroutines.

use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst};
use std::collections::{BTreeMap, BTreeSet};

const CALL: usize = 3;
const LONGEST_RUN: usize = 12;

/// Each section goes alone, so that the core never pays for what an optional part gains.
pub fn outline(blocks: &mut Vec<Block>) {
    let sections: BTreeSet<Symbol> = blocks.iter().map(|block| block.section).collect();
    for section in sections {
        while let Some((run, places)) = best_run(blocks, section) {
            let label: Symbol = format!("_shared@{}", blocks.len()).into();
            for &(block, start) in places.iter().rev() {
                let call = Inst::Call { callee: label, reads: 0, writes: 0 };
                blocks[block].insts.splice(start..start + run.len(), [call]);
            }
            blocks.push(Block {
                label,
                section,
                hot: false,
                rare: false,
                insts: run,
                end: End::Return,
            });
        }
    }
}

/// A block and an index into it.
type Place = (usize, usize);

fn best_run(blocks: &[Block], section: Symbol) -> Option<(Vec<Inst>, Vec<Place>)> {
    let mut runs: BTreeMap<&[Inst], Vec<Place>> = BTreeMap::new();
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
    let savings = runs
        .into_iter()
        .filter_map(|(run, places)| Some((saving(run, places.len())?, run, places)));
    savings.max().map(|(_, run, places)| (run.to_vec(), places))
}

fn saving(run: &[Inst], copies: usize) -> Option<usize> {
    let size = Inst::total_size(run);
    // A subroutine that ends in a call will jump there, and needs no return.
    let ret = usize::from(!matches!(run.last(), Some(Inst::Call { .. })));
    (copies * size).checked_sub(copies * CALL + size + ret + 1)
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
