//! Blocks that end alike share one copy of their ending.

use crate::Options;
use crate::profile::Heat;
use crate::x86::{Block, End, Inst, JUMP_CLOCKS};
use std::collections::HashMap;

const SHORT_JUMP: usize = 2;
const NEAR_JUMP: usize = 3;

pub fn merge(blocks: &mut Vec<Block>, options: Options) {
    while let Some((_, keeper, leaver, length)) = best_pair(blocks, options) {
        let mut label = blocks[keeper].label;
        let kept = blocks[keeper].insts.len() - length;
        let mut ending = keeper;
        if kept > 0 {
            ending = blocks.len();
            label = format!("{label}~{}", blocks.len()).into();
            let insts = blocks[keeper].insts.split_off(kept);
            blocks.push(Block { label, insts, ..blocks[keeper] });
            blocks[keeper].end = End::Jump(label);
        }
        let Heat { all, yes } = blocks[leaver].heat;
        blocks[ending].heat =
            Heat { all: blocks[ending].heat.all + all, yes: blocks[ending].heat.yes + yes };
        let leaver = &mut blocks[leaver];
        leaver.insts.truncate(leaver.insts.len() - length);
        leaver.end = End::Jump(label);
    }
}

/// What is saved, the block that keeps the ending, the one that jumps to it, and its length.
fn best_pair(blocks: &[Block], options: Options) -> Option<(i32, usize, usize, usize)> {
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
            let (saving, length) = saving(&blocks[keeper], &blocks[leaver], options)?;
            Some((saving, keeper, leaver, length))
        });
    candidates.max()
}

fn saving(keeper: &Block, leaver: &Block, options: Options) -> Option<(i32, usize)> {
    let backwards = keeper.insts.iter().rev().zip(leaver.insts.iter().rev());
    let length = backwards.take_while(|(a, b)| a == b).count();
    if !keeper.installs.covers(leaver.installs) {
        return None;
    }
    let shared = Inst::total_size(&leaver.insts[leaver.insts.len() - length..]);
    let ending = if leaver.end == End::Return { 1 } else { SHORT_JUMP };
    let jump = if length == leaver.insts.len() { 1 } else { NEAR_JUMP };
    // Where all of the leaver goes, it is only a fall into it that may become a jump.
    let detour = if jump == 1 { JUMP_CLOCKS / 2 } else { JUMP_CLOCKS };
    let saving = leaver.installs.cost((shared + ending) as i32 - jump as i32, options)
        - detour * leaver.heat.all;
    (saving > 0).then_some((saving, length))
}
