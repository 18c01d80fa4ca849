//! Passes over finished 8086 code that make it shorter.

mod compares;
mod flow;
pub mod inline;
mod jumps;
mod known;
mod layout;
mod live;
mod outline;
mod peephole;
mod tails;
mod verify;

pub use peephole::{merge_pairs, polish, use_dead_registers};

use crate::Options;
use crate::scalar::Symbol;
use crate::stages::Stages;
use crate::x86::{Block, End, Line};
use anyhow::{Context, Result};
use std::collections::BTreeSet;

/// Gives each section's code. From here on code is shared across functions.
pub fn shrink(
    mut blocks: Vec<Block>,
    entries: &BTreeSet<Symbol>,
    options: Options,
    stages: &mut Stages,
) -> Result<Vec<(Symbol, Vec<Line>)>> {
    let routines = verify::routines(&blocks);
    let mut pass = |stage: &str, change: &dyn Fn(&mut Vec<Block>)| {
        change(&mut blocks);
        stages.note_blocks(stage, &blocks);
        verify::verify(&blocks, entries, &routines)
            .with_context(|| format!("after the stage `{stage}`"))
    };
    pass("polish", &|_| ())?;
    if options.effort > 0 && !options.is_countable {
        pass("tails", &|blocks| {
            flow::jump_instead_of_calling(blocks);
            flow::simplify(blocks, entries);
            tails::merge(blocks, options);
        })?;
        pass("outline", &|blocks| {
            outline::outline(blocks, options);
            flow::jump_instead_of_calling(blocks);
            tails::merge(blocks, options);
            flow::simplify(blocks, entries);
        })?;
    }
    let is_bare_return = |block: &&Block| block.insts.is_empty() && block.end == End::Return;
    let returns: BTreeSet<Symbol> =
        blocks.iter().filter(is_bare_return).map(|block| block.label).collect();
    let called: BTreeSet<Symbol> = blocks.iter().flat_map(Block::callees).collect();
    let is_needed = |label: &Symbol| {
        !returns.contains(label) || entries.contains(label) || called.contains(label)
    };
    blocks.retain(|block| is_needed(&block.label));
    let sections: BTreeSet<Symbol> = blocks.iter().map(|block| block.section).collect();
    let arrange = |section: Symbol| {
        let blocks: Vec<&Block> = blocks.iter().filter(|block| block.section == section).collect();
        (section, layout::arrange(&blocks, |label| returns.contains(&label), options))
    };
    Ok(sections.into_iter().map(arrange).collect())
}
