//! The 8086 has no conditional move: selections and compound conditions become plain branches.

use super::{BlockId, Condition, Function, Inst, Op, Operand};

pub fn expand(function: &mut Function) {
    for block in &mut function.blocks {
        while merge_two_selections(&mut block.insts).is_some() {}
    }
    let mut id = 0;
    while id < function.blocks.len() {
        expand_first_selection(function, id);
        if let Some(Inst { op: Op::Branch(condition, yes, no), operands, .. }) =
            function.blocks[id].insts.pop_if(|last| matches!(last.op, Op::Branch(..)))
        {
            let branch = short_circuit(function, condition, &operands, yes, no);
            function.blocks[id].insts.push(branch);
        }
        id += 1;
    }
}

/// The condition, and what it compares. Flags that a call has left are no condition to move.
fn question(inst: &Inst) -> Option<(&Condition, &[Operand])> {
    match &inst.op {
        Op::Select(Condition::Returned(cc)) if !cc.tests_a_part() => None,
        Op::Select(condition) => Some((condition, &inst.operands[..condition.operand_count()])),
        _ => None,
    }
}

/// Selections on one condition need only one branch. Either is moved to the other.
fn merge_two_selections(insts: &mut Vec<Inst>) -> Option<()> {
    let needs = |user: &Inst, maker: &Inst| user.uses().any(|value| maker.results.contains(&value));
    let mut pairs =
        (0..insts.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let (first, second, place) = pairs.find_map(|(first, second)| {
        (question(&insts[first])? == question(&insts[second])?).then_some(())?;
        let can_rise = insts[first..second].iter().all(|maker| !needs(&insts[second], maker));
        let can_sink = insts[first + 1..=second].iter().all(|user| !needs(user, &insts[first]));
        (can_sink || can_rise).then_some((first, second, if can_sink { second - 1 } else { first }))
    })?;
    let compared = question(&insts[first])?.1.len();
    let (later, mut both) = (insts.remove(second), insts.remove(first));
    let (if_true, if_false) = later.operands[compared..].split_at(later.results.len());
    let middle = compared + both.results.len();
    both.operands.splice(middle..middle, if_true.iter().copied());
    both.operands.extend(if_false);
    both.results.extend(later.results);
    insts.insert(place, both);
    Some(())
}

fn expand_first_selection(function: &mut Function, id: BlockId) {
    let insts = &mut function.blocks[id].insts;
    let Some(at) = insts.iter().position(|inst| matches!(inst.op, Op::Select(_))) else { return };
    let mut rest = insts.split_off(at);
    let Inst { results, op: Op::Select(condition), operands } = rest.remove(0) else { return };
    let (compared, choices) = operands.split_at(condition.operand_count());
    let (if_true, if_false) = choices.split_at(results.len());
    let join = function.new_block(rest);
    function.blocks[join].parameters = results;
    let [yes, no] = [if_true, if_false]
        .map(|choice| function.new_block(vec![Inst::effect(Op::Jump(join), choice.to_vec())]));
    function.blocks[id].insts.push(Inst::effect(Op::Branch(condition, yes, no), compared.to_vec()));
}

/// The branch on the condition's first comparison; the others get blocks of their own.
fn short_circuit(
    function: &mut Function,
    condition: Condition,
    operands: &[Operand],
    yes: BlockId,
    no: BlockId,
) -> Inst {
    let needs_both = matches!(condition, Condition::Both(..));
    match condition {
        Condition::Is(_) | Condition::Returned(_) => {
            Inst::effect(Op::Branch(condition, yes, no), operands.to_vec())
        }
        Condition::Both(left, right) | Condition::Either(left, right) => {
            let (first, second) = operands.split_at(left.operand_count());
            let rest = short_circuit(function, *right, second, yes, no);
            let rest = function.new_block(vec![rest]);
            let (yes, no) = if needs_both { (rest, no) } else { (yes, rest) };
            short_circuit(function, *left, first, yes, no)
        }
    }
}
