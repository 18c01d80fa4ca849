//! Integers of several words. They can be moved, packed and unpacked; arithmetic is an error.

use super::translator::Translator;
use super::{Address, Op, Operand, Value};
use crate::llvm::{self, Arithmetic, Kind, Type};
use crate::scalar::{Alu, Segment, Shift, Width};
use anyhow::{Result, bail};

const ZERO: Operand = Operand::number(0);

impl Translator<'_> {
    /// False if the instruction needs no special treatment.
    pub fn on_wide_integers(&mut self, results: &[Value], ty: &Type, kind: &Kind) -> Result<bool> {
        match kind {
            Kind::Load { address, volatile: false } if ty.is_wide() => {
                for (index, result) in results.chunks(1).enumerate() {
                    self.push(result, Op::Copy, vec![self.word_at(address, index)?]);
                }
            }
            Kind::Store { value, address } if value.ty.is_wide() => {
                for (index, word) in self.fields(&value.operand, &value.ty)?.into_iter().enumerate()
                {
                    self.push(&[], Op::Store, vec![self.word_at(address, index)?, word]);
                }
            }
            Kind::Convert { from, signed: false, .. } if ty.is_wide() || from.ty.is_wide() => {
                let mut words = self.fields(&from.operand, &from.ty)?;
                match (&from.ty, ty) {
                    (Type::Int(1 | 8), _) => {
                        words[0] = self.compute(Width::Word, Op::Join, vec![words[0], ZERO])
                    }
                    (_, Type::Int(8)) => {
                        words[0] = self.compute(Width::Byte, Op::LowByte, vec![words[0]])
                    }
                    (_, Type::Int(1)) => bail!("a wide integer is cut to one bit"),
                    _ => {}
                }
                words.resize(results.len(), ZERO);
                self.copy(results, words);
            }
            Kind::Arithmetic(operation, left, right) if ty.is_wide() => {
                self.bitwise(results, *operation, self.fields(left, ty)?, self.fields(right, ty)?)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn word_at(&self, pointer: &llvm::Operand, index: usize) -> Result<Operand> {
        let first = self.memory(Segment::Data, self.scalar(pointer), Width::Word)?;
        Ok(Operand::Memory(Address { at: first.at.plus(2 * index as u16), ..first }))
    }

    fn bitwise(
        &mut self,
        results: &[Value],
        operation: Arithmetic,
        left: Vec<Operand>,
        right: Vec<Operand>,
    ) -> Result<()> {
        let whole_words =
            right[0].as_number().filter(|bits| bits % 16 == 0).map(|bits| usize::from(bits / 16));
        match (operation, whole_words) {
            (Arithmetic::Alu(alu @ (Alu::And | Alu::Or | Alu::Xor)), _) => {
                for (index, result) in results.chunks(1).enumerate() {
                    self.push(result, Op::Alu(alu), vec![left[index], right[index]]);
                }
            }
            (Arithmetic::Shift(Shift::Shl), Some(words)) => {
                self.copy(results, [vec![ZERO; words], left].concat())
            }
            (Arithmetic::Shift(Shift::Shr), Some(words)) => {
                self.copy(results, [&left[words..], &vec![ZERO; words]].concat())
            }
            _ => bail!("arithmetic on more than 16 bits"),
        }
        Ok(())
    }
}
