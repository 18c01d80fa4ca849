//! How much a clock in each block matters, by a profile of the benchmark.
//!
//! A profile has a line for each function that has run: its plain name, and a word for each of its
//! blocks. That is the millionths by which one more clock there would slow the workloads, summed
//! over them all. For a branch, `/` and the share of its first way follow.

use crate::ssa::{Function, Program};
use crate::x86::Arg;
use crate::x86::{Block, End, Inst, Reg};
use crate::{Options, plain_name};
use std::collections::BTreeMap;

/// What [`Heat`] counts in: a byte that every install has.
pub const BYTE: i32 = 1024;

/// What one clock in a block costs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Heat {
    pub all: i32,
    /// The share of a branch's first way.
    pub yes: i32,
}

impl Heat {
    pub fn no(self) -> i32 {
        (self.all - self.yes).max(0)
    }

    pub fn scaled(self, part: i32, whole: i32) -> Self {
        let scale = |heat: i32| {
            (i64::from(heat) * i64::from(part.min(whole)) / i64::from(whole.max(1))) as i32
        };
        Self { all: scale(self.all), yes: scale(self.yes) }
    }
}

/// For each block. Where the function has changed since, each is taken to run once in a call.
pub fn heats(function: &Function, options: Options) -> Vec<Heat> {
    let heat = |millionths: &str| {
        (millionths.parse().unwrap_or(0_i64) * i64::from(options.bytes_per_percent * BYTE) / 10_000)
            as i32
    };
    let read = |word: &str| {
        let (all, yes) = word.split_once('/').unwrap_or((word, "0"));
        Heat { all: heat(all), yes: heat(yes) }
    };
    let lines = options.profile.lines().filter_map(|line| line.split_once(' '));
    let own = lines.filter(|line| line.0 == plain_name(&function.name));
    let recorded = Vec::from_iter(own.map(|line| Vec::from_iter(line.1.split(' ').map(read))));
    let entry = recorded.first().map_or(0, |heats| heats[0].all);
    let fitting = recorded.into_iter().find(|heats| heats.len() == function.blocks.len());
    fitting.unwrap_or(vec![Heat { all: entry, yes: entry / 2 }; function.blocks.len()])
}

/// Gives every block, and the first way of every branch, a label with an address of its own.
pub fn make_countable(blocks: &mut Vec<Block>) {
    const NOTHING: Inst = Inst::Xchg(Reg::Ax, Arg::Reg(Reg::Ax));
    for id in 0..blocks.len() {
        let block = &mut blocks[id];
        block.insts.insert(0, NOTHING);
        if let End::Branch(cc, yes, no) = block.end {
            let label = format!("{}~yes", block.label).into();
            block.end = End::Branch(cc, label, no);
            let way = Block { label, insts: vec![NOTHING], end: End::Jump(yes), ..*block };
            blocks.push(way);
        }
    }
}

/// Writes a profile from the millionths at the labels of a countable program.
pub fn write(program: &Program, at_labels: &BTreeMap<String, u32>) -> String {
    let line = |function: &Function| {
        let word = |id: usize| {
            let label = function.label(id);
            let all = at_labels.get(label.as_str()).copied().unwrap_or(0);
            let yes = at_labels.get(&format!("{label}~yes")).filter(|&&yes| yes != 0);
            yes.map_or(all.to_string(), |yes| format!("{all}/{yes}"))
        };
        let words = Vec::from_iter((0..function.blocks.len()).map(word));
        (words[0] != "0").then(|| format!("{} {}\n", plain_name(&function.name), words.join(" ")))
    };
    let mut lines =
        Vec::from_iter(program.functions.iter().filter(|it| !it.is_gateway).filter_map(line));
    lines.sort();
    lines.concat()
}
