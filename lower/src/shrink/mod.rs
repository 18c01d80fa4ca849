//! Passes over finished 8086 code that make it shorter.

mod flow;
mod known;
mod layout;
mod outline;
mod peephole;
mod tails;

pub use peephole::{polish, use_dead_registers};

use crate::Options;
use crate::scalar::Symbol;
use crate::x86::Block;
use std::collections::BTreeSet;

/// Gives the blocks in their final order. From here on code is shared across functions.
pub fn shrink(mut blocks: Vec<Block>, entries: &BTreeSet<Symbol>, options: Options) -> Vec<Block> {
    if options.effort > 0 {
        flow::jump_instead_of_calling(&mut blocks);
        flow::simplify(&mut blocks, entries);
        tails::merge(&mut blocks);
        outline::outline(&mut blocks);
        flow::jump_instead_of_calling(&mut blocks);
        tails::merge(&mut blocks);
        flow::simplify(&mut blocks, entries);
    }
    let sections: BTreeSet<Symbol> = blocks.iter().map(|block| block.section).collect();
    let arranged = sections.into_iter().flat_map(|section| {
        layout::arrange(
            blocks.iter().filter(|block| block.section == section).cloned().collect(),
            options,
        )
    });
    arranged.collect()
}
