//! Turns LLVM's one-bit values back into the comparisons that they stand for.

use super::translator::Translator;
use super::{Comparison, Condition, Op, Operand, Value};
use crate::llvm::{self, Arithmetic, Kind, Type};
use crate::refusal::{USE_PLAIN_INTEGERS, refuse};
use crate::scalar::{Alu, Cc, Width};
use anyhow::Result;

/// A condition with the operands that it compares.
pub type Truth = (Condition, Vec<Operand>);

pub fn compare(cc: Cc, width: Width, left: Operand, right: Operand) -> Truth {
    (Condition::Is(Comparison { how: Alu::Cmp, width, cc }), vec![left, right])
}

/// The last words decide, unless they are equal.
pub fn compare_words(cc: Cc, ty: &Type, left: &[Operand], right: &[Operand]) -> Result<Truth> {
    let (width, last) = (ty.widths()?[0], left.len() - 1);
    let of_last = |cc: Cc| compare(cc, width, left[last], right[last]);
    if last == 0 {
        return Ok(of_last(cc));
    }
    let (strictly, unsigned) = match cc {
        Cc::B | Cc::Be => (Cc::B, cc),
        Cc::A | Cc::Ae => (Cc::A, cc),
        Cc::L | Cc::Le => (Cc::L, if cc == Cc::L { Cc::B } else { Cc::Be }),
        Cc::G | Cc::Ge => (Cc::G, if cc == Cc::G { Cc::A } else { Cc::Ae }),
        _ => (cc, cc),
    };
    let of_rest = compare_words(unsigned, ty, &left[..last], &right[..last])?;
    Ok(match cc {
        Cc::E => both(of_rest, of_last(cc)),
        Cc::Ne => either(of_rest, of_last(cc)),
        _ => either(of_last(strictly), both(of_last(Cc::E), of_rest)),
    })
}

/// `is_part_in(number)` is answered when the program is linked.
pub fn tested_part(kind: &Kind) -> Option<u8> {
    let Kind::Call(callee, arguments) = kind else { return None };
    let llvm::Operand::Constant(part) = arguments.first()?.operand else { return None };
    (*callee == "is_part_in").then_some(part.offset as u8)
}

fn any_bit(width: Width, left: Operand, right: Operand) -> Truth {
    (Condition::Is(Comparison { how: Alu::Test, width, cc: Cc::Ne }), vec![left, right])
}

fn both(left: Truth, right: Truth) -> Truth {
    (Condition::Both(left.0.into(), right.0.into()), [left.1, right.1].concat())
}

fn either(left: Truth, right: Truth) -> Truth {
    (Condition::Either(left.0.into(), right.0.into()), [left.1, right.1].concat())
}

fn not((condition, operands): Truth) -> Truth {
    (condition.negated(), operands)
}

impl Condition {
    fn negated(self) -> Self {
        match self {
            Self::Is(is) => Self::Is(Comparison { cc: is.cc.negated(), ..is }),
            Self::Returned(cc) => Self::Returned(cc.negated()),
            Self::Both(left, right) => Self::Either(left.negated().into(), right.negated().into()),
            Self::Either(left, right) => Self::Both(left.negated().into(), right.negated().into()),
        }
    }

    pub fn operand_count(&self) -> usize {
        match self {
            Self::Is(_) => 2,
            Self::Returned(_) => 0,
            Self::Both(left, right) | Self::Either(left, right) => {
                left.operand_count() + right.operand_count()
            }
        }
    }
}

impl Translator<'_> {
    pub fn condition(&self, bit: &llvm::Operand) -> Result<Truth> {
        let number = |operand: &llvm::Operand| self.scalar(operand).as_number();
        let kind = self.definition(bit).map(|instruction| &instruction.kind);
        if let Some(part) = kind.and_then(tested_part) {
            return Ok((Condition::Returned(Cc::With(part)), Vec::new()));
        }
        Ok(match kind {
            Some(Kind::Compare(cc, left, right)) => {
                if *cc >= Cc::L && left.ty != Type::Int(8) && left.ty.size()? % 2 != 0 {
                    refuse!("a signed comparison has an odd width", USE_PLAIN_INTEGERS);
                }
                let words = [&left.operand, right].map(|operand| self.fields(operand, &left.ty));
                let [ours, theirs] = words;
                compare_words(*cc, &left.ty, &ours?, &theirs?)?
            }
            Some(Kind::Arithmetic(Arithmetic::Alu(Alu::Xor), left, right))
                if number(right) == Some(1) =>
            {
                not(self.condition(left)?)
            }
            Some(Kind::Arithmetic(Arithmetic::Alu(Alu::And), left, right)) => {
                both(self.condition(left)?, self.condition(right)?)
            }
            Some(Kind::Arithmetic(Arithmetic::Alu(Alu::Or), left, right)) => {
                either(self.condition(left)?, self.condition(right)?)
            }
            Some(Kind::Select(left, right, no)) if number(no) == Some(0) => {
                both(self.condition(left)?, self.condition(right)?)
            }
            Some(Kind::Select(left, yes, right)) if number(yes) == Some(1) => {
                either(self.condition(left)?, self.condition(right)?)
            }
            Some(Kind::Convert { from, lossless: false, .. }) if from.ty != Type::BOOL => {
                any_bit(from.ty.widths()?[0], self.scalar(&from.operand), Operand::number(1))
            }
            _ => compare(Cc::Ne, Width::Byte, self.scalar(bit), Operand::number(0)),
        })
    }

    /// `choices` holds the results if true, then the results if false.
    pub fn select(&mut self, results: &[Value], (condition, operands): Truth, choices: &[Operand]) {
        self.push(results, Op::Select(condition), [&operands, choices].concat());
    }
}
