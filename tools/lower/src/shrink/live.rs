//! Which registers, and whether the flags, are still needed at each place in one function.

use super::flow;
use crate::x86::{Block, End, Inst, Mask};

pub fn before(inst: Inst, live: Mask) -> Mask {
    live & !inst.writes() | inst.reads()
}

/// For each block.
pub struct Live {
    pub at_start: Vec<Mask>,
    /// Beyond its last jump.
    pub beyond: Vec<Mask>,
}

impl Live {
    pub fn new(blocks: &[Block], at_return: Mask) -> Self {
        let index = flow::index_of(blocks);
        let mut live = Self { at_start: vec![0; blocks.len()], beyond: vec![0; blocks.len()] };
        loop {
            let mut has_changed = false;
            for (id, block) in blocks.iter().enumerate().rev() {
                let returned = if block.end == End::Return { at_return } else { 0 };
                let targets = block.end.targets().into_iter();
                live.beyond[id] =
                    targets.fold(returned, |all, target| all | live.at_start[index[&target]]);
                let at_end = live.beyond[id] | block.end.reads();
                let at_start = block.insts.iter().rfold(at_end, |live, &inst| before(inst, live));
                has_changed |= std::mem::replace(&mut live.at_start[id], at_start) != at_start;
            }
            if !has_changed {
                return live;
            }
        }
    }
}
