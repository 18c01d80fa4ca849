//! Calls: to functions, to copy memory, and to the four that reach other segments.
//!
//! `far_load_8(segment, offset)`, `far_load_16`, `far_store_8(segment, offset, value)` and
//! `far_store_16` become one access, through ES. They must not point at the program's own data.
//! `data_segment()` reads DS.

use super::translator::Translator;
use super::{Address, Op, Operand, Value};
use crate::llvm::{Type, Typed};
use crate::refusal::refuse;
use crate::scalar::{Segment, Symbol, Width};
use anyhow::Result;

/// Of a local or a constant that no pointer can reach.
const MOST_BYTES_ONE_BY_ONE: u16 = 64;

impl Translator<'_> {
    pub fn call(&mut self, results: &[Value], callee: Symbol, arguments: &[Typed]) -> Result<()> {
        let Some(intrinsic) = callee.strip_prefix("llvm.") else {
            return match callee.as_str() {
                "far_load_8" | "far_store_8" => self.far_access(results, Width::Byte, arguments),
                "far_load_16" | "far_store_16" => self.far_access(results, Width::Word, arguments),
                "data_segment" => {
                    results.iter().for_each(|&result| self.push(&[result], Op::GetDs, Vec::new()));
                    Ok(())
                }
                _ => self.ordinary_call(results, callee, arguments),
            };
        };
        let is_type = |word: &str| word.ends_with(|last: char| last.is_ascii_digit());
        match Vec::from_iter(intrinsic.split('.').take_while(|word| !is_type(word)))
            .join(".")
            .as_str()
        {
            "donothing" => Ok(()),
            // It only picks between two ways to the same result.
            "is.constant" => {
                self.copy(results, vec![Operand::number(0)]);
                Ok(())
            }
            name @ ("memcpy" | "memmove" | "memset") => self.block_operation(name, &arguments[..3]),
            name => self.intrinsic(results, name, arguments),
        }
    }

    fn ordinary_call(
        &mut self,
        results: &[Value],
        callee: Symbol,
        arguments: &[Typed],
    ) -> Result<()> {
        let name = crate::plain_name(&callee);
        let Some(convention) = self.callees.get(&callee) else {
            refuse!(
                "there is no function or routine `{name}`",
                "give a routine a header, or write out what `core` would do"
            );
        };
        let (mut operands, mut copies_back) = (Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let known = self
                .addresses
                .of_parameter((callee, index))
                .filter(|_| convention.function.is_some());
            let Some(known) = known.map(Operand::Constant) else {
                operands.extend(self.fields(&argument.operand, &argument.ty)?);
                continue;
            };
            operands.push(Operand::Undefined);
            if let Some(referent) = self.addresses.copied((callee, index)) {
                let given = self.scalar(&argument.operand);
                self.copy_memory(known, given, if referent.is_read { referent.bytes } else { 0 })?;
                copies_back.extend(referent.is_written.then_some((given, known, referent.bytes)));
            }
        }
        if let Some(index) = convention.segment_argument {
            let segment = operands.remove(index);
            self.push(&[], Op::SetEs, vec![segment]);
        }
        if operands.len() != convention.parameters.len()
            || results.len() > convention.results.len() + usize::from(convention.flag.is_some())
        {
            refuse!(
                "the call does not match the header of `{name}`",
                "give both the same inputs and outputs"
            );
        }
        self.push(results, Op::Call(callee), operands);
        copies_back.into_iter().try_for_each(|(to, from, bytes)| self.copy_memory(to, from, bytes))
    }

    fn block_operation(&mut self, name: &str, arguments: &[Typed]) -> Result<()> {
        let [to, from, length] = [0, 1, 2].map(|index| self.scalar(&arguments[index].operand));
        let is_out_of_reach =
            |argument: &Typed| self.addresses.is_out_of_reach(self.source, &argument.operand);
        let short = length.as_number().filter(|&bytes| bytes <= MOST_BYTES_ONE_BY_ONE);
        let Some(bytes) = short.filter(|_| arguments.iter().any(is_out_of_reach)) else {
            // The length may come as a wider integer.
            let length = Typed { ty: Type::POINTER, ..arguments[2].clone() };
            return self.ordinary_call(&[], name.into(), &[&arguments[..2], &[length]].concat());
        };
        if name != "memset" {
            return self.copy_memory(to, from, bytes);
        }
        let word = self.compute(Width::Word, Op::Join, vec![from, from]);
        for target in self.pieces(to, bytes)? {
            let value = if target.width == Width::Word { word } else { from };
            self.push(&[], Op::Store, vec![Operand::Memory(target), value]);
        }
        Ok(())
    }

    /// It reads all before it writes any, so the two may overlap.
    fn copy_memory(&mut self, to: Operand, from: Operand, bytes: u16) -> Result<()> {
        let sources = self.pieces(from, bytes)?.into_iter();
        let values = Vec::from_iter(
            sources.map(|at| self.compute(at.width, Op::Copy, vec![Operand::Memory(at)])),
        );
        for (target, value) in self.pieces(to, bytes)?.into_iter().zip(values) {
            self.push(&[], Op::Store, vec![Operand::Memory(target), value]);
        }
        Ok(())
    }

    /// Words, and perhaps a last byte.
    pub fn pieces(&self, pointer: Operand, bytes: u16) -> Result<Vec<Address>> {
        let first = self.memory(Segment::Data, pointer, Width::Word)?;
        let piece = |offset: u16| {
            let width = if offset + 1 == bytes { Width::Byte } else { Width::Word };
            Address { at: first.at.plus(offset), width, ..first }
        };
        Ok((0..bytes).step_by(2).map(piece).collect())
    }

    fn far_access(&mut self, results: &[Value], width: Width, arguments: &[Typed]) -> Result<()> {
        let operands =
            Vec::from_iter(arguments.iter().map(|argument| self.scalar(&argument.operand)));
        self.push(&[], Op::SetEs, vec![operands[0]]);
        let memory = Operand::Memory(self.memory(Segment::Extra, operands[1], width)?);
        match operands.get(2) {
            Some(&value) => self.push(&[], Op::Store, vec![memory, value]),
            None if results.is_empty() => {}
            None => self.push(results, Op::Copy, vec![memory]),
        }
        Ok(())
    }
}
