//! Translates returns. A first result of `bool` becomes a branch to one return for each answer.
//!
//! LLVM gathers all answers in one block by a phi. Each way into such a block gets its own copy,
//! where the answer is mostly a constant or a comparison.

use super::conditions::compare;
use super::translator::Translator;
use super::{Inst, Op, Operand};
use crate::llvm::{self, Kind, Type};
use crate::scalar::{Cc, Symbol, Width};
use anyhow::Result;

pub fn starts_with_bool(ty: &Type) -> bool {
    match ty {
        Type::Struct(fields) => fields.first() == Some(&Type::BOOL),
        _ => *ty == Type::BOOL,
    }
}

/// A block that does nothing but return, and the one that leads to it.
type Way<'a> = (&'a llvm::Block, Symbol);

impl<'a> Translator<'a> {
    /// What the block returns, if it is to be copied.
    pub fn only_returns(&self, block: &'a llvm::Block) -> Option<&'a llvm::Operand> {
        let (last, rest) = block.instructions.split_last()?;
        let Kind::Return(Some(value)) = &last.kind else { return None };
        let gathers = rest.iter().all(|inst| matches!(inst.kind, Kind::Phi(_) | Kind::Insert(..)));
        let only_compares = rest.iter().all(|inst| matches!(inst.kind, Kind::Compare(..)));
        let is_entry = block.label == self.source.blocks[0].label;
        ((gathers || only_compares) && !is_entry && starts_with_bool(&value.ty))
            .then_some(&value.operand)
    }

    pub fn leave(&mut self, value: &'a llvm::Operand, way: Option<Way<'a>>) -> Result<()> {
        let ty = &self.source.result;
        let origins = (0..ty.widths()?.len()).map(|index| self.origin(value, index, way));
        let mut fields: Vec<Operand> =
            origins.map(|(operand, index)| self.field(operand, index)).collect();
        if !starts_with_bool(ty) {
            self.push(&[], Op::Return(None), fields);
            return Ok(());
        }
        let (truth, (origin, _)) = (fields.remove(0), self.origin(value, 0, way));
        if !matches!(truth, Operand::Value(_)) {
            self.push(&[], Op::Return(Some(truth.as_number() == Some(1))), fields);
            return Ok(());
        }
        let (condition, operands) = match self.definition(origin) {
            Some(definition) if definition.ty == Type::BOOL => self.condition(origin)?,
            _ => compare(Cc::Ne, Width::Byte, truth, Operand::number(0)),
        };
        let [yes, no] = [true, false].map(|answer| {
            self.function.new_block(vec![Inst::effect(Op::Return(Some(answer)), fields.clone())])
        });
        self.push(&[], Op::Branch(condition, yes, no), operands);
        Ok(())
    }

    /// Follows a field back through insertions, and through the phis of the block being copied.
    fn origin(
        &self,
        operand: &'a llvm::Operand,
        index: usize,
        way: Option<Way<'a>>,
    ) -> (&'a llvm::Operand, usize) {
        let Some(definition) = self.definition(operand) else { return (operand, index) };
        match (&definition.kind, way) {
            (Kind::Insert(_, field, at), _) if *at == index => self.origin(field, 0, way),
            (Kind::Insert(aggregate, ..), _) => self.origin(aggregate, index, way),
            (Kind::Phi(sources), Some((block, from)))
                if block.instructions.iter().any(|inst| inst.name == definition.name) =>
            {
                let source = sources.iter().find(|source| source.1 == from);
                source.map_or((operand, index), |source| self.origin(&source.0, index, None))
            }
            _ => (operand, index),
        }
    }
}
