//! Rewrites idioms into what the 8086 does in one step: byte halves, `mul` of bytes, `test`.

use super::halves::halves;
use super::{Comparison, Condition, Function, Inst, Op, Operand, Value};
use crate::scalar::{Alu, Cc, Shift, Width};

const NOT_EQUAL: Comparison = Comparison { how: Alu::Cmp, width: Width::Byte, cc: Cc::Ne };

pub fn combine(function: &mut Function) {
    propagate_copies(function);
    split_bytes(function);
    share_divisions(function);
    multiply_by_ten(function);
    loop {
        propagate_copies(function);
        function.remove_dead_code();
        let facts = Facts {
            definitions: function.definitions(),
            uses: function.use_counts(),
            widths: function.widths.clone(),
        };
        let mut changed = false;
        for inst in function.insts_mut() {
            if let Some((op, operands)) = facts.simpler(inst) {
                (inst.op, inst.operands, changed) = (op, operands, true);
            }
            changed |= facts.improve_condition(inst);
        }
        if !changed {
            return;
        }
    }
}

/// A word shifted by eight, or masked to a byte, is one of its bytes beside a zero.
fn split_bytes(function: &mut Function) {
    for id in 0..function.blocks.len() {
        for mut inst in std::mem::take(&mut function.blocks[id].insts) {
            let taken_and_put = match (&inst.op, inst.operands.get(1).and_then(|by| by.as_number()))
            {
                (Op::Shift(Shift::Shl), Some(8)) => Some((Op::LowByte, 1)),
                (Op::Shift(Shift::Shr), Some(8)) => Some((Op::HighByte, 0)),
                (Op::Alu(Alu::And), Some(0x00FF)) => Some((Op::LowByte, 0)),
                (Op::Alu(Alu::And), Some(0xFF00)) => Some((Op::HighByte, 1)),
                _ => None,
            };
            if let Some((op, half)) = taken_and_put
                && function.widths[inst.results[0]] == Width::Word
            {
                let byte = function.new_value(Width::Byte);
                function.blocks[id].insts.push(Inst {
                    results: vec![byte],
                    op,
                    operands: vec![inst.operands[0]],
                });
                (inst.op, inst.operands) = (Op::Join, vec![Operand::number(0); 2]);
                inst.operands[half] = Operand::Value(byte);
            }
            function.blocks[id].insts.push(inst);
        }
    }
}

/// Reading a number takes a fifth of the time that it would with `mul`.
fn multiply_by_ten(function: &mut Function) {
    for id in 0..function.blocks.len() {
        for mut inst in std::mem::take(&mut function.blocks[id].insts) {
            if inst.op == Op::Multiply(Width::Byte)
                && inst.operands[1] == Operand::number(10)
                && function.widths[inst.results[0]] == Width::Byte
            {
                let [four, five] = [(); 2].map(|()| function.new_value(Width::Byte));
                let (once, shift) = (inst.operands[0], Op::Shift(Shift::Shl));
                function.blocks[id].insts.extend([
                    Inst {
                        results: vec![four],
                        op: shift.clone(),
                        operands: vec![once, Operand::number(2)],
                    },
                    Inst {
                        results: vec![five],
                        op: Op::Alu(Alu::Add),
                        operands: vec![Operand::Value(four), once],
                    },
                ]);
                (inst.op, inst.operands) = (shift, vec![Operand::Value(five), Operand::number(1)]);
            }
            function.blocks[id].insts.push(inst);
        }
    }
}

/// One `div` gives the quotient and the remainder, which LLVM asks for separately.
fn share_divisions(function: &mut Function) {
    for insts in function.blocks.iter_mut().map(|block| &mut block.insts) {
        for at in (0..insts.len()).rev() {
            let is_same =
                |inst: &&Inst| inst.op == Op::Divide && inst.operands == insts[at].operands;
            if let Some(first) = insts[..at].iter().find(is_same)
                && insts[at].op == Op::Divide
            {
                let pairs = insts[at].results.iter().zip(&first.results);
                let copies: Vec<Inst> =
                    pairs.map(|(&to, &from)| Inst::copy(to, Operand::Value(from))).collect();
                insts.splice(at..=at, copies);
            }
        }
    }
}

pub fn propagate_copies(function: &mut Function) {
    let definitions = function.definitions();
    let source = |value: Value| {
        let copy = definitions[value]
            .as_ref()
            .filter(|inst| inst.op == Op::Copy && inst.loaded().is_none());
        copy.map(|inst| inst.operands[0])
    };
    for operand in function.insts_mut().flat_map(|inst| &mut inst.operands) {
        while let Some(source) = operand.value().and_then(source) {
            match (&mut *operand, source) {
                (Operand::Memory(address), Operand::Value(base)) => address.base = Some(base),
                (Operand::Memory(address), Operand::Constant(at)) => {
                    (address.base, address.at) = (None, at.plus(address.at.offset));
                }
                (Operand::Memory(_), _) => break,
                _ => *operand = source,
            }
        }
    }
}

/// The result, if numbers among the operands leave nothing to compute.
fn folded(op: &Op, width: Width, left: Operand, right: Operand) -> Option<Operand> {
    let number = |value: u16| Some(Operand::number(value & width.all_ones()));
    match (op, left.as_number(), right.as_number()) {
        (Op::Alu(Alu::Add | Alu::Sub | Alu::Or | Alu::Xor) | Op::Shift(_), _, Some(0)) => {
            Some(left)
        }
        (Op::Alu(Alu::Add | Alu::Or | Alu::Xor), Some(0), _) => Some(right),
        (Op::Alu(Alu::And) | Op::Shift(_), Some(0), _) | (Op::Alu(Alu::And), _, Some(0)) => {
            number(0)
        }
        (Op::Alu(Alu::And), _, Some(mask)) if mask == width.all_ones() => Some(left),
        (Op::Alu(Alu::Sub), Some(a), Some(b)) => number(a.wrapping_sub(b)),
        (Op::Alu(Alu::And), Some(a), Some(b)) => number(a & b),
        (Op::Alu(Alu::Or), Some(a), Some(b)) => number(a | b),
        (Op::Alu(Alu::Xor), Some(a), Some(b)) => number(a ^ b),
        (Op::Join, Some(low), Some(high)) => number(low | high << 8),
        _ => None,
    }
}

struct Facts {
    definitions: Vec<Option<Inst>>,
    uses: Vec<usize>,
    widths: Vec<Width>,
}

impl Facts {
    fn made_by(&self, operand: Operand) -> Option<(&Op, &[Operand])> {
        let Operand::Value(value) = operand else { return None };
        self.definitions[value].as_ref().map(|inst| (&inst.op, &inst.operands[..]))
    }

    fn halves(&self, word: Operand) -> Option<[Operand; 2]> {
        halves(word, &self.definitions)
    }

    fn as_byte(&self, word: Operand) -> Option<Operand> {
        self.halves(word).filter(|[_, high]| high.as_number() == Some(0)).map(|[low, _]| low)
    }

    fn simpler(&self, inst: &Inst) -> Option<(Op, Vec<Operand>)> {
        let copy = |operand: Operand| Some((Op::Copy, vec![operand]));
        let is_word = self.widths[*inst.results.first()?] == Width::Word;
        match (&inst.op, &inst.operands[..]) {
            (Op::LowByte, &[word]) => copy(self.halves(word)?[0]),
            (Op::HighByte, &[word]) => copy(self.halves(word)?[1]),
            (Op::Alu(Alu::Add), &[Operand::Constant(a), Operand::Constant(b)]) if is_word => {
                copy(Operand::Constant(a.sum(b)?))
            }
            (op, &[left, right])
                if let Some(result) = folded(op, self.widths[inst.results[0]], left, right) =>
            {
                copy(result)
            }
            (Op::Join, &[low, high]) => match (self.made_by(low)?, self.made_by(high)?) {
                ((Op::LowByte, word), (Op::HighByte, same)) if word == same => copy(word[0]),
                _ => None,
            },
            (Op::Alu(Alu::Or), &[left, right]) if is_word => {
                let (left, right) = (self.halves(left)?, self.halves(right)?);
                let merge = |half: usize| match (left[half].as_number(), right[half].as_number()) {
                    (Some(0), _) => Some(right[half]),
                    (_, Some(0)) => Some(left[half]),
                    _ => None,
                };
                Some((Op::Join, vec![merge(0)?, merge(1)?]))
            }
            // A lowest bit is a `bool` as it is.
            (Op::Select(Condition::Is(NOT_EQUAL)), &[bit, ref rest @ ..])
                if !is_word && rest == [0, 1, 0].map(Operand::number) =>
            {
                let (op, masked) = self.made_by(bit)?;
                copy(bit).filter(|_| *op == Op::Alu(Alu::And) && masked[1] == Operand::number(1))
            }
            (Op::Multiply(width), &[left, right]) => match right.as_number() {
                Some(factor) if factor.is_power_of_two() && is_word == (*width == Width::Word) => {
                    Some((
                        Op::Shift(Shift::Shl),
                        vec![left, Operand::number(factor.ilog2() as u16)],
                    ))
                }
                _ if *width == Width::Word => Some((
                    Op::Multiply(Width::Byte),
                    vec![self.as_byte(left)?, self.as_byte(right)?],
                )),
                _ => None,
            },
            _ => None,
        }
    }

    fn improve_condition(&self, inst: &mut Inst) -> bool {
        match &mut inst.op {
            Op::Select(condition) | Op::Branch(condition, ..) => {
                self.improve(condition, &mut inst.operands)
            }
            _ => false,
        }
    }

    fn improve(&self, condition: &mut Condition, operands: &mut [Operand]) -> bool {
        let comparison = match condition {
            Condition::Is(comparison) => comparison,
            Condition::Returned(_) => return false,
            Condition::Both(left, right) | Condition::Either(left, right) => {
                let (first, second) = operands.split_at_mut(left.operand_count());
                return self.improve(left, first) | self.improve(right, second);
            }
        };
        // Where two words have one half in common, only the other needs comparing.
        if comparison.how == Alu::Cmp
            && comparison.width == Width::Word
            && comparison.cc < Cc::L
            && let (Some(left), Some(right)) = (self.halves(operands[0]), self.halves(operands[1]))
            && let Some(same) = (0..2).find(|&half| left[half] == right[half])
        {
            comparison.width = Width::Byte;
            operands[..2].copy_from_slice(&[left[1 - same], right[1 - same]]);
            return true;
        }
        let is_zero_test = comparison.how == Alu::Cmp
            && matches!(comparison.cc, Cc::E | Cc::Ne)
            && operands[1].as_number() == Some(0);
        if is_zero_test
            && let Some((Op::Alu(Alu::And), masked)) = self.made_by(operands[0])
            && operands[0].value().is_some_and(|value| self.uses[value] == 1)
        {
            comparison.how = Alu::Test;
            operands[..2].copy_from_slice(masked);
            return true;
        }
        false
    }
}
