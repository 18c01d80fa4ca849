//! Orders a section's blocks so that few jumps are needed and those are short.

use super::jumps::{Exit, Jumps, Node, Route};
use crate::Options;
use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst, Line};
use fastrand::Rng;

const TRIES_PER_BLOCK_AND_EFFORT: usize = 20;

/// `is_return` tells the labels that lead only to a `ret`.
pub fn arrange(
    blocks: &[&Block],
    is_return: impl Fn(Symbol) -> bool,
    options: Options,
) -> Vec<Line> {
    let mut labels: Vec<Symbol> = blocks.iter().map(|block| block.label).collect();
    for target in blocks.iter().flat_map(|block| block.end.targets()) {
        if !labels.contains(&target) {
            labels.push(target);
        }
    }
    let returning = labels.len();
    let number = |label: Symbol| {
        labels.iter().position(|&known| known == label && !is_return(label)).unwrap_or(returning)
    };
    let node = |block: &&Block| {
        let exit = match block.end {
            End::Jump(target) => Exit::Always(number(target)),
            End::Branch(cc, yes, no) => Exit::Either(cc, number(yes), number(no)),
            End::Return => Exit::Always(returning),
            End::Unreachable => Exit::None,
        };
        Node { size: Inst::total_size(&block.insts) as i32, exit, hot: block.hot, rare: block.rare }
    };
    let nodes: Vec<Node> = blocks.iter().map(node).collect();
    let mut jumps = Jumps::new(&nodes, returning);
    let order = search(&nodes, &mut jumps, options);
    jumps.route(&order);
    spell(blocks, &order, &jumps, &labels)
}

fn search(nodes: &[Node], jumps: &mut Jumps, options: Options) -> Vec<usize> {
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    let (mut rng, mut cost) = (Rng::with_seed(options.seed), jumps.route(&order));
    let tries = nodes.len() * options.effort * TRIES_PER_BLOCK_AND_EFFORT;
    for left in (0..tries).rev() {
        let Some(proposal) = shuffle(nodes, &order, &mut rng) else { continue };
        let new_cost = jumps.route(&proposal);
        if new_cost <= cost + 2 * i32::from(rng.usize(..2 * tries) < left) {
            (order, cost) = (proposal, new_cost);
        }
    }
    order
}

/// Moves a run of blocks: often to follow, or to come near, a block that jumps to its head.
fn shuffle(nodes: &[Node], order: &[usize], rng: &mut Rng) -> Option<Vec<usize>> {
    let falls_through =
        |at: usize| nodes[order[at]].targets().any(|target| order.get(at + 1) == Some(&target));
    let mut after = rng.usize(..order.len());
    let target = nodes[order[after]].targets().nth(rng.usize(..2));
    let mut start = match order.iter().position(|&id| Some(id) == target) {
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
    if after + 1 < start {
        proposal[after + 1..=end].rotate_right(end + 1 - start);
    } else if after > end {
        proposal[start..=after].rotate_left(end + 1 - start);
    } else {
        return None;
    }
    Some(proposal)
}

/// Gives each `jmp` and `ret` a label, so that other jumps can land on it.
fn spell(blocks: &[&Block], order: &[usize], jumps: &Jumps, labels: &[Symbol]) -> Vec<Line> {
    let label = |index: usize, what: &str| -> Symbol {
        format!("{}~{what}{index}", labels[jumps.all[index].from]).into()
    };
    let mut lines = Vec::new();
    for &id in order {
        lines.push(Line::Label(labels[id]));
        lines.extend(blocks[id].insts.iter().copied().map(Line::Inst));
        for (index, jump) in jumps.all.iter().enumerate().filter(|(_, jump)| jump.from == id) {
            let target = match jump.route {
                Route::Via(stone) => Some(label(stone, "jump")),
                _ => labels.get(jump.target).copied(),
            };
            let leave = target.map_or(Line::Return, |target| Line::Jump(None, target));
            let mut landing = vec![Line::Label(label(index, "jump"))];
            // An ending that is no longer than a short jump to it is copied instead.
            match blocks.get(jump.target).filter(|_| !matches!(jump.route, Route::Via(_))) {
                Some(&Block { insts, end: End::Return, .. }) if Inst::total_size(insts) == 1 => {
                    landing.extend([Line::Inst(insts[0]), Line::Return])
                }
                _ => landing.push(leave),
            }
            match (jump.cc, target) {
                (None, _) => lines.extend(landing),
                (cc, Some(target)) if jump.route != Route::Long => {
                    lines.push(Line::Jump(cc, target))
                }
                (Some(cc), _) => {
                    lines.push(Line::Jump(Some(cc.negated()), label(index, "past")));
                    lines.extend(landing);
                    lines.push(Line::Label(label(index, "past")));
                }
            }
        }
    }
    lines
}
