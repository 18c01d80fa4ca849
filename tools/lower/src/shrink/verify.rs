//! What must hold of the finished blocks after every pass.

use super::flow;
use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;

/// What is called but has no block.
pub fn routines(blocks: &[Block]) -> BTreeSet<Symbol> {
    let index = flow::index_of(blocks);
    blocks.iter().flat_map(Block::callees).filter(|callee| !index.contains_key(callee)).collect()
}

/// Every jump has a target, and finds as many words pushed there as every other does.
pub fn verify(
    blocks: &[Block],
    entries: &BTreeSet<Symbol>,
    routines: &BTreeSet<Symbol>,
) -> Result<()> {
    let index = flow::index_of(blocks);
    ensure!(index.len() == blocks.len(), "two blocks have one label");
    let mut depths: Vec<Option<i32>> = vec![None; blocks.len()];
    let mut pending = Vec::from_iter(entries.iter().map(|&entry| (entry, 0)));
    while let Some((label, mut depth)) = pending.pop() {
        if routines.contains(&label) {
            ensure!(depth == 0, "{label} is jumped to with words pushed");
            continue;
        }
        let id = *index.get(&label).with_context(|| format!("there is no block {label}"))?;
        let block = &blocks[id];
        if let Some(known) = depths[id].replace(depth) {
            ensure!(
                known == depth || block.end == End::Unreachable,
                "the ways to {label} push unequally"
            );
            continue;
        }
        for inst in &block.insts {
            depth +=
                i32::from(matches!(inst, Inst::Push(_))) - i32::from(matches!(inst, Inst::Pop(_)));
            ensure!(depth >= 0, "{label} pops its way back");
        }
        ensure!(depth == 0 || block.end != End::Return, "{label} returns with words pushed");
        pending.extend(block.callees().map(|callee| (callee, 0)));
        pending.extend(block.end.targets().into_iter().map(|target| (target, depth)));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::installs::Installs;
    use crate::x86::Reg;

    #[test]
    fn it_finds_planted_faults() {
        let block = |label: &str, insts: &[Inst], end: End| Block {
            label: label.into(),
            heat: Default::default(),
            installs: Installs::NONE,
            insts: insts.into(),
            end,
        };
        let passes = |second: Block| {
            let blocks = [block("f", &[Inst::Push(Reg::Ax)], End::Jump("g".into())), second];
            verify(&blocks, &["f".into()].into(), &BTreeSet::new()).is_ok()
        };
        assert!(passes(block("g", &[Inst::Pop(Reg::Ax)], End::Return)));
        assert!(!passes(block("h", &[Inst::Pop(Reg::Ax)], End::Return)));
        assert!(!passes(block("g", &[], End::Return)));
        assert!(!passes(block("g", &[], End::Jump("f".into()))));
    }
}
