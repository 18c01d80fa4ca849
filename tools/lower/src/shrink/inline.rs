//! A function that is called from one place is jumped to, and jumps back. Its registers have been
//! chosen apart from its caller's, which the search does better than for one large function.

use crate::scalar::Symbol;
use crate::x86::{Block, End, Inst};

/// Beyond this, the way back is too long for the jumps that any `ret` nearby would have served.
const LARGEST_WITH_MANY_RETURNS: usize = 100;

pub fn is_worth_it(callee: &[Block], caller: &[Block]) -> bool {
    let returns = |label: &Symbol| {
        callee.iter().any(|block| {
            block.label == *label && block.end == End::Return && block.insts.is_empty()
        })
    };
    let ways_back = callee.iter().map(|block| match block.end {
        End::Return => usize::from(!block.insts.is_empty()),
        end => end.targets().into_iter().filter(returns).count(),
    });
    let bytes: usize = callee.iter().map(|block| Inst::total_size(&block.insts) + 2).sum();
    callee[0].section == caller[0].section
        && (ways_back.sum::<usize>() <= 2 || bytes <= LARGEST_WITH_MANY_RETURNS)
}

pub fn take_in(caller: &mut Vec<Block>, mut callee: Vec<Block>) {
    let name = callee[0].label;
    let is_the_call = |inst: &Inst| matches!(inst, Inst::Call { callee, .. } if *callee == name);
    let place = caller
        .iter_mut()
        .find_map(|block| Some((block.insts.iter().position(is_the_call)?, block)));
    let Some((at, block)) = place else { return };
    let label: Symbol = format!("{}~after~{name}", block.label).into();
    let rest = Block { label, insts: block.insts.split_off(at + 1), ..*block };
    block.insts.pop();
    block.end = End::Jump(name);
    for block in callee.iter_mut().filter(|block| block.end == End::Return) {
        block.end = End::Jump(label);
    }
    caller.extend(callee);
    caller.push(rest);
}
