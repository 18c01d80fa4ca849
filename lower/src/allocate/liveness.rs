//! Which values are live where, and so which may not share a place.

use crate::routines::Conventions;

use crate::ssa::{Address, Function, Inst, Op, Operand, Value};
use std::collections::BTreeSet;

pub struct Step<'a> {
    pub inst: &'a Inst,
    /// Live before it and after it.
    pub through: Vec<Value>,
    /// Its results, or the parameters of the block that it jumps to.
    pub defines: &'a [Value],
    pub alone_in_block: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rival {
    pub value: Value,
    /// One is the other's low byte, so they may lie one within the other.
    pub may_nest: bool,
}

pub struct Liveness<'a> {
    pub steps: Vec<Step<'a>>,
    pub is_used: Vec<bool>,
    pub rivals: Vec<BTreeSet<Rival>>,
    /// Values whose sharing a place saves a move.
    pub partners: Vec<Vec<Value>>,
    /// The steps whose code depends on where each value is.
    pub steps_of: Vec<Vec<usize>>,
    pub homes: Vec<Option<Address>>,
}

impl<'a> Liveness<'a> {
    pub fn new(function: &'a Function, callees: &Conventions) -> Self {
        let count = function.widths.len();
        let mut liveness = Self {
            steps: Vec::new(),
            is_used: function.use_counts().iter().map(|&uses| uses > 0).collect(),
            rivals: vec![BTreeSet::new(); count],
            partners: vec![Vec::new(); count],
            steps_of: vec![Vec::new(); count],
            homes: vec![None; count],
        };
        let steps = steps(function);
        liveness.define(&function.blocks[0].parameters, &[], None);
        steps.iter().enumerate().for_each(|(index, step)| liveness.record(index, step));
        for step in &steps {
            for &value in &step.through {
                liveness.homes[value].take_if(|home| step.inst.may_change(home, callees));
            }
        }
        Self { steps, ..liveness }
    }

    fn record(&mut self, index: usize, step: &Step) {
        let inst = step.inst;
        let nests = matches!(inst.op, Op::LowByte | Op::Join | Op::ExtendSmall | Op::SignExtend);
        self.define(
            step.defines,
            &step.through,
            inst.operands.first().and_then(|low| low.value()).filter(|_| nests),
        );
        for value in inst.uses().chain(step.defines.iter().chain(&step.through).copied()) {
            if self.steps_of[value].last() != Some(&index) {
                self.steps_of[value].push(index);
            }
        }
        for (position, operand) in inst.operands.iter().enumerate() {
            let partner = step.defines.get(if let Op::Jump(_) = inst.op { position } else { 0 });
            if let (&Operand::Value(value), Some(&partner)) = (operand, partner) {
                self.partners[value].push(partner);
                self.partners[partner].push(value);
            }
        }
        if let Some(address) = inst.loaded().filter(Address::is_variable) {
            self.homes[inst.results[0]] = Some(address);
        }
    }

    fn define(&mut self, values: &[Value], live: &[Value], low_byte: Option<Value>) {
        for &value in values {
            for &other in live.iter().chain(values).filter(|&&other| other != value) {
                let may_nest = low_byte == Some(other);
                self.rivals[value].insert(Rival { value: other, may_nest });
                self.rivals[other].insert(Rival { value, may_nest });
            }
        }
    }
}

fn steps(function: &Function) -> Vec<Step<'_>> {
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
                steps.push(Step { inst, through, defines, alone_in_block: block.insts.len() == 1 });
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
