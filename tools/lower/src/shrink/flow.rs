//! Tidies the control flow.

use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst};
use std::collections::BTreeSet;
use ustr::UstrMap;

pub fn index_of(blocks: &[Block]) -> UstrMap<usize> {
    blocks.iter().enumerate().map(|(index, block)| (block.label, index)).collect()
}

/// How many jumps, branches and calls lead to each label.
pub fn references(blocks: &[Block]) -> UstrMap<usize> {
    let mut counts = UstrMap::default();
    for block in blocks {
        block
            .callees()
            .chain(block.end.targets())
            .for_each(|label| *counts.entry(label).or_default() += 1);
    }
    counts
}

pub fn jump_instead_of_calling(blocks: &mut [Block]) {
    for block in blocks.iter_mut().filter(|block| block.end == End::Return) {
        if let Some(&Inst::Call { callee, .. }) = block.insts.last() {
            block.insts.pop();
            block.end = End::Jump(callee);
        }
    }
}

pub fn simplify(blocks: &mut Vec<Block>, entries: &BTreeSet<Symbol>) {
    loop {
        let threaded = skip_empty_blocks(blocks);
        let (counts, before) = (references(blocks), blocks.len());
        blocks.retain(|block| entries.contains(&block.label) || counts.contains_key(&block.label));
        if !threaded && blocks.len() == before && !join_a_pair(blocks, entries) {
            return;
        }
    }
}

fn skip_empty_blocks(blocks: &mut [Block]) -> bool {
    let empty =
        blocks.iter().filter(|block| block.insts.is_empty() && block.end != End::Jump(block.label));
    let ends: UstrMap<End> = empty.map(|block| (block.label, block.end)).collect();
    let mut changed = false;
    for block in blocks {
        let before = block.end;
        let callees = block.insts.iter_mut().filter_map(|inst| match inst {
            Inst::Call { callee, .. } => Some(callee),
            _ => None,
        });
        for target in block.end.targets_mut().into_iter().chain(callees) {
            if let Some(End::Jump(next)) = ends.get(target) {
                *target = *next;
            }
        }
        let is_dead = |label: Symbol| ends.get(&label) == Some(&End::Unreachable);
        let returns = |label: Symbol| ends.get(&label) == Some(&End::Return);
        block.end = match block.end {
            End::Jump(target) if returns(target) => End::Return,
            End::Branch(_, yes, no) if returns(yes) && returns(no) => End::Return,
            End::Branch(_, yes, no) if yes == no || is_dead(no) => End::Jump(yes),
            End::Branch(_, yes, no) if is_dead(yes) => End::Jump(no),
            end => end,
        };
        changed |= block.end != before;
    }
    changed
}

/// Appends a block to the only one that leads to it.
fn join_a_pair(blocks: &mut Vec<Block>, entries: &BTreeSet<Symbol>) -> bool {
    let (counts, index) = (references(blocks), index_of(blocks));
    let pair = blocks.iter().enumerate().find_map(|(first, block)| {
        let End::Jump(target) = block.end else { return None };
        let second = *index.get(&target)?;
        let is_private = counts[&target] == 1 && !entries.contains(&target) && second != first;
        is_private.then_some((first, second))
    });
    let Some((first, second)) = pair else { return false };
    let tail = blocks[second].clone();
    blocks[first].insts.extend(tail.insts);
    (blocks[first].end, blocks[first].heat) =
        (tail.end, tail.heat.scaled(blocks[first].heat.all, tail.heat.all));
    blocks.remove(second);
    true
}
