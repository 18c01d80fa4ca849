//! Drops each load of ES with what it holds already, and moves loads out of loops.

use super::{BlockId, Function, Inst, Op, Operand};
use crate::routines::Conventions;
use crate::x86::ES;
use std::collections::BTreeSet;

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

/// Loads ES before each loop that only ever loads one thing into it. For use between two runs of
/// [`drop_repeated_loads`]: the first shows that nothing counts on ES at the head of such a loop.
pub fn load_before_loops(function: &mut Function, callees: &Conventions) {
    for head in 1..function.blocks.len() {
        let before = function.reached(0, Some(head));
        let (ways_in, ways_back): (Vec<BlockId>, Vec<BlockId>) =
            function.predecessors(head).into_iter().partition(|from| before.contains(from));
        if let [way_in] = ways_in[..]
            && !ways_back.is_empty()
            && function.blocks[way_in].successors() == [head]
            && let Some(load) = only_load(function, &loop_body(function, head, ways_back), callees)
        {
            let insts = &mut function.blocks[way_in].insts;
            insts.insert(insts.len() - 1, load);
        }
    }
}

fn loop_body(function: &Function, head: BlockId, mut pending: Vec<BlockId>) -> BTreeSet<BlockId> {
    let mut body = BTreeSet::from([head]);
    while let Some(id) = pending.pop() {
        if body.insert(id) {
            pending.extend(function.predecessors(id));
        }
    }
    body
}

fn only_load(function: &Function, body: &BTreeSet<BlockId>, callees: &Conventions) -> Option<Inst> {
    let blocks = || body.iter().map(|&id| &function.blocks[id]);
    let insts = || blocks().flat_map(|block| &block.insts);
    let load = insts().find(|inst| inst.op == Op::SetEs)?;
    let is_steady = match load.operands[0] {
        Operand::Memory(from) => {
            from.is_variable() && !insts().any(|inst| inst.may_change(&from, callees))
        }
        Operand::Value(value) => {
            !blocks().any(|block| block.parameters.contains(&value))
                && !insts().any(|inst| inst.results.contains(&value))
        }
        _ => true,
    };
    let agrees = |inst: &Inst| match inst.op {
        Op::SetEs => inst.operands == load.operands,
        Op::Call(callee) => callees[&callee].clobbers & ES == 0,
        _ => true,
    };
    (is_steady && insts().all(agrees)).then(|| load.clone())
}
