//! Takes each function through the passes, and joins them into one program.

use super::{Function, Gateways, Op, Operand, Stores, Value};
use super::{
    branches, combine, flags, flow, gateways, halves, memory, pointers, segments, steps, translate,
    verify,
};
use crate::addresses::Addresses;
use crate::data::Data;
use crate::llvm;
use crate::refusal::{INDEX_IT, refuse};
use crate::routines::{Convention, Conventions, Place};
use crate::scalar::{Cc, Symbol, Width};
use crate::stages::Stages;
use crate::x86::{ES, Reg};
use anyhow::{Context, Result};
use std::collections::BTreeSet;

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
    gateways: &Gateways,
    stages: &mut Stages,
) -> Result<Program> {
    let mut program =
        Program { functions: vec![], conventions: routines, widths: vec![], owners: vec![] };
    for source in callees_first {
        let function = reshape(source, &program.conventions, addresses, data, gateways, stages)?;
        let its_gateways = BTreeSet::from_iter(
            gateways.get(&source.name).into_iter().flat_map(|all| all.values()),
        );
        let flag = flags::choose(&function, source.exported || !its_gateways.is_empty());
        let id = program.functions.len();
        program.add(function, flag, source.exported).with_context(|| source.place_of(None))?;
        for &name in its_gateways {
            program.add(gateways::make(name, &program.functions[id], &program), flag, false)?;
        }
    }
    Ok(program)
}

fn reshape(
    source: &llvm::Function,
    callees: &Conventions,
    addresses: &Addresses,
    data: &Data,
    gateways: &Gateways,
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
    plain("translate", &|function| gateways::redirect_calls(function, gateways))?;
    plain("combine", &combine::combine)?;
    plain("branches", &branches::expand)?;
    plain("flow", &flow::simplify)?;
    plain("halves", &|function| {
        while halves::split_a_parameter(function) {
            combine::combine(function);
        }
    })?;
    pass("addresses", &|function| {
        pointers::load_before_joins(function, data, callees);
        memory::fold_addresses(function, data)
            .or_else(|object| refuse_pointer(source, addresses, object))
    })?;
    pass("flags and memory", &|function| {
        flags::receive(function, callees);
        flow::simplify(function);
        segments::drop_repeated_loads(function, callees);
        memory::fold_segment_loads(function, callees);
        segments::drop_repeated_loads(function, callees);
        segments::load_before_loops(function, callees);
        segments::drop_repeated_loads(function, callees);
        memory::fold_accesses(function, callees);
        function.drop_unreachable_blocks();
        Ok(())
    })?;
    pass("steps", &|function| {
        steps::chain_sums(function);
        steps::delay_sums(function);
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
    fn add(&mut self, mut function: Function, flag: Option<Cc>, is_entry: bool) -> Result<()> {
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
            flag,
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

    /// By the names of their functions, and then as they come there.
    pub fn sort_by_name(&self, values: &mut [Value]) {
        values.sort_by_key(|&value| (self.functions[self.owners[value]].name, value));
    }

    /// The Rust functions that it calls, once for each call.
    pub fn callees(&self, function: usize) -> impl Iterator<Item = usize> {
        self.functions[function].insts().filter_map(|inst| match inst.op {
            Op::Call(callee) => self.conventions[&callee].function,
            _ => None,
        })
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
