//! Calls: to functions, to LLVM's intrinsics, and to the four that reach other segments.
//!
//! `far_load_8(segment, offset)`, `far_load_16`, `far_store_8(segment, offset, value)` and
//! `far_store_16` become one access, through ES. They must not point at the program's own data.

use super::conditions::compare;
use super::translator::Translator;
use super::{Op, Operand, Value};
use crate::llvm::Typed;
use crate::scalar::{Alu, Cc, Segment, Shift, Symbol, Width};
use anyhow::{Context, Result, bail, ensure};

impl Translator<'_> {
    pub fn call(&mut self, results: &[Value], callee: Symbol, arguments: &[Typed]) -> Result<()> {
        let mut operands = Vec::new();
        for argument in arguments {
            operands.extend(self.fields(&argument.operand, &argument.ty)?);
        }
        match callee.as_str() {
            "llvm.donothing" => Ok(()),
            "far_load_8" | "far_store_8" => self.far_access(results, Width::Byte, &operands),
            "far_load_16" | "far_store_16" => self.far_access(results, Width::Word, &operands),
            name => match name.strip_prefix("llvm.").and_then(|name| name.split_once('.')) {
                Some((name @ ("memcpy" | "memmove" | "memset"), _)) => {
                    self.ordinary_call(&[], name.into(), operands[..3].to_vec())
                }
                Some(_) => self.intrinsic(results, name, arguments[0].ty.width()?, &operands),
                None => self.ordinary_call(results, callee, operands),
            },
        }
    }

    fn ordinary_call(
        &mut self,
        results: &[Value],
        callee: Symbol,
        mut operands: Vec<Operand>,
    ) -> Result<()> {
        let convention =
            self.callees.get(&callee).context("no function or routine has this name")?;
        if let Some(index) = convention.segment_argument {
            let segment = operands.remove(index);
            self.push(&[], Op::SetEs, vec![segment]);
        }
        let fits = operands.len() == convention.parameters.len()
            && results.len() <= convention.results.len() + usize::from(convention.flag.is_some());
        ensure!(fits, "the call does not match the routine's header");
        self.push(results, Op::Call(callee), operands);
        Ok(())
    }

    fn far_access(&mut self, results: &[Value], width: Width, operands: &[Operand]) -> Result<()> {
        self.push(&[], Op::SetEs, vec![operands[0]]);
        let memory = Operand::Memory(self.memory(Segment::Extra, operands[1], width)?);
        match operands.get(2) {
            Some(&value) => self.push(&[], Op::Store, vec![memory, value]),
            None if results.is_empty() => {}
            None => self.push(results, Op::Copy, vec![memory]),
        }
        Ok(())
    }

    fn intrinsic(
        &mut self,
        results: &[Value],
        name: &str,
        width: Width,
        operands: &[Operand],
    ) -> Result<()> {
        let (zero, one) = (Operand::number(0), Operand::number(1));
        let (left, right) = (operands[0], operands.get(1).copied().unwrap_or(zero));
        let is = |cc: Cc| compare(cc, width, left, right);
        let pair = vec![left, right];
        match name.rsplit_once('.').map_or(name, |(name, _type)| name) {
            "llvm.umin" => self.select(results, is(Cc::B), &pair),
            "llvm.umax" => self.select(results, is(Cc::A), &pair),
            "llvm.smin" => self.select(results, is(Cc::L), &pair),
            "llvm.smax" => self.select(results, is(Cc::G), &pair),
            "llvm.abs" => {
                let negated = self.compute(width, Op::Alu(Alu::Sub), vec![zero, left]);
                self.select(results, compare(Cc::L, width, left, zero), &[negated, left]);
            }
            "llvm.usub.sat" => self.push(results, Op::Saturating(Alu::Sub), pair),
            "llvm.uadd.sat" => self.push(results, Op::Saturating(Alu::Add), pair),
            "llvm.uadd.with.overflow" => {
                self.push(&results[..1], Op::Alu(Alu::Add), pair);
                let carry = compare(Cc::B, width, Operand::Value(results[0]), right);
                self.select(&results[1..], carry, &[one, zero]);
            }
            "llvm.bswap" => {
                let low = self.compute(Width::Byte, Op::LowByte, vec![left]);
                let high = self.compute(Width::Byte, Op::HighByte, vec![left]);
                self.push(results, Op::Join, vec![high, low]);
            }
            "llvm.fshl" => {
                let bits = 8 * width.bytes();
                let count = operands[2].as_number().context("a funnel shift by a variable")? % bits;
                let by = Operand::number;
                if left == right {
                    self.push(results, Op::Shift(Shift::Rol), vec![left, by(count)]);
                } else {
                    let high = self.compute(width, Op::Shift(Shift::Shl), vec![left, by(count)]);
                    let low =
                        self.compute(width, Op::Shift(Shift::Shr), vec![right, by(bits - count)]);
                    self.push(results, Op::Alu(Alu::Or), vec![high, low]);
                }
            }
            _ => bail!("an unknown intrinsic"),
        }
        Ok(())
    }
}
