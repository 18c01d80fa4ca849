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
use crate::x86::{Block, End, Line, Section};
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// Gives each section's name and code.
pub fn shrink(
    mut sections: Vec<Section>,
    options: Options,
    stages: &mut Stages,
) -> Result<Vec<(Symbol, Vec<Line>)>> {
    sections.iter_mut().try_for_each(|section| share_code(section, options, stages))?;
    Ok(sections.par_iter().map(|section| (section.name, lay_out(section, options))).collect())
}

/// From here on a block may serve several functions.
fn share_code(section: &mut Section, options: Options, stages: &mut Stages) -> Result<()> {
    let Section { name, entries, blocks } = section;
    let routines = verify::routines(blocks);
    let mut pass = |stage: &str, change: &dyn Fn(&mut Vec<Block>)| {
        change(blocks);
        stages.note_blocks(stage, blocks);
        verify::verify(blocks, entries, &routines)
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
            outline::outline(blocks, *name, options);
            flow::jump_instead_of_calling(blocks);
            tails::merge(blocks, options);
            flow::simplify(blocks, entries);
        })?;
    }
    Ok(())
}

fn lay_out(Section { entries, blocks, .. }: &Section, options: Options) -> Vec<Line> {
    let is_bare_return = |block: &&Block| block.insts.is_empty() && block.end == End::Return;
    let returns: BTreeSet<Symbol> =
        blocks.iter().filter(is_bare_return).map(|block| block.label).collect();
    let called: BTreeSet<Symbol> = blocks.iter().flat_map(Block::callees).collect();
    let is_needed = |label: &Symbol| {
        !returns.contains(label) || entries.contains(label) || called.contains(label)
    };
    let needed = Vec::from_iter(blocks.iter().filter(|block| is_needed(&block.label)));
    layout::arrange(&needed, |label| returns.contains(&label), options)
}
