//! What must hold of a function after every pass.

use super::{Condition, Function, Inst, Op, Operand, Value};
use crate::scalar::Width::{self, Byte, Word};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;

pub fn verify(function: &Function) -> Result<()> {
    let mut defined = BTreeSet::new();
    for (id, block) in function.blocks.iter().enumerate() {
        let exits = block.insts.iter().position(is_exit).map(|at| at + 1);
        ensure!(exits == Some(block.insts.len()), "block {id} must end with its only exit");
        for &value in
            block.parameters.iter().chain(block.insts.iter().flat_map(|inst| &inst.results))
        {
            ensure!(defined.insert(value), "v{value} is defined twice");
        }
        for inst in &block.insts {
            check_widths(function, inst).with_context(|| format!("in block {id}: {inst}"))?;
        }
    }
    check_definitions(function)
}

fn is_exit(inst: &Inst) -> bool {
    matches!(inst.op, Op::Jump(_) | Op::Branch(..) | Op::Return(_) | Op::Unreachable)
}

/// Every way to a use must pass the definition.
fn check_definitions(function: &Function) -> Result<()> {
    let mut needed: Vec<BTreeSet<Value>> = vec![BTreeSet::new(); function.blocks.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, block) in function.blocks.iter().enumerate().rev() {
            let mut live = BTreeSet::from_iter(
                block.successors().iter().flat_map(|&next| &needed[next]).copied(),
            );
            for inst in block.insts.iter().rev() {
                inst.results.iter().for_each(|value| _ = live.remove(value));
                live.extend(inst.uses());
            }
            block.parameters.iter().for_each(|value| _ = live.remove(value));
            has_changed |= live != needed[id];
            needed[id] = live;
        }
    }
    ensure!(needed[0].is_empty(), "these values may be used before they are made: {:?}", needed[0]);
    Ok(())
}

fn compared(condition: &Condition) -> Vec<Width> {
    match condition {
        Condition::Is(comparison) => vec![comparison.width; 2],
        Condition::Returned(_) => Vec::new(),
        Condition::Both(left, right) | Condition::Either(left, right) => {
            [compared(left), compared(right)].concat()
        }
    }
}

fn check_widths(function: &Function, inst: &Inst) -> Result<()> {
    let widths =
        |values: &[Value]| Vec::from_iter(values.iter().map(|&value| function.widths[value]));
    let width = |operand: &Operand| match *operand {
        Operand::Value(value) => Some(function.widths[value]),
        Operand::Memory(address) => Some(address.width),
        Operand::Constant(constant) => {
            (constant.symbol.is_some() || constant.offset > 0xFF).then_some(Word)
        }
        Operand::Undefined => None,
    };
    let results = widths(&inst.results);
    let expected = match (&inst.op, &results[..]) {
        (Op::Copy, &[width]) => vec![width],
        (Op::Alu(_) | Op::Saturating(_) | Op::Shift(_), &[width]) => vec![width; 2],
        (Op::Multiply(factors), &[product]) if *factors <= product => vec![*factors; 2],
        (Op::Divide, &[width, same]) if width == same => vec![width; 2],
        (Op::LongMultiply, [Word, Word]) => vec![Word; 2],
        (Op::LowByte | Op::HighByte, [Byte]) | (Op::SetEs, []) => vec![Word],
        (Op::Join, [Word]) => vec![Byte; 2],
        (Op::SignExtend | Op::ExtendSmall, [Word]) => vec![Byte],
        (Op::Store | Op::Update(_), [])
            if let Some(Operand::Memory(address)) = inst.operands.first() =>
        {
            vec![address.width; 2]
        }
        (Op::Select(condition), _) => [compared(condition), results.repeat(2)].concat(),
        (Op::Jump(target), []) => widths(&function.blocks[*target].parameters),
        (Op::Branch(condition, yes, no), []) => {
            let takes_none =
                [yes, no].iter().all(|&&target| function.blocks[target].parameters.is_empty());
            ensure!(takes_none, "a branch can't pass parameters");
            compared(condition)
        }
        (Op::Return(_), []) => function.results.clone(),
        (Op::Unreachable, []) | (Op::GetDs, [Word]) => Vec::new(),
        (Op::Call(_), _) => return Ok(()),
        _ => anyhow::bail!("its results don't suit it"),
    };
    let fits = |(operand, expected): (&Operand, &Width)| {
        width(operand).is_none_or(|width| width == *expected)
    };
    let all_fit =
        expected.len() == inst.operands.len() && inst.operands.iter().zip(&expected).all(fits);
    ensure!(all_fit, "its operands should be {expected:?}");
    let is_pointer = |operand: &Operand| !matches!(operand, Operand::Memory(at) if at.base.is_some_and(|base| function.widths[base] == Byte));
    ensure!(inst.operands.iter().all(is_pointer), "an address is a byte");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::Alu;
    use crate::ssa::Block;

    /// It adds its parameter to itself, and returns that from a second block.
    fn sound() -> Function {
        let sum =
            Inst { results: vec![1], op: Op::Alu(Alu::Add), operands: vec![Operand::Value(0); 2] };
        let blocks = vec![
            Block {
                parameters: vec![0],
                insts: vec![sum, Inst::effect(Op::Jump(1), vec![Operand::Value(1)])],
            },
            Block {
                parameters: vec![2],
                insts: vec![Inst::effect(Op::Return(None), vec![Operand::Value(2)])],
            },
        ];
        Function { widths: vec![Word; 3], blocks, ..Function::new("f".into(), vec![Word]) }
    }

    #[test]
    fn it_finds_planted_faults() {
        verify(&sound()).unwrap();
        type Plant = fn(&mut Function);
        let faults: [(Plant, &str); 5] = [
            (
                |function| function.blocks[0].insts[0].operands[1] = Operand::Value(2),
                "before they are made",
            ),
            (|function| function.blocks[1].parameters[0] = 0, "defined twice"),
            (|function| function.blocks[0].insts[1].operands.clear(), "operands should be"),
            (|function| function.widths[0] = Byte, "operands should be"),
            (|function| function.blocks[0].insts.swap(0, 1), "only exit"),
        ];
        for (plant, complaint) in faults {
            let mut function = sound();
            plant(&mut function);
            assert!(
                format!("{:#}", verify(&function).unwrap_err()).contains(complaint),
                "{complaint}"
            );
        }
    }
}
