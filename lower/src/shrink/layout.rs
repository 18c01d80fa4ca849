//! Orders a section's blocks so that few jumps are needed and those are short. A conditional jump
//! reaches 127 bytes on the 8086; past that nasm spends five bytes on it.

use super::flow;
use crate::Options;
use crate::x86::{Block, End, Inst};
use fastrand::Rng;

const TRIES_PER_BLOCK_AND_EFFORT: usize = 12;
/// Stands for a target in another section or in assembly.
const ELSEWHERE: usize = usize::MAX;

struct Node {
    size: i32,
    targets: Vec<usize>,
    hot: bool,
}

pub fn arrange(blocks: Vec<Block>, options: Options) -> Vec<Block> {
    let index = flow::index_of(&blocks);
    let node = |block: &Block| Node {
        size: (Inst::total_size(&block.insts) + usize::from(block.end == End::Return)) as i32,
        targets: block
            .end
            .targets()
            .iter()
            .map(|label| *index.get(label).unwrap_or(&ELSEWHERE))
            .collect(),
        hot: block.hot,
    };
    let nodes: Vec<Node> = blocks.iter().map(node).collect();
    let mut order: Vec<usize> = (0..blocks.len()).collect();
    let (mut rng, mut cost) = (Rng::with_seed(options.seed), measure(&nodes, &order));
    let tries = blocks.len() * options.effort * TRIES_PER_BLOCK_AND_EFFORT;
    for left in (0..tries).rev() {
        let proposal = shuffle(&nodes, &order, &mut rng);
        let new_cost = measure(&nodes, &proposal);
        if new_cost <= cost + i32::from(rng.usize(..2 * tries) < left) {
            (order, cost) = (proposal, new_cost);
        }
    }
    order.into_iter().map(|id| blocks[id].clone()).collect()
}

/// Moves a run of blocks: often to follow, or to come near, a block that jumps to its head.
fn shuffle(nodes: &[Node], order: &[usize], rng: &mut Rng) -> Vec<usize> {
    let falls_through =
        |at: usize| order.get(at + 1).is_some_and(|next| nodes[order[at]].targets.contains(next));
    let mut after = rng.usize(..order.len());
    let target = rng.choice(&nodes[order[after]].targets);
    let mut start = match order.iter().position(|id| Some(id) == target) {
        Some(start) if rng.u8(..4) > 0 => start,
        _ => rng.usize(..order.len()),
    };
    if rng.bool() {
        while start > 0 && falls_through(start - 1) {
            start -= 1;
        }
        while falls_through(after) {
            after += 1;
        }
    }
    let mut end =
        (start + [0, 0, rng.usize(..6), rng.usize(..40)][rng.usize(..4)]).min(order.len() - 1);
    while falls_through(end) && rng.u8(..16) > 0 {
        end += 1;
    }
    let mut proposal = order.to_vec();
    if after < start {
        proposal[after + 1..=end].rotate_right(end + 1 - start);
    } else if after > end {
        proposal[start..=after].rotate_left(end + 1 - start);
    }
    proposal
}

/// The bytes that the jumps take in this order, with those that hot code runs through counted more.
fn measure(nodes: &[Node], order: &[usize]) -> i32 {
    let mut starts = vec![0; nodes.len()];
    let mut jumps = Vec::with_capacity(2 * nodes.len());
    let (mut address, mut cost) = (0, 0);
    for (at, &id) in order.iter().enumerate() {
        let Node { size, targets, hot } = &nodes[id];
        starts[id] = address;
        address += size;
        let mut is_conditional = targets.len() == 2;
        for &target in targets.iter().filter(|&target| order.get(at + 1) != Some(target)) {
            address += 2;
            cost += 2 + i32::from(*hot && !is_conditional);
            jumps.push((address, target, if is_conditional { 3 } else { 1 }));
            is_conditional = false;
        }
    }
    // Long jumps push others apart; a margin allows for that.
    let is_long =
        |from: i32, target: usize| starts.get(target).is_none_or(|to| (to - from).abs() > 122);
    cost + jumps.iter().filter(|jump| is_long(jump.0, jump.1)).map(|jump| jump.2).sum::<i32>()
}
