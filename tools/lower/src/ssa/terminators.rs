//! Translates the instructions that leave a block. Phis become the operands of jumps.

use super::conditions::compare;
use super::translator::Translator;
use super::{BlockId, Op, Operand};
use crate::llvm::{Kind, Typed};
use crate::scalar::{Cc, Symbol};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

impl<'a> Translator<'a> {
    pub fn terminator(&mut self, kind: &'a Kind, from: Symbol) -> Result<()> {
        match kind {
            Kind::Jump(to) => self.jump(from, *to)?,
            Kind::Branch(condition, yes, no) => {
                let (condition, operands) = self.condition(condition)?;
                let op = Op::Branch(condition, self.edge(from, *yes)?, self.edge(from, *no)?);
                self.push(&[], op, operands);
            }
            Kind::Switch { value, cases, default } => self.switch(value, cases, from, *default)?,
            Kind::Return(None) => self.push(&[], Op::Return(None), Vec::new()),
            Kind::Return(Some(value)) => self.leave(&value.operand, None)?,
            _ => self.push(&[], Op::Unreachable, Vec::new()),
        }
        Ok(())
    }

    /// A chain of comparisons: on the 8086 that is shorter than a table for all but huge switches.
    fn switch(
        &mut self,
        value: &Typed,
        cases: &[(u16, Symbol)],
        from: Symbol,
        default: Symbol,
    ) -> Result<()> {
        let mut edges = BTreeMap::new();
        let mut tests: Vec<(Cc, u16, Symbol)> =
            cases.iter().map(|&(number, to)| (Cc::E, number, to)).collect();
        // Cases 0, 1, 2... that go the same way need one comparison.
        if let Some(&(_, to)) = cases.iter().find(|case| case.0 == 0) {
            let run = (0..).take_while(|&number| cases.contains(&(number, to))).count() as u16;
            if run > 1 {
                tests.retain(|test| test.1 >= run);
                tests.push((Cc::Be, run - 1, to));
            }
        }
        for (cc, number, to) in tests {
            let edge = edges.get(&to).copied().map_or_else(|| self.edge(from, to), Ok)?;
            edges.insert(to, edge);
            let (left, right) = (self.scalar(&value.operand), Operand::number(number));
            let (condition, operands) = compare(cc, value.ty.width()?, left, right);
            let next = self.function.new_block(Vec::new());
            self.push(&[], Op::Branch(condition, edge, next), operands);
            self.current = next;
        }
        self.jump(from, default)
    }

    fn block_named(&self, label: Symbol) -> Result<BlockId> {
        self.source.blocks.iter().position(|block| block.label == label).context("no such block")
    }

    fn jump(&mut self, from: Symbol, to: Symbol) -> Result<()> {
        let id = self.block_named(to)?;
        let block = &self.source.blocks[id];
        if let Some(value) = self.only_returns(block) {
            return self.leave(value, Some((block, from)));
        }
        let mut operands = Vec::new();
        for instruction in &block.instructions {
            if let Kind::Phi(sources) = &instruction.kind {
                let source = sources.iter().find(|source| source.1 == from);
                let (source, _) = source.context("a phi lacks an edge")?;
                operands.extend(self.fields(source, &instruction.ty)?);
            }
        }
        self.push(&[], Op::Jump(id), operands);
        Ok(())
    }

    /// A block for a branch to go to, since a branch can't pass parameters itself.
    fn edge(&mut self, from: Symbol, to: Symbol) -> Result<BlockId> {
        let id = self.block_named(to)?;
        if self.function.blocks[id].parameters.is_empty()
            && self.only_returns(&self.source.blocks[id]).is_none()
        {
            return Ok(id);
        }
        let (edge, branching) = (self.function.new_block(Vec::new()), self.current);
        self.current = edge;
        self.jump(from, to)?;
        self.current = branching;
        Ok(edge)
    }
}
