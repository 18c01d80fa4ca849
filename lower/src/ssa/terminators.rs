//! Translates the instructions that leave a block. Phis become the operands of jumps.

use super::conditions::compare;
use super::translate::Translator;
use super::{BlockId, Inst, Op, Operand};
use crate::llvm::{Kind, Typed};
use crate::scalar::{Cc, Symbol};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

impl Translator<'_> {
    pub fn terminator(&mut self, kind: &Kind, from: Symbol) -> Result<()> {
        match kind {
            Kind::Jump(to) => {
                let jump = self.jump(from, *to)?;
                self.push(&[], jump.op, jump.operands);
            }
            Kind::Branch(condition, yes, no) => {
                let (condition, operands) = self.condition(condition)?;
                let op = Op::Branch(condition, self.edge(from, *yes)?, self.edge(from, *no)?);
                self.push(&[], op, operands);
            }
            Kind::Switch { value, cases, default } => self.switch(value, cases, from, *default)?,
            Kind::Return(None) => self.push(&[], Op::Return, Vec::new()),
            Kind::Return(Some(value)) => {
                self.push(&[], Op::Return, self.fields(&value.operand, &value.ty)?);
            }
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
        self.terminator(&Kind::Jump(default), from)
    }

    fn jump(&self, from: Symbol, to: Symbol) -> Result<Inst> {
        let id = self
            .source
            .blocks
            .iter()
            .position(|block| block.label == to)
            .context("no such block")?;
        let mut operands = Vec::new();
        for instruction in &self.source.blocks[id].instructions {
            if let Kind::Phi(sources) = &instruction.kind {
                let (source, _) = sources
                    .iter()
                    .find(|source| source.1 == from)
                    .context("a phi lacks an edge")?;
                operands.extend(self.fields(source, &instruction.ty)?);
            }
        }
        Ok(Inst::effect(Op::Jump(id), operands))
    }

    /// A block for a branch to go to, since a branch can't pass parameters itself.
    fn edge(&mut self, from: Symbol, to: Symbol) -> Result<BlockId> {
        let jump = self.jump(from, to)?;
        Ok(match jump.op {
            Op::Jump(target) if jump.operands.is_empty() => target,
            _ => self.function.new_block(vec![jump]),
        })
    }
}
