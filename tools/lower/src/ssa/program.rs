//! Takes each function through the passes, and joins them into one program.

use super::{Function, Op, Operand, Stores, Value};
use super::{branches, combine, flags, flow, halves, memory, segments, translate, verify};
use crate::addresses::Addresses;
use crate::data::Data;
use crate::llvm;
use crate::refusal::{INDEX_IT, refuse};
use crate::routines::{Convention, Conventions, Place};
use crate::scalar::{Symbol, Width};
use crate::stages::Stages;
use crate::x86::{ES, Reg};
use anyhow::{Context, Result};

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
    addresses: &Addresses,
    data: &Data,
    stages: &mut Stages,
) -> Result<Program> {
    let mut program =
        Program { functions: vec![], conventions: routines, widths: vec![], owners: vec![] };
    for source in callees_first {
        let function = reshape(source, &program.conventions, addresses, data, stages)?;
        program.add(function, source.exported).with_context(|| source.place_of(None))?;
    }
    Ok(program)
}

fn reshape(
    source: &llvm::Function,
    callees: &Conventions,
    addresses: &Addresses,
    data: &Data,
    stages: &mut Stages,
) -> Result<Function> {
    let mut function = translate::translate(source, callees, addresses)?;
    let mut pass = |stage: &str, change: &dyn Fn(&mut Function) -> Result<()>| {
        change(&mut function)?;
        stages.note(stage, source.name, &function);
        verify::verify(&function)
            .with_context(|| format!("the stage `{stage}` has spoilt\n{function}"))
    };
    let mut plain = |stage: &str, change: &dyn Fn(&mut Function)| {
        pass(stage, &|function| {
            change(function);
            Ok(())
        })
    };
    plain("translate", &|_| ())?;
    plain("combine", &combine::combine)?;
    plain("branches", &branches::expand)?;
    plain("flow", &flow::simplify)?;
    plain("halves", &|function| {
        while halves::split_a_parameter(function) {
            combine::combine(function);
        }
    })?;
    pass("addresses", &|function| {
        memory::fold_addresses(function, data)
            .or_else(|object| refuse_pointer(source, addresses, object))
    })?;
    pass("flags and memory", &|function| {
        flags::receive(function, callees);
        flow::simplify(function);
        segments::drop_repeated_loads(function, callees);
        memory::fold_segment_loads(function, callees);
        segments::drop_repeated_loads(function, callees);
        memory::fold_accesses(function, callees);
        function.drop_unreachable_blocks();
        Ok(())
    })?;
    Ok(function)
}

/// It points at the first instruction that does more with the object than to reach into it.
fn refuse_pointer(source: &llvm::Function, addresses: &Addresses, object: Symbol) -> Result<()> {
    let culprit = source.instructions().find(|instruction| {
        let pointers = match &instruction.kind {
            llvm::Kind::Load { .. } | llvm::Kind::Offset(..) => Vec::new(),
            llvm::Kind::Store { value, .. } => vec![&value.operand],
            other => other.pointers(),
        };
        pointers.into_iter().any(|pointer| addresses.object(source, pointer) == Some(object))
    });
    let (place, what) =
        (source.place_of(culprit), if object.contains("~local~") { "local" } else { "constant" });
    refuse!("{place}: no pointer can reach this {what}, which is not in the data segment", INDEX_IT)
}

impl Program {
    /// An entry point is called from assembly: it returns a number in AL or AX, a `bool` in CF.
    fn add(&mut self, mut function: Function, is_entry: bool) -> Result<()> {
        let fits_an_entry = function.blocks[0].parameters.is_empty() && function.results.len() < 2;
        if is_entry && !fits_an_entry {
            refuse!("an entry point has parameters or several results", "pass them in variables");
        }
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
