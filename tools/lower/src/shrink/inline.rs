//! A call gives way to the callee's code, where nothing else calls that, or where the time is worth
//! a copy. The callee's registers have been chosen apart from its caller's, which the search does
//! better than for one large function.

use crate::Options;
use crate::installs::Installs;
use crate::scalar::Symbol;
use crate::x86::{Block, CALL_CLOCKS, End, Inst, JUMP_CLOCKS};

/// Beyond this, the way back is too long for the jumps that any `ret` nearby would have served.
const LARGEST_WITH_MANY_RETURNS: usize = 100;

/// `functions` are the layer's so far, and `sole` the ones among them that only this caller calls, once.
/// `number` keeps the labels of copies apart. False if none is worth it.
pub fn take_in_a_callee(
    caller: &mut Vec<Block>,
    functions: &mut [Vec<Block>],
    sole: &[usize],
    number: usize,
    options: Options,
) -> bool {
    let mut calls = caller.iter().enumerate().flat_map(|(id, block)| {
        block.insts.iter().enumerate().map(move |(at, inst)| (id, at, inst))
    });
    let found = calls.find_map(|(id, at, inst)| {
        let Inst::Call { callee, .. } = *inst else { return None };
        let index = functions
            .iter()
            .position(|blocks| blocks.first().is_some_and(|entry| entry.label == callee))?;
        let is_worth_it =
            is_worth_it(&caller[id], &functions[index], sole.contains(&index), options);
        is_worth_it.then_some((id, at, index))
    });
    let Some((id, at, index)) = found else { return false };
    let callee = match sole.contains(&index) {
        true => std::mem::take(&mut functions[index]),
        false => {
            copy_for(&caller[id], &mut functions[index], &format!("{}~{number}", caller[0].label))
        }
    };
    take_in(caller, id, at, callee, number);
    true
}

fn is_worth_it(site: &Block, callee: &[Block], is_sole: bool, options: Options) -> bool {
    let returns = |label: &Symbol| {
        callee.iter().any(|block| {
            block.label == *label && block.end == End::Return && block.insts.is_empty()
        })
    };
    let ways_back: usize = callee
        .iter()
        .map(|block| match block.end {
            End::Return => usize::from(!block.insts.is_empty()),
            end => end.targets().into_iter().filter(returns).count(),
        })
        .sum();
    let bytes = |block: &Block| Inst::total_size(&block.insts) + 2;
    let gain = site.heat.all * (CALL_CLOCKS - if ways_back > 1 { JUMP_CLOCKS / 2 } else { 0 });
    if !is_sole {
        let cost = |block: &Block| {
            Installs(block.installs.0 & site.installs.0).cost(bytes(block) as i32, options)
        };
        return gain > 0
            && gain > callee.iter().map(cost).sum::<i32>() - site.installs.cost(5, options);
    }
    let is_short =
        ways_back <= 2 || callee.iter().map(bytes).sum::<usize>() <= LARGEST_WITH_MANY_RETURNS;
    is_short || gain > site.installs.cost(2 * ways_back as i32, options)
}

/// The copy takes its share of the heat along.
fn copy_for(site: &Block, callee: &mut [Block], prefix: &str) -> Vec<Block> {
    let (rename, whole) =
        (|label: Symbol| format!("{label}~in~{prefix}").into(), callee[0].heat.all);
    let mut copy = callee.to_vec();
    for (original, block) in callee.iter_mut().zip(&mut copy) {
        original.heat = block.heat.scaled((whole - site.heat.all).max(0), whole);
        block.heat = block.heat.scaled(site.heat.all, whole);
        block.installs.0 &= site.installs.0;
        block.label = rename(block.label);
        block.end.targets_mut().into_iter().for_each(|target| *target = rename(*target));
    }
    copy
}

fn take_in(caller: &mut Vec<Block>, id: usize, at: usize, mut callee: Vec<Block>, number: usize) {
    let (caller_name, entry, block) = (caller[0].label, callee[0].label, &mut caller[id]);
    let label: Symbol = format!("{caller_name}~after~{number}").into();
    let rest = Block { label, insts: block.insts.split_off(at + 1), ..*block };
    block.insts.pop();
    block.end = End::Jump(entry);
    for block in callee.iter_mut().filter(|block| block.end == End::Return) {
        block.end = End::Jump(label);
    }
    caller.extend(callee);
    caller.push(rest);
}
