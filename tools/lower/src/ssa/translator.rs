//! What is known while one function is translated.

use super::{Address, BlockId, Function, Inst, Op, Operand, Value};
use crate::addresses::Addresses;
use crate::llvm::{self, Instruction, Type};
use crate::routines::Conventions;
use crate::scalar::{Constant, Segment, Symbol, Width};
use anyhow::{Result, bail};
use std::collections::BTreeMap;

pub struct Translator<'a> {
    pub source: &'a llvm::Function,
    pub callees: &'a Conventions,
    pub addresses: &'a Addresses,
    pub function: Function,
    pub definitions: BTreeMap<Symbol, &'a Instruction>,
    /// What stands for each of LLVM's locals: one operand for each field.
    pub locals: BTreeMap<Symbol, Vec<Operand>>,
    pub current: BlockId,
}

impl<'a> Translator<'a> {
    pub fn definition(&self, operand: &llvm::Operand) -> Option<&'a Instruction> {
        let llvm::Operand::Local(name) = operand else { return None };
        self.definitions.get(name).copied()
    }

    pub fn field(&self, operand: &llvm::Operand, index: usize) -> Operand {
        match operand {
            llvm::Operand::Local(name) => self.locals[name][index],
            llvm::Operand::Constant(constant) => Operand::Constant(*constant),
            llvm::Operand::Undefined => Operand::Undefined,
            llvm::Operand::Aggregate(fields) => self.scalar(&fields[index]),
        }
    }

    pub fn scalar(&self, operand: &llvm::Operand) -> Operand {
        self.field(operand, 0)
    }

    pub fn fields(&self, operand: &llvm::Operand, ty: &Type) -> Result<Vec<Operand>> {
        Ok((0..ty.widths()?.len()).map(|index| self.field(operand, index)).collect())
    }

    pub fn push(&mut self, results: &[Value], op: Op, operands: Vec<Operand>) {
        let inst = Inst { results: results.to_vec(), op, operands };
        self.function.blocks[self.current].insts.push(inst);
    }

    pub fn compute(&mut self, width: Width, op: Op, operands: Vec<Operand>) -> Operand {
        let value = self.function.new_value(width);
        self.push(&[value], op, operands);
        Operand::Value(value)
    }

    /// The memory that `pointer` points to.
    pub fn memory(&self, segment: Segment, pointer: Operand, width: Width) -> Result<Address> {
        let (base, at) = match pointer {
            Operand::Value(base) => (Some(base), Constant::number(0)),
            Operand::Constant(at) => (None, at),
            _ => bail!("an undefined address"),
        };
        Ok(Address { segment, base, at, width, volatile: false })
    }

    pub fn copy(&mut self, results: &[Value], sources: Vec<Operand>) {
        for (&result, source) in results.iter().zip(sources) {
            self.push(&[result], Op::Copy, vec![source]);
        }
    }
}
