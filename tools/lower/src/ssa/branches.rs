//! The 8086 has no conditional move: selections and compound conditions become plain branches.

use super::{BlockId, Condition, Function, Inst, Op, Operand};

pub fn expand(function: &mut Function) {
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
