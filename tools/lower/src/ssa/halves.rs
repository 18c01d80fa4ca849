//! LLVM packs pairs of bytes into words. Where such words meet, their bytes go separately.

use super::{BlockId, Function, Inst, Op, Operand};
use crate::scalar::{Alu, Width};

/// A word's low and high bytes, if they are at hand.
pub fn halves(word: Operand, definitions: &[Option<Inst>]) -> Option<[Operand; 2]> {
    let Operand::Value(value) = word else {
        return word.as_number().map(|number| [number & 0xFF, number >> 8].map(Operand::number));
    };
    let definition = definitions[value].as_ref()?;
    match (&definition.op, &definition.operands[..]) {
        (Op::Join, &[low, high]) => Some([low, high]),
        (Op::ExtendSmall, &[low]) => Some([low, Operand::number(0)]),
        _ => None,
    }
}

/// False if there was none to split.
pub fn split_a_parameter(function: &mut Function) -> bool {
    (1..function.blocks.len()).any(|id| {
        (0..function.blocks[id].parameters.len()).any(|at| split(function, id, at).is_some())
    })
}

fn split(function: &mut Function, id: BlockId, at: usize) -> Option<()> {
    let (word, definitions) = (function.blocks[id].parameters[at], function.definitions());

    let wants_bytes = |inst: &Inst| {
        matches!(inst.op, Op::LowByte | Op::HighByte | Op::Alu(Alu::Or))
            && inst.operands.contains(&Operand::Value(word))
    };
    (function.widths[word] == Width::Word && function.insts().any(wants_bytes)).then_some(())?;
    let jumps = function.insts().filter(|inst| inst.op == Op::Jump(id));
    let given: Vec<[Operand; 2]> =
        jumps.map(|jump| halves(jump.operands[at], &definitions)).collect::<Option<_>>()?;
    let mut bytes = *given.first()?;
    let differing: Vec<usize> =
        (0..2).filter(|&half| given.iter().any(|pair| pair[half] != bytes[half])).collect();
    function.blocks[id].parameters.remove(at);
    for &half in &differing {
        let byte = function.new_value(Width::Byte);
        function.blocks[id].parameters.push(byte);
        bytes[half] = Operand::Value(byte);
    }
    for (jump, pair) in function.insts_mut().filter(|inst| inst.op == Op::Jump(id)).zip(given) {
        jump.operands.remove(at);
        jump.operands.extend(differing.iter().map(|&half| pair[half]));
    }
    let join = Inst { results: vec![word], op: Op::Join, operands: bytes.into() };
    function.blocks[id].insts.insert(0, join);
    Some(())
}
