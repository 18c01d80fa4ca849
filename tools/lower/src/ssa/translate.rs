//! Translates LLVM instructions one by one. Later passes clean up after it.

use super::conditions::tested_part;
use super::returns::starts_with_bool;
use super::translator::Translator;
use super::{Address, Block, Function, Op, Operand, Value};
use crate::addresses::{self, Addresses};
use crate::llvm::{self, Instruction, Kind, Type, Typed};
use crate::refusal::{USE_PLAIN_INTEGERS, refuse};
use crate::routines::Conventions;
use crate::scalar::{Alu, Constant, Segment, Symbol, Width};
use anyhow::{Context, Result, ensure};

pub fn translate(
    source: &llvm::Function,
    callees: &Conventions,
    addresses: &Addresses,
) -> Result<Function> {
    let blocks = vec![Block::default(); source.blocks.len()];
    let results = source.result.widths()?.split_off(starts_with_bool(&source.result).into());
    let function = Function { blocks, ..Function::new(source.name, results) };
    let (definitions, locals) = Default::default();
    let mut translator =
        Translator { source, callees, addresses, function, definitions, locals, current: 0 };
    translator.name_values()?;
    for (id, block) in source.blocks.iter().enumerate() {
        translator.current = id;
        if translator.only_returns(block).is_some() {
            translator.push(&[], Op::Unreachable, Vec::new());
            continue;
        }
        for instruction in &block.instructions {
            translator
                .instruction(instruction, block.label)
                .with_context(|| source.place_of(Some(instruction)))?;
        }
    }
    Ok(translator.function)
}

impl<'a> Translator<'a> {
    fn name_values(&mut self) -> Result<()> {
        let source = self.source;
        for (index, parameter) in source.parameters.iter().enumerate() {
            let values = self
                .declare(parameter.name, &parameter.ty)
                .with_context(|| source.place_of(None))?;
            self.function.blocks[0].parameters.extend(values);
            if let Some(address) = self.addresses.of_parameter((source.name, index)) {
                self.locals.insert(parameter.name, vec![Operand::Constant(address)]);
            }
        }
        for (id, block) in self.source.blocks.iter().enumerate() {
            for instruction in &block.instructions {
                let Some(name) = instruction.name else { continue };
                self.definitions.insert(name, instruction);
                let values = self
                    .declare(name, &instruction.ty)
                    .with_context(|| source.place_of(Some(instruction)))?;
                match instruction.kind {
                    Kind::Phi(_) => self.function.blocks[id].parameters.extend(values),
                    Kind::Allocate(_) => {
                        let address = Constant::address(addresses::of_local(source, name));
                        self.locals.insert(name, vec![Operand::Constant(address)]);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: Symbol, ty: &Type) -> Result<Vec<Value>> {
        let values: Vec<Value> = ty.widths()?.iter().map(|&w| self.function.new_value(w)).collect();
        self.locals.insert(name, values.iter().copied().map(Operand::Value).collect());
        Ok(values)
    }

    fn instruction(&mut self, instruction: &'a Instruction, label: Symbol) -> Result<()> {
        let Instruction { name, ty, kind, .. } = instruction;
        let named = name.iter().flat_map(|name| &self.locals[name]);
        let results: &[Value] = &named.filter_map(|operand| operand.value()).collect::<Vec<_>>();
        match kind {
            Kind::Phi(_) | Kind::Allocate(_) => {}
            _ if self.on_wide_integers(results, ty, kind)? => {}
            Kind::Arithmetic(operation, left, right) => {
                let result =
                    self.arithmetic(*operation, ty, self.scalar(left), self.scalar(right))?;
                self.copy(results, vec![result]);
            }
            _ if matches!(kind, Kind::Compare(..)) || tested_part(kind).is_some() => {
                let truth = self.condition(&llvm::Operand::Local(name.context("no name")?))?;
                self.select(results, truth, &[Operand::number(1), Operand::number(0)]);
            }
            Kind::Convert { from, signed, lossless } => {
                self.convert(results, from, ty, *signed, *lossless)?;
            }
            Kind::Select(condition, yes, no) => {
                let choices = [self.fields(yes, ty)?, self.fields(no, ty)?].concat();
                self.select(results, self.condition(condition)?, &choices);
            }
            Kind::Load { address, volatile } => {
                let address = self.memory(Segment::Data, self.scalar(address), ty.width()?)?;
                let source = Operand::Memory(Address { volatile: *volatile, ..address });
                self.push(results, Op::Copy, vec![source]);
            }
            Kind::Store { value, address, volatile } => {
                let address =
                    self.memory(Segment::Data, self.scalar(address), value.ty.width()?)?;
                let target = Operand::Memory(Address { volatile: *volatile, ..address });
                self.push(&[], Op::Store, vec![target, self.scalar(&value.operand)]);
            }
            Kind::Offset(base, indices) => self.offset(results, base, indices)?,
            Kind::Call(callee, arguments) => self.call(results, *callee, arguments)?,
            Kind::Extract(from, index) => {
                self.push(results, Op::Copy, vec![self.field(&from.operand, *index)]);
            }
            Kind::Insert(aggregate, field, index) => {
                let mut fields = self.fields(aggregate, ty)?;
                fields[*index] = self.scalar(field);
                self.copy(results, fields);
            }
            _ => self.terminator(kind, label)?,
        }
        Ok(())
    }

    fn convert(
        &mut self,
        results: &[Value],
        from: &Typed,
        to: &Type,
        signed: bool,
        lossless: bool,
    ) -> Result<()> {
        let (source, zero) = (self.scalar(&from.operand), Operand::number(0));
        match (&from.ty, to) {
            _ if from.ty == *to => self.copy(results, self.fields(&from.operand, to)?),
            (Type::Int(1), _) => {
                let one = Operand::number(if signed { to.width()?.all_ones() } else { 1 });
                let truth = self.condition(&from.operand)?;
                if !signed && to.width()? == Width::Byte {
                    self.copy(results, vec![source]);
                } else {
                    self.select(results, truth, &[one, zero]);
                }
            }
            (Type::Int(8), Type::Int(16)) if signed => {
                self.push(results, Op::SignExtend, vec![source])
            }
            (Type::Int(8), Type::Int(16)) if lossless => {
                self.push(results, Op::ExtendSmall, vec![source])
            }
            (Type::Int(8), Type::Int(16)) => self.push(results, Op::Join, vec![source, zero]),
            (Type::Int(16), Type::Int(8)) => self.push(results, Op::LowByte, vec![source]),
            (Type::Int(bits), Type::Int(1)) => {
                let byte = if *bits == 8 {
                    source
                } else {
                    self.compute(Width::Byte, Op::LowByte, vec![source])
                };
                match lossless {
                    true => self.copy(results, vec![byte]),
                    false => self.push(results, Op::Alu(Alu::And), vec![byte, Operand::number(1)]),
                }
            }
            _ => refuse!("the conversion to {to:?} is unknown", USE_PLAIN_INTEGERS),
        }
        Ok(())
    }

    /// Adds the constant part last, where it can fold into an address.
    fn offset(
        &mut self,
        results: &[Value],
        base: &llvm::Operand,
        indices: &[(Typed, u16)],
    ) -> Result<()> {
        // No pointer can hold a step on the way into a local or a constant, so all are taken at once.
        let (mut base, mut indices) = (base, indices.to_vec());
        while let Some(Instruction { kind: Kind::Offset(outer, earlier), .. }) =
            self.definition(base)
            && self.addresses.is_out_of_reach(self.source, base)
        {
            base = outer;
            indices.extend_from_slice(earlier);
        }
        let mut terms = vec![self.scalar(base)];
        for (index, stride) in &indices {
            let term = self.scalar(&index.operand);
            ensure!(term.as_number().is_some() || index.ty == Type::POINTER, "a narrow index");
            terms.push(match term.as_number() {
                Some(number) => Operand::number(number.wrapping_mul(*stride)),
                None => self.compute(
                    Width::Word,
                    Op::Multiply(Width::Word),
                    vec![term, Operand::number(*stride)],
                ),
            });
        }
        terms.sort_by_key(|term| matches!(term, Operand::Constant(_)));
        let add = |sum, term| self.compute(Width::Word, Op::Alu(Alu::Add), vec![sum, term]);
        let sum = terms.into_iter().reduce(add);
        self.copy(results, Vec::from_iter(sum));
        Ok(())
    }
}
