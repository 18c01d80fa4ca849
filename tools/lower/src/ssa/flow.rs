//! Shortens the ways between blocks: a branch whose outcome is known is not taken.

use super::{Block, BlockId, Comparison, Condition, Function, Inst, Op, Operand};
use crate::scalar::{Alu, Cc};
use std::collections::BTreeSet;

pub fn simplify(function: &mut Function) {
    let rules = [join_successor, skip_successor, settle_branch, repeat_earlier_branch, share_twin];
    loop {
        clear_unreachable(function);
        let mut ids = 0..function.blocks.len();
        let applies = |id: BlockId| rules.iter().any(|rule| rule(function, id).is_some());
        if !ids.any(applies) {
            return;
        }
    }
}

fn clear_unreachable(function: &mut Function) {
    let reached = function.reached(0, None);
    for (_, block) in function.blocks.iter_mut().enumerate().filter(|(id, _)| !reached.contains(id))
    {
        *block = Block { parameters: vec![], insts: vec![Inst::effect(Op::Unreachable, vec![])] };
    }
    function.remove_dead_code();
}

impl Function {
    pub(super) fn reached(&self, start: BlockId, avoided: Option<BlockId>) -> BTreeSet<BlockId> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(id) = pending.pop() {
            if Some(id) != avoided && reached.insert(id) {
                pending.extend(self.blocks[id].successors());
            }
        }
        reached
    }

    /// Whether every way to `later` passes `earlier`.
    pub(super) fn dominates(&self, earlier: BlockId, later: BlockId) -> bool {
        !self.reached(0, Some(earlier)).contains(&later)
    }

    fn exit(&self, id: BlockId) -> &Inst {
        self.blocks[id].insts.last().expect("every block has an exit")
    }

    fn replace_exit(&mut self, id: BlockId, insts: impl IntoIterator<Item = Inst>) -> Option<()> {
        self.blocks[id].insts.pop();
        self.blocks[id].insts.extend(insts);
        Some(())
    }

    fn jump_from(&self, id: BlockId) -> Option<(BlockId, Vec<Operand>)> {
        let Inst { op: Op::Jump(target), operands, .. } = self.exit(id) else { return None };
        (*target != id).then(|| (*target, operands.clone()))
    }
}

fn jump(target: BlockId) -> Inst {
    Inst::effect(Op::Jump(target), Vec::new())
}

/// Takes in a block that nothing else leads to.
fn join_successor(function: &mut Function, id: BlockId) -> Option<()> {
    let (next, arguments) = function.jump_from(id)?;
    (function.predecessors(next) == [id]).then_some(())?;
    let Block { parameters, insts } = function.blocks[next].clone();
    let copies = parameters.into_iter().zip(arguments).map(|(to, from)| Inst::copy(to, from));
    function.replace_exit(id, copies.chain(insts))?;
    clear_unreachable(function);
    super::combine::propagate_copies(function);
    Some(())
}

/// Jumps past a block that only makes a test whose outcome is known, or only passes a value on.
fn skip_successor(function: &mut Function, id: BlockId) -> Option<()> {
    let (next, arguments) = function.jump_from(id)?;
    let Block { parameters, insts } = &function.blocks[next];
    let [exit] = &insts[..] else { return None };
    let given = |operand: &Operand| {
        let at = parameters.iter().position(|&parameter| *operand == Operand::Value(parameter));
        at.map_or(*operand, |at| arguments[at])
    };
    let with_given =
        |inst: &Inst| Inst::effect(inst.op.clone(), inst.operands.iter().map(given).collect());
    let exit = with_given(exit);
    let exit = match exit.op {
        Op::Jump(_) if parameters.len() == 1 && exit.operands == arguments => exit,
        _ => jump(settled(&exit).or_else(|| taken_earlier(function, id, &exit))?),
    };
    if let [back @ Inst { op: Op::Return(Some(_)), .. }] =
        &function.blocks[exit.successors()[0]].insts[..]
        && function.blocks[exit.successors()[0]].parameters.is_empty()
    {
        return function.replace_exit(id, [with_given(back)]);
    }
    let beyond = function.reached(exit.successors()[0], Some(next));
    let needs_them = |inst: &Inst| inst.uses().any(|value| parameters.contains(&value));
    let is_needed = beyond.iter().flat_map(|&id| &function.blocks[id].insts).any(needs_them);
    if is_needed || beyond.is_empty() { None } else { function.replace_exit(id, [exit]) }
}

/// Where a branch goes that asks whether two numbers are equal.
fn settled(exit: &Inst) -> Option<BlockId> {
    let Op::Branch(
        Condition::Is(Comparison { how: Alu::Cmp, cc: cc @ (Cc::E | Cc::Ne), .. }),
        yes,
        no,
    ) = exit.op
    else {
        return None;
    };
    let is_equal = exit.operands[0].as_number()? == exit.operands[1].as_number()?;
    Some(if is_equal == (cc == Cc::E) { yes } else { no })
}

fn settle_branch(function: &mut Function, id: BlockId) -> Option<()> {
    function.replace_exit(id, [jump(settled(function.exit(id))?)])
}

fn repeat_earlier_branch(function: &mut Function, id: BlockId) -> Option<()> {
    function.replace_exit(id, [jump(taken_earlier(function, id, function.exit(id))?)])
}

/// Where a branch must go, if every way to block `id` has taken one arm of the same comparison.
fn taken_earlier(function: &Function, id: BlockId, exit: &Inst) -> Option<BlockId> {
    let Op::Branch(Condition::Is(asked), yes, no) = exit.op else { return None };
    exit.operands.iter().all(|operand| !matches!(operand, Operand::Memory(_))).then_some(())?;
    (0..function.blocks.len()).find_map(|earlier| {
        let branch = Some(function.exit(earlier)).filter(|it| it.operands == exit.operands)?;
        let Op::Branch(Condition::Is(known), if_true, if_false) = branch.op else { return None };
        let leads_here = |arm: BlockId| {
            if_true != if_false
                && function.predecessors(arm) == [earlier]
                && function.dominates(arm, id)
        };
        let arms = [(known.cc, if_true), (known.cc.negated(), if_false)];
        let (holds, _) = arms.into_iter().find(|&(_, arm)| leads_here(arm))?;
        let ways = [(holds, yes), (holds.negated(), no)];
        ways.into_iter().find(|&(cc, _)| asked == Comparison { cc, ..known }).map(|way| way.1)
    })
}

/// Of the blocks that only pass the same things to the same place, one is enough.
fn share_twin(function: &mut Function, id: BlockId) -> Option<()> {
    let is_bare = |id: &BlockId| {
        function.blocks[*id].parameters.is_empty() && function.blocks[*id].insts.len() == 1
    };
    let way = function.jump_from(id).filter(|way| is_bare(&id) && !way.1.is_empty())?;
    let twin =
        (1..id).filter(is_bare).find(|&twin| function.jump_from(twin).as_ref() == Some(&way))?;
    function.replace_exit(id, [jump(twin)])
}
