//! Takes each function through the passes, and joins them into one program.

use super::{Function, Op, Operand, Stores, Value};
use super::{branches, combine, flags, flow, halves, memory, segments, translate};
use crate::addresses::Addresses;
use crate::data::Data;
use crate::llvm;
use crate::routines::{Convention, Conventions, Place};
use crate::scalar::Width;
use crate::x86::{ES, Reg};
use anyhow::{Context, Result, ensure};

/// Its values are numbered across all functions.
pub struct Program {
    /// Callees come first.
    pub functions: Vec<Function>,
    pub conventions: Conventions,
    pub widths: Vec<Width>,
    /// The function that each value belongs to.
    pub owners: Vec<usize>,
}

pub fn build(
    callees_first: &[&llvm::Function],
    routines: Conventions,
    data: &mut Data,
) -> Result<Program> {
    let mut program =
        Program { functions: vec![], conventions: routines, widths: vec![], owners: vec![] };
    let addresses = Addresses::new(callees_first);
    for source in callees_first {
        reshape(source, &program.conventions, &addresses, data)
            .and_then(|function| program.add(function, source.exported))
            .with_context(|| format!("in {}", source.name))?;
    }
    Ok(program)
}

fn reshape(
    source: &llvm::Function,
    callees: &Conventions,
    addresses: &Addresses,
    data: &mut Data,
) -> Result<Function> {
    let mut function =
        data.with_locals_of(source, |data| translate::translate(source, callees, addresses, data))?;
    combine::combine(&mut function);
    branches::expand(&mut function);
    flow::simplify(&mut function);
    while halves::split_a_parameter(&mut function) {
        combine::combine(&mut function);
    }
    memory::fold_addresses(&mut function, data)?;
    flags::receive(&mut function, callees);
    flow::simplify(&mut function);
    segments::drop_repeated_loads(&mut function, callees);
    memory::fold_segment_loads(&mut function, callees);
    segments::drop_repeated_loads(&mut function, callees);
    memory::fold_accesses(&mut function, callees);
    Ok(function)
}

impl Program {
    /// An entry point is called from assembly: it returns a number in AL or AX, a `bool` in CF.
    fn add(&mut self, mut function: Function, is_entry: bool) -> Result<()> {
        let fits_an_entry = function.blocks[0].parameters.is_empty() && function.results.len() < 2;
        ensure!(!is_entry || fits_an_entry, "an entry point has parameters or several results");
        let leaves_in_es = segments::drop_repeated_loads(&mut function, &self.conventions);
        renumber(&mut function, self.widths.len());
        self.widths.append(&mut function.widths);
        let results = function.results.iter().map(|&width| {
            if is_entry {
                return Place::Fixed(Reg::accumulator(width));
            }
            self.widths.push(width);
            Place::Chosen(self.widths.len() - 1)
        });
        let results = results.collect();
        let changes_es = function.insts().any(|inst| match inst.op {
            Op::Call(callee) => self.conventions[&callee].clobbers & ES != 0,
            _ => inst.op == Op::SetEs,
        });
        let convention = Convention {
            parameters: function.blocks[0].parameters.iter().copied().map(Place::Chosen).collect(),
            segment_argument: None,
            flag: flags::choose(&function, is_entry),
            results,
            clobbers: if changes_es { ES } else { 0 },
            leaves_in_es,
            stores: Stores::of(&function, &self.conventions),
            function: Some(self.functions.len()),
        };
        self.owners.resize(self.widths.len(), self.functions.len());
        self.conventions.insert(function.name, convention);
        self.functions.push(function);
        Ok(())
    }

    pub fn convention(&self, function: usize) -> &Convention {
        &self.conventions[&self.functions[function].name]
    }
}

fn renumber(function: &mut Function, first: Value) {
    for block in &mut function.blocks {
        block.parameters.iter_mut().for_each(|value| *value += first);
    }
    for inst in function.insts_mut() {
        let used = inst.operands.iter_mut().filter_map(|operand| match operand {
            Operand::Value(value) => Some(value),
            Operand::Memory(address) => address.base.as_mut(),
            _ => None,
        });
        used.chain(&mut inst.results).for_each(|value| *value += first);
    }
}
