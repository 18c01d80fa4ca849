//! Orders a section's blocks so that few jumps are needed and those are short.

use super::jumps::{Exit, Jumps, Node, Route};
use crate::Options;
use crate::installs::Installs;
use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst, Line, TAKEN_CLOCKS};
use fastrand::Rng;
use ustr::UstrMap;

const TRIES_PER_BLOCK_AND_EFFORT: usize = 20;

/// `is_return` tells the labels that lead only to a `ret`.
pub fn arrange(
    blocks: &[&Block],
    is_return: impl Fn(Symbol) -> bool,
    options: Options,
) -> Vec<Line> {
    let mut labels: Vec<Symbol> = blocks.iter().map(|block| block.label).collect();
    let mut numbers = UstrMap::from_iter(labels.iter().copied().zip(0..));
    for target in blocks.iter().flat_map(|block| block.end.targets()) {
        numbers.entry(target).or_insert_with(|| {
            labels.push(target);
            labels.len() - 1
        });
    }
    let returning = labels.len();
    let number = |label: Symbol| if is_return(label) { returning } else { numbers[&label] };
    let node = |block: &&Block| {
        let exit = match block.end {
            End::Jump(target) => Exit::Always(number(target)),
            End::Branch(cc, yes, no) => Exit::Either(cc, number(yes), number(no)),
            End::Return => Exit::Always(returning),
            End::Unreachable => Exit::None,
        };
        let size = Inst::total_size(&block.insts) as i32;
        Node { size, exit, heat: block.heat, installs: block.installs }
    };
    let nodes: Vec<Node> = blocks.iter().map(node).collect();
    let mut jumps = Jumps::new(&nodes, returning, options);
    let order = search(&nodes, &mut jumps, options);
    jumps.route(&order);
    spell(blocks, &order, &jumps, &labels)
}

/// An order of the blocks, and what it comes to.
struct Layout {
    order: Vec<usize>,
    cost: i32,
    /// For each block: its index in the order, and its address.
    places: Vec<(usize, i32)>,
}

impl Layout {
    /// `jumps` has just been routed for this order.
    fn new(order: Vec<usize>, cost: i32, jumps: &Jumps) -> Self {
        let mut places = vec![(0, 0); order.len()];
        order.iter().enumerate().for_each(|(at, &id)| places[id] = (at, jumps.starts[id]));
        Self { order, cost, places }
    }
}

fn search(nodes: &[Node], jumps: &mut Jumps, options: Options) -> Vec<usize> {
    let mut proposal = Vec::from_iter(0..nodes.len());
    let mut layout = Layout::new(proposal.clone(), jumps.route(&proposal), jumps);
    let (mut rng, edges) = (Rng::with_seed(options.seed), edges_of_each(nodes));
    let tries = nodes.len() * options.effort * TRIES_PER_BLOCK_AND_EFFORT;
    for left in (0..tries).rev() {
        let Some(shuffle) = Shuffle::random(nodes, &layout, &mut rng) else { continue };
        let moved = &nodes[layout.order[shuffle.moved]];
        let heat = (moved.heat.all * TAKEN_CLOCKS) as usize * left / tries * left / tries;
        let allowance = (moved.installs.cost(1, options) + rng.i32(0..=heat as i32))
            * i32::from(rng.usize(..2 * tries) < left);
        // Routing every jump is slow, so a guess rules out most moves.
        let guess = shuffle.further_jumps(jumps, &layout.order)
            + shuffle.longer_jumps(nodes, &edges, &layout, options);
        if guess > allowance {
            continue;
        }
        proposal.copy_from_slice(&layout.order);
        proposal[shuffle.start..shuffle.end].rotate_left(shuffle.middle - shuffle.start);
        let cost = jumps.route(&proposal);
        if cost <= layout.cost + allowance {
            layout = Layout::new(proposal.clone(), cost, jumps);
        }
    }
    layout.order
}

/// From one block to another.
type Edge = (usize, usize);

fn edges_of_each(nodes: &[Node]) -> Vec<Vec<Edge>> {
    let mut edges = vec![Vec::new(); nodes.len()];
    for (from, node) in nodes.iter().enumerate() {
        for to in node.targets().filter(|&to| to < nodes.len()) {
            edges[from].push((from, to));
            edges[to].push((from, to));
        }
    }
    edges
}

/// Two neighbouring runs of blocks change places.
struct Shuffle {
    start: usize,
    middle: usize,
    end: usize,
    /// A block of the run for whose sake it is done.
    moved: usize,
}

impl Shuffle {
    /// What the three blocks that get a new neighbour lose by that, if all jumps are short.
    fn further_jumps(&self, jumps: &Jumps, order: &[usize]) -> i32 {
        let change = |end: usize, next: usize| {
            let Some(from) = end.checked_sub(1).map(|last| order[last]) else { return 0 };
            jumps.least_cost(from, order.get(next).copied())
                - jumps.least_cost(from, order.get(end).copied())
        };
        change(self.start, self.middle)
            + change(self.middle, self.end)
            + change(self.end, self.start)
    }

    /// Roughly what the jumps into and out of the moved run lose, by going out of a short one's reach.
    fn longer_jumps(
        &self,
        nodes: &[Node],
        edges: &[Vec<Edge>],
        Layout { order, places, .. }: &Layout,
        options: Options,
    ) -> i32 {
        let end_of = |id: usize| places[id].1 + nodes[id].size;
        let [start, middle, end] = [self.start, self.middle, self.end]
            .map(|at| order.get(at).map_or_else(|| end_of(order[at - 1]), |&id| places[id].1));
        let shift = |id: usize| match places[id].0 {
            at if (self.start..self.middle).contains(&at) => end - middle,
            at if (self.middle..self.end).contains(&at) => start - middle,
            _ => 0,
        };
        let change = |&(from, to): &Edge| {
            let distance = places[to].1 - end_of(from);
            let is_short = |distance: i32| i8::try_from(distance).is_ok();
            let is_conditional = matches!(nodes[from].exit, Exit::Either(..));
            // It hopes for the best: a long jump may find another to go by.
            let bytes = match (is_short(distance), is_short(distance + shift(to) - shift(from))) {
                (true, false) => 1,
                (false, true) if is_conditional => -3,
                (false, true) => -1,
                _ => return 0,
            };
            Installs(nodes[from].installs.0 & nodes[to].installs.0).cost(bytes, options)
        };
        let run =
            if self.moved == self.start { self.start..self.middle } else { self.middle..self.end };
        order[run].iter().flat_map(|&id| &edges[id]).map(change).sum()
    }

    /// Moves a run of blocks: often to follow, or to come near, a block that jumps to its head.
    fn random(
        nodes: &[Node],
        Layout { order, places, .. }: &Layout,
        rng: &mut Rng,
    ) -> Option<Self> {
        let falls_through =
            |at: usize| nodes[order[at]].targets().any(|target| order.get(at + 1) == Some(&target));
        let mut after = rng.usize(..order.len());
        let target = nodes[order[after]].targets().nth(rng.usize(..2));
        let mut start = match target.and_then(|target| places.get(target)) {
            Some(&(start, _)) if rng.u8(..4) > 0 => start,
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
        if after + 1 < start {
            Some(Self { start: after + 1, middle: start, end: end + 1, moved: start })
        } else {
            (after > end).then_some(Self { start, middle: end + 1, end: after + 1, moved: start })
        }
    }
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
