//! A function returns a `bool` in the flags, so that its caller can branch at once.

use super::{Comparison, Condition, Function, Inst, Op, Operand, Value, branches};
use crate::routines::Conventions;
use crate::scalar::{Alu, Cc};
use crate::x86;

impl Inst {
    /// Its code is only moves, wherever its values are.
    fn keeps_flags(&self) -> bool {
        use Op::*;
        matches!(self.op, Copy | LowByte | HighByte | Join | ExtendSmall | Store | SetEs | GetDs)
    }
}

/// Makes the callers' side: a branch on the flags if nothing spoils them first, else a 1 or a 0.
pub fn receive(function: &mut Function, callees: &Conventions) {
    let uses = function.use_counts();
    for insts in function.blocks.iter_mut().map(|block| &mut block.insts) {
        for at in (0..insts.len()).rev() {
            let Op::Call(callee) = insts[at].op else { continue };
            let Some(cc) = callees[&callee].flag.filter(|_| !insts[at].results.is_empty()) else {
                continue;
            };
            let truth = insts[at].results.remove(0);
            let next = insts[at + 1..].iter_mut().find(|inst| !inst.keeps_flags());
            let is_received = match uses[truth] {
                0 => true,
                1 => next.is_some_and(|next| branch_on_flags(next, truth, cc)),
                _ => false,
            };
            if !is_received {
                let op = Op::Select(Condition::Returned(cc));
                let operands = vec![Operand::number(1), Operand::number(0)];
                insts.insert(at + 1, Inst { results: vec![truth], op, operands });
            }
        }
    }
    branches::expand(function);
}

/// False unless `inst` is a branch on `truth`.
fn branch_on_flags(inst: &mut Inst, truth: Value, if_true: Cc) -> bool {
    let Op::Branch(condition, ..) = &mut inst.op else { return false };
    let &mut Condition::Is(Comparison { how: Alu::Cmp, cc: cc @ (Cc::E | Cc::Ne), .. }) = condition
    else {
        return false;
    };
    if inst.operands != [Operand::Value(truth), Operand::number(0)] {
        return false;
    }
    *condition = Condition::Returned(if cc == Cc::Ne { if_true } else { if_true.negated() });
    inst.operands.clear();
    true
}

/// The condition for `true` that the function's own branches most often leave behind anyway.
/// Callers that can't know its code expect the carry flag.
pub fn choose(function: &Function, has_unknowing_callers: bool) -> Option<Cc> {
    let returned = |insts: &[Inst]| match insts.last()?.op {
        Op::Return(truth) => truth,
        _ => None,
    };
    function.blocks.iter().find_map(|block| returned(&block.insts))?;
    let cost = |&if_true: &Cc| {
        let wanted = |truth: bool| if truth { if_true } else { if_true.negated() };
        let set = |truth: bool| x86::Inst::Assert(wanted(truth)).size() as i32;
        let mut bytes: i32 =
            function.blocks.iter().filter_map(|block| returned(&block.insts)).map(set).sum();
        for inst in function.insts() {
            let Op::Branch(Condition::Is(Comparison { cc, .. }) | Condition::Returned(cc), yes, no) =
                inst.op
            else {
                continue;
            };
            let saved = [(cc, yes), (cc.negated(), no)].map(|(holds, target)| {
                let insts = &function.blocks[target].insts;
                let are_kept = insts[..insts.len() - 1].iter().all(Inst::keeps_flags);
                returned(insts).filter(|&truth| are_kept && wanted(truth) == holds).map_or(0, set)
            });
            // If both arms only return, the branch goes too.
            bytes -= saved[0] + saved[1] + if saved.contains(&0) { 0 } else { 3 };
        }
        bytes
    };
    let candidates = [Cc::B, Cc::Ae, Cc::E, Cc::Ne, Cc::A, Cc::Be];
    if has_unknowing_callers { Some(Cc::B) } else { candidates.into_iter().min_by_key(cost) }
}
