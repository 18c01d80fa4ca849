//! Where each way to a block loads something, LLVM may pass the address instead, and load once. No
//! pointer can reach a constant or a local of the driver, so this takes such loads back.

use super::{Address, BlockId, Function, Inst, Op, Operand};
use crate::data::Data;
use crate::routines::Conventions;
use crate::scalar::{Alu, Segment};

pub fn load_before_joins(function: &mut Function, data: &Data, callees: &Conventions) {
    for id in 1..function.blocks.len() {
        for index in 0..function.blocks[id].parameters.len() {
            if is_given_other_segment(function, id, index, data) {
                load_on_each_way(function, id, index, callees);
            }
        }
    }
}

fn is_given_other_segment(function: &Function, id: BlockId, index: usize, data: &Data) -> bool {
    let is_elsewhere = |operand: &Operand| matches!(*operand, Operand::Constant(at) if data.locate(at).0 != Segment::Data);
    let is_sum_with_one = |operand: Operand| {
        let mut sums = function.insts().filter(|inst| inst.op == Op::Alu(Alu::Add));
        sums.any(|it| {
            operand == Operand::Value(it.results[0]) && it.operands.iter().any(is_elsewhere)
        })
    };
    let jumps = function.insts().filter(|inst| inst.op == Op::Jump(id));
    jumps
        .map(|jump| jump.operands[index])
        .any(|given| is_elsewhere(&given) || is_sum_with_one(given))
}

/// None unless all that is done with the parameter is one load, which may as well come first.
fn load_on_each_way(
    function: &mut Function,
    id: BlockId,
    index: usize,
    callees: &Conventions,
) -> Option<()> {
    let (pointer, insts) = (function.blocks[id].parameters[index], &function.blocks[id].insts);
    let at = insts.iter().position(|inst| inst.uses().any(|used| used == pointer))?;
    let address = insts[at].loaded().filter(|address| !address.volatile)?;
    let is_disturbed = insts[..at].iter().any(|inst| inst.may_change(&address, callees));
    (function.use_counts()[pointer] == 1 && !is_disturbed).then_some(())?;
    let given = |from: BlockId| match function.blocks[from].insts.last()?.operands[index] {
        Operand::Value(base) => Some((from, Address { base: Some(base), ..address })),
        Operand::Constant(to) => {
            Some((from, Address { base: None, at: address.at.sum(to)?, ..address }))
        }
        _ => None,
    };
    let ways: Vec<_> = function.predecessors(id).into_iter().map(given).collect::<Option<_>>()?;
    function.blocks[id].parameters[index] = function.blocks[id].insts.remove(at).results[0];
    for (from, address) in ways {
        let loaded = function.new_value(address.width);
        let insts = &mut function.blocks[from].insts;
        insts.last_mut()?.operands[index] = Operand::Value(loaded);
        insts.insert(insts.len() - 1, Inst::copy(loaded, Operand::Memory(address)));
    }
    Some(())
}
