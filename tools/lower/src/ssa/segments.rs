//! Drops each load of ES with what it holds already.

use super::{Function, Inst, Op, Operand};
use crate::routines::Conventions;
use crate::x86::ES;

#[derive(Clone, Copy, PartialEq)]
enum Held {
    Unvisited,
    Known(Operand),
    Unknown,
}

/// Gives the number that ES holds whenever the function returns, if there is one.
pub fn drop_repeated_loads(function: &mut Function, callees: &Conventions) -> Option<u16> {
    let after = |held: Held, inst: &Inst| match inst.op {
        // What it was read through has just changed.
        Op::SetEs if matches!(inst.operands[0], Operand::Memory(from) if from.segment.is_foreign()) => {
            Held::Unknown
        }
        Op::SetEs => Held::Known(inst.operands[0]),
        Op::Call(callee) if callees[&callee].clobbers & ES != 0 => callees[&callee]
            .leaves_in_es
            .map_or(Held::Unknown, |it| Held::Known(Operand::number(it))),
        _ if matches!(held, Held::Known(Operand::Memory(from)) if inst.may_change(&from, callees)) => {
            Held::Unknown
        }
        _ => held,
    };
    let mut at_entry = vec![Held::Unvisited; function.blocks.len()];
    at_entry[0] = Held::Unknown;
    let mut pending = vec![0];
    while let Some(id) = pending.pop() {
        let held = function.blocks[id].insts.iter().fold(at_entry[id], after);
        for next in function.blocks[id].successors() {
            let agreed = at_entry[next] == Held::Unvisited || at_entry[next] == held;
            let merged = if agreed { held } else { Held::Unknown };
            if std::mem::replace(&mut at_entry[next], merged) != merged {
                pending.push(next);
            }
        }
    }
    let mut at_returns = Vec::new();
    for (block, mut held) in function.blocks.iter_mut().zip(at_entry) {
        block.insts.retain(|inst| {
            let before = held;
            held = after(held, inst);
            at_returns.extend(matches!(inst.op, Op::Return(_)).then_some(held));
            inst.op != Op::SetEs || held != before || held == Held::Unknown
        });
    }
    function.remove_dead_code();
    let Held::Known(first) = *at_returns.first()? else { return None };
    first.as_number().filter(|_| at_returns.iter().all(|&held| held == Held::Known(first)))
}
