//! A gateway is a function that only calls another, for callers that must not know that one's code
//! (see `layers`).
//!
//! They choose where its parameters and results lie, and count on it to change no register but AX
//! and those of the results. It moves the values, and saves what they need.

use super::{Block, Function, Inst, Op, Operand, Program, Value};
use crate::scalar::Symbol;
use std::collections::BTreeMap;

/// By callee, and then by caller.
pub type Gateways = BTreeMap<Symbol, BTreeMap<Symbol, Symbol>>;

pub fn redirect_calls(function: &mut Function, gateways: &Gateways) {
    let caller = function.name;
    for inst in function.insts_mut() {
        if let Op::Call(callee) = &mut inst.op
            && let Some(&gateway) = gateways.get(callee).and_then(|callers| callers.get(&caller))
        {
            *callee = gateway;
        }
    }
}

/// It has its own copies of the parameters, which may lie in memory if registers are short. A
/// `bool` stays in the flags.
pub fn make(name: Symbol, callee: &Function, program: &Program) -> Function {
    let mut gateway = Function::new(name, callee.results.clone());
    let parameters = &callee.blocks[0].parameters;
    let mut copy_parameters =
        || Vec::from_iter(parameters.iter().map(|&value| gateway.new_value(program.widths[value])));
    let (given, passed) = (copy_parameters(), copy_parameters());
    let results = Vec::from_iter(callee.results.iter().map(|&width| gateway.new_value(width)));
    let those_in_use = |values: &[Value]| {
        let operand = |(&value, parameter): (&Value, &Value)| {
            let is_used = callee.insts().flat_map(Inst::uses).any(|used| used == *parameter);
            if is_used { Operand::Value(value) } else { Operand::Undefined }
        };
        values.iter().zip(parameters).map(operand).collect()
    };
    let jump = Inst::effect(Op::Jump(1), those_in_use(&given));
    let back =
        Inst::effect(Op::Return(None), results.iter().copied().map(Operand::Value).collect());
    let call = Inst { results, op: Op::Call(callee.name), operands: those_in_use(&passed) };
    gateway.blocks = vec![
        Block { parameters: given, insts: vec![jump] },
        Block { parameters: passed, insts: vec![call, back] },
    ];
    Function { is_gateway: true, ..gateway }
}
