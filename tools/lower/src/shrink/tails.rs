//! Blocks that end alike share one copy of their ending.

use crate::groups::CORE;
use crate::x86::{Block, End, Inst};
use std::collections::HashMap;

const SHORT_JUMP: usize = 2;
const NEAR_JUMP: usize = 3;

pub fn merge(blocks: &mut Vec<Block>) {
    while let Some((_, keeper, leaver, length)) = best_pair(blocks) {
        let mut label = blocks[keeper].label;
        let kept = blocks[keeper].insts.len() - length;
        if kept > 0 {
            label = format!("{label}~{}", blocks.len()).into();
            let insts = blocks[keeper].insts.split_off(kept);
            blocks.push(Block { label, insts, ..blocks[keeper] });
            blocks[keeper].end = End::Jump(label);
        }
        let leaver = &mut blocks[leaver];
        leaver.insts.truncate(leaver.insts.len() - length);
        leaver.end = End::Jump(label);
    }
}

/// The bytes saved, the block that keeps the ending, the one that jumps to it, and its length.
fn best_pair(blocks: &[Block]) -> Option<(usize, usize, usize, usize)> {
    let mut alike: HashMap<(End, Inst), Vec<usize>> = HashMap::new();
    for (id, block) in blocks.iter().enumerate() {
        block
            .insts
            .last()
            .into_iter()
            .for_each(|&last| alike.entry((block.end, last)).or_default().push(id));
    }
    let pairs = alike.values().flat_map(|ids| {
        ids.iter().flat_map(move |&keeper| ids.iter().map(move |&leaver| (keeper, leaver)))
    });
    let candidates =
        pairs.filter(|(keeper, leaver)| keeper != leaver).filter_map(|(keeper, leaver)| {
            let (saving, length) = saving(&blocks[keeper], &blocks[leaver])?;
            Some((saving, keeper, leaver, length))
        });
    candidates.max()
}

fn saving(keeper: &Block, leaver: &Block) -> Option<(usize, usize)> {
    let is_reachable = keeper.section == leaver.section || keeper.section == CORE;
    if !is_reachable {
        return None;
    }
    let backwards = keeper.insts.iter().rev().zip(leaver.insts.iter().rev());
    let length = backwards.take_while(|(a, b)| a == b).count();
    if !keeper.installs.covers(leaver.installs) {
        return None;
    }
    // Hot code is to run through no more jumps than before.
    if leaver.hot && (length != leaver.insts.len() || keeper.section != leaver.section) {
        return None;
    }
    let shared = Inst::total_size(&leaver.insts[leaver.insts.len() - length..]);
    let ending = if leaver.end == End::Return { 1 } else { SHORT_JUMP };
    let jump = match length == leaver.insts.len() && keeper.section == leaver.section {
        true => 1,
        false => NEAR_JUMP,
    };
    Some(((shared + ending).checked_sub(jump + 1)?, length)).filter(|_| length > 0)
}
