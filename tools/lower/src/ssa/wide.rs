//! Integers of several words, as which LLVM passes small structs and enums. They can be moved,
//! compared, packed and unpacked. A `u32`, such as a shift's count, can be added to.

use super::conditions::compare;
use super::translator::Translator;
use super::{Address, Op, Operand, Value};
use crate::llvm::{Arithmetic, Kind, Type};
use crate::refusal::refuse;
use crate::scalar::{Alu, Cc, Shift, Width};
use anyhow::Result;

const ZERO: Operand = Operand::number(0);

impl Translator<'_> {
    /// False if the instruction needs no special treatment.
    pub fn on_wide_integers(&mut self, results: &[Value], ty: &Type, kind: &Kind) -> Result<bool> {
        let mut words = match *kind {
            Kind::Load { ref address, volatile } if ty.is_wide() => {
                let pieces = self.pieces(self.scalar(address), ty.size()?)?.into_iter();
                Vec::from_iter(pieces.map(|piece| {
                    let source = Operand::Memory(Address { volatile, ..piece });
                    let value = self.compute(piece.width, Op::Copy, vec![source]);
                    self.widen(piece.width, value)
                }))
            }
            Kind::Store { ref value, ref address, volatile } if value.ty.is_wide() => {
                let pieces = self.pieces(self.scalar(address), value.ty.size()?)?.into_iter();
                for (piece, word) in pieces.zip(self.fields(&value.operand, &value.ty)?) {
                    let value = self.narrow(piece.width, word);
                    self.push(
                        &[],
                        Op::Store,
                        vec![Operand::Memory(Address { volatile, ..piece }), value],
                    );
                }
                return Ok(true);
            }
            Kind::Convert { ref from, signed: false, .. } if ty.is_wide() || from.ty.is_wide() => {
                let mut words = self.fields(&from.operand, &from.ty)?;
                words[0] = self.widen(from.ty.widths()?[0], words[0]);
                words[0] = self.narrow(ty.widths()?[0], words[0]);
                words.resize(results.len(), ZERO);
                words
            }
            Kind::Arithmetic(operation, ref left, ref right) if ty.is_wide() => {
                self.on_words(operation, &self.fields(left, ty)?, &self.fields(right, ty)?)?
            }
            _ => return Ok(false),
        };
        if let (&Type::Int(bits @ (1 | 17..)), Some(last)) = (ty, words.last_mut())
            && bits % 16 != 0
        {
            let mask = Operand::number((1 << (bits % 16)) - 1);
            *last = self.alu(Alu::And, ty.widths()?[0], *last, mask);
        }
        self.copy(results, words);
        Ok(true)
    }

    fn widen(&mut self, from: Width, value: Operand) -> Operand {
        if from == Width::Word {
            value
        } else {
            self.compute(Width::Word, Op::Join, vec![value, ZERO])
        }
    }

    fn narrow(&mut self, to: Width, word: Operand) -> Operand {
        if to == Width::Word { word } else { self.compute(to, Op::LowByte, vec![word]) }
    }

    fn on_words(
        &mut self,
        operation: Arithmetic,
        left: &[Operand],
        right: &[Operand],
    ) -> Result<Vec<Operand>> {
        let indices = 0..left.len();
        Ok(match (operation, right[0].as_number()) {
            (Arithmetic::Alu(alu @ (Alu::And | Alu::Or | Alu::Xor)), _) => {
                indices.map(|index| self.alu(alu, Width::Word, left[index], right[index])).collect()
            }
            (Arithmetic::Alu(alu @ (Alu::Add | Alu::Sub)), _) if left.len() == 2 => {
                let low = self.alu(alu, Width::Word, left[0], right[0]);
                let wraps = compare(
                    Cc::B,
                    Width::Word,
                    if alu == Alu::Add { low } else { left[0] },
                    right[0],
                );
                let carry = self.choose(Width::Word, wraps, [Operand::number(1), ZERO]);
                let high = self.alu(alu, Width::Word, left[1], right[1]);
                vec![low, self.alu(alu, Width::Word, high, carry)]
            }
            (Arithmetic::Shift(shift @ (Shift::Shl | Shift::Shr)), Some(bits)) => {
                let up = if shift == Shift::Shl { -i32::from(bits) } else { bits.into() };
                indices.map(|index| self.word_from_bit(left, 16 * index as i32 + up)).collect()
            }
            _ => refuse!(
                "there is no {operation:?} of more than 16 bits",
                "work on the halves, as `u16`"
            ),
        })
    }

    /// Zeros lie beyond both ends.
    fn word_from_bit(&mut self, words: &[Operand], bit: i32) -> Operand {
        let word = |index: i32| words.get(index as usize).copied().unwrap_or(ZERO);
        let (index, within) = (bit.div_euclid(16), bit.rem_euclid(16) as u16);
        if within == 0 {
            return word(index);
        }
        let low = self.shift(Shift::Shr, Width::Word, word(index), Operand::number(within));
        let high =
            self.shift(Shift::Shl, Width::Word, word(index + 1), Operand::number(16 - within));
        self.alu(Alu::Or, Width::Word, low, high)
    }
}
