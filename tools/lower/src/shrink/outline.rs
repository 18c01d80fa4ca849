//! Runs of instructions that recur become subroutines.

use crate::Options;
use crate::installs::Installs;
use crate::profile::Heat;
use crate::scalar::Symbol;
use crate::x86::{Block, CALL_CLOCKS, End, Inst};
use std::collections::HashMap;

const CALL: i32 = 3;
const LONGEST_RUN: usize = 12;

/// For one section, whose name keeps the new labels apart from those of others.
pub fn outline(blocks: &mut Vec<Block>, section: Symbol, options: Options) {
    while let Some((run, places)) = best_run(blocks, options) {
        let label: Symbol = format!("_shared@{}{section}", blocks.len()).into();
        let mut installs = Installs::NONE;
        for &(block, start) in places.iter().rev() {
            let call = Inst::Call { callee: label, reads: 0, writes: 0 };
            blocks[block].insts.splice(start..start + run.len(), [call]);
            installs.0 |= blocks[block].installs.0;
        }
        blocks.push(Block { label, heat: Heat::default(), installs, insts: run, end: End::Return });
    }
}

/// A block and an index into it.
type Place = (usize, usize);

fn best_run(blocks: &[Block], options: Options) -> Option<(Vec<Inst>, Vec<Place>)> {
    let mut runs: HashMap<&[Inst], Vec<Place>> = HashMap::new();
    for (id, block) in blocks.iter().enumerate() {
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
        let gain = |&(id, _): &Place| {
            blocks[id].installs.cost(Inst::total_size(run) as i32 - CALL, options)
                - CALL_CLOCKS * blocks[id].heat.all
        };
        // The copies in the smaller installs may be better left as they are.
        for spared in 0..=options.installs.len() {
            let is_taken =
                |place: &Place| blocks[place.0].installs.0.trailing_zeros() as usize >= spared;
            let places = Vec::from_iter(
                places.iter().copied().filter(|place| is_taken(place) && gain(place) > 0),
            );
            let installs =
                Installs(places.iter().fold(0, |all, place| all | blocks[place.0].installs.0));
            // A subroutine that ends in a call will jump there, and needs no return.
            let bytes =
                Inst::total_size(run) + usize::from(!matches!(run.last(), Some(Inst::Call { .. })));
            let saving =
                places.iter().map(gain).sum::<i32>() - installs.cost(bytes as i32, options);
            best = best.max(Some((saving, places, run)));
        }
    }
    best.filter(|best| best.0 > 0).map(|(_, places, run)| (run.to_vec(), places))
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
