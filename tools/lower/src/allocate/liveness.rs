//! Which values are live where, and so which may not share a place.

use crate::layers::Layers;
use crate::routines::Place;
use crate::ssa::{Address, Function, Inst, Op, Operand, Program, Value};
use std::collections::BTreeSet;
use std::ops::Range;

pub struct Step<'a> {
    pub function: usize,
    pub block: usize,
    pub inst: &'a Inst,
    /// Live before it and after it.
    pub through: Vec<Value>,
    /// Its results, or the parameters of the block that it jumps to.
    pub defines: &'a [Value],
    pub alone_in_block: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub value: Value,
    /// One is this half of the other, and so may lie there.
    pub nest: Option<usize>,
}

pub struct Liveness<'a> {
    pub steps: Vec<Step<'a>>,
    /// Each function's steps.
    pub spans: Vec<Range<usize>>,
    /// The steps that call each function.
    pub calls_of: Vec<Vec<usize>>,
    pub is_used: Vec<bool>,
    pub conflicts: Vec<Vec<Conflict>>,
    /// Values whose sharing a place saves a move.
    pub partners: Vec<Vec<Value>>,
    /// The steps whose code depends on where each value is.
    pub steps_of: Vec<Vec<usize>>,
    pub homes: Vec<Option<Address>>,
}

fn chosen(places: &[Place]) -> Vec<Value> {
    places.iter().filter_map(|place| place.value()).collect()
}

impl<'a> Liveness<'a> {
    pub fn new(program: &'a Program) -> Self {
        let count = program.widths.len();
        let mut liveness = Self {
            steps: Vec::new(),
            spans: Vec::new(),
            calls_of: vec![Vec::new(); program.functions.len()],
            is_used: vec![false; count],
            conflicts: vec![Vec::new(); count],
            partners: vec![Vec::new(); count],
            steps_of: vec![Vec::new(); count],
            homes: vec![None; count],
        };
        for (id, function) in program.functions.iter().enumerate() {
            let results = chosen(&program.convention(id).results);
            results.iter().for_each(|&result| liveness.is_used[result] = true);
            liveness.define(&results, &[], [None; 2]);
            liveness.define(&function.blocks[0].parameters, &[], [None; 2]);
            let start = liveness.steps.len();
            steps(id, function).into_iter().for_each(|step| liveness.record(step, program));
            liveness.spans.push(start..liveness.steps.len());
        }
        for conflicts in &mut liveness.conflicts {
            conflicts.sort();
            conflicts.dedup();
        }
        for step in &liveness.steps {
            for &value in &step.through {
                liveness.homes[value].take_if(|at| step.inst.may_change(at, &program.conventions));
            }
        }
        liveness
    }

    /// Leaves each value only its own layer's steps, and the partners that are placed by then, in an
    /// order that no other layer changes.
    pub fn hide_later_layers(&mut self, program: &Program, layers: &Layers, placed_by: &[usize]) {
        for (value, &layer) in placed_by.iter().enumerate() {
            self.steps_of[value].retain(|&step| layers.of[self.steps[step].function] == layer);
            self.partners[value].retain(|&partner| placed_by[partner] <= layer);
            program.sort_by_name(&mut self.partners[value]);
        }
    }

    fn record(&mut self, step: Step<'a>, program: &Program) {
        let (inst, index) = (step.inst, self.steps.len());
        let operand = |index: usize| inst.operands[index].value();
        let halves = match inst.op {
            Op::LowByte | Op::ExtendSmall | Op::SignExtend => [operand(0), None],
            Op::HighByte => [None, operand(0)],
            Op::Join => [operand(0), operand(1)],
            _ => [None; 2],
        };
        self.define(step.defines, &step.through, halves);
        inst.uses().for_each(|value| self.is_used[value] = true);
        if inst.loaded().is_some_and(|address| address.volatile) {
            self.is_used[inst.results[0]] = true;
        }

        // Where its operands go, and where its results come from.
        let (targets, sources) = match inst.op {
            Op::Call(callee) => {
                let convention = &program.conventions[&callee];
                convention.function.inspect(|&callee| self.calls_of[callee].push(index));
                (chosen(&convention.parameters), chosen(&convention.results))
            }
            Op::Return(_) => (chosen(&program.convention(step.function).results), Vec::new()),
            Op::Jump(_) => (step.defines.to_vec(), Vec::new()),
            _ => (step.defines.repeat(inst.operands.len()), Vec::new()),
        };
        let passed = inst.operands.iter().zip(&targets).filter_map(|pair| match pair {
            (Operand::Value(value), target) => Some((value, target)),
            _ => None,
        });
        for (&one, &other) in passed.chain(sources.iter().zip(step.defines)) {
            self.partners[one].push(other);
            self.partners[other].push(one);
        }
        for value in inst.uses().chain([step.defines, &step.through, &targets, &sources].concat()) {
            if self.steps_of[value].last() != Some(&index) {
                self.steps_of[value].push(index);
            }
        }
        if let Some(address) = inst.loaded().filter(Address::is_variable) {
            self.homes[inst.results[0]] = Some(address);
        }
        self.steps.push(step);
    }

    fn define(&mut self, values: &[Value], live: &[Value], halves: [Option<Value>; 2]) {
        for &value in values {
            for &other in live.iter().chain(values).filter(|&&other| other != value) {
                let nest = halves.iter().position(|&half| half == Some(other));
                self.conflicts[value].push(Conflict { value: other, nest });
                self.conflicts[other].push(Conflict { value, nest });
            }
        }
    }
}

fn steps(index: usize, function: &Function) -> Vec<Step<'_>> {
    let mut live_in = vec![BTreeSet::new(); function.blocks.len()];
    loop {
        let (mut steps, mut changed) = (Vec::new(), false);
        for (id, block) in function.blocks.iter().enumerate().rev() {
            let successors = block.successors();
            let mut live: BTreeSet<Value> =
                successors.iter().flat_map(|&next| &live_in[next]).copied().collect();
            for inst in block.insts.iter().rev() {
                let defines = match inst.op {
                    Op::Jump(target) => &function.blocks[target].parameters,
                    _ => &inst.results,
                };
                live.retain(|value| !defines.contains(value));
                let through = live.iter().copied().collect();
                let alone_in_block = block.insts.len() == 1;
                steps.push(Step {
                    function: index,
                    block: id,
                    inst,
                    through,
                    defines,
                    alone_in_block,
                });
                live.extend(inst.uses());
            }
            changed |= live != live_in[id];
            live_in[id] = live;
        }
        if !changed {
            steps.reverse();
            return steps;
        }
    }
}
