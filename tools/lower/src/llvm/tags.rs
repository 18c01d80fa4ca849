//! rustc returns an `Option<u16>` as two words, of which the first is 0 or 1. This makes that tag a
//! `bool`, as it is for an `Option<u8>`, so that it comes back in the flags.

use super::{Function, Instruction, Kind, Module, Operand, Type, Typed};
use crate::scalar::Symbol;

pub fn narrow(module: &mut Module) {
    for index in 0..module.functions.len() {
        let function = &module.functions[index];
        let Type::Struct(fields) = &function.result else { continue };
        let [Type::Int(16), payload] = &fields[..] else { continue };
        let (name, result) = (function.name, Type::Struct(vec![Type::BOOL, payload.clone()]));
        if module.functions.iter().all(|caller| only_takes_apart(caller, name))
            && narrow_result(&mut module.functions[index], &result).is_some()
        {
            module.functions.iter_mut().for_each(|caller| narrow_calls(caller, name, &result));
        }
    }
}

fn is_local(operand: &Operand, names: &[Symbol]) -> bool {
    matches!(operand, Operand::Local(name) if names.contains(name))
}

fn results_of(caller: &Function, callee: Symbol) -> Vec<Symbol> {
    let is_call = |it: &&Instruction| matches!(it.kind, Kind::Call(called, _) if called == callee);
    caller.instructions().filter(is_call).filter_map(|call| call.name).collect()
}

/// Whether the caller never hands the result on as a whole.
fn only_takes_apart(caller: &Function, callee: Symbol) -> bool {
    let results = results_of(caller, callee);
    !caller.instructions().flat_map(|user| user.kind.pointers()).any(|it| is_local(it, &results))
}

/// None, with nothing changed, unless the function has one return, and builds its result in the usual
/// way: from a tag that is a phi of zeros and ones, or a widened `bool`, and then the payload.
fn narrow_result(function: &mut Function, result: &Type) -> Option<()> {
    let definition = |operand: &Operand| {
        function.instructions().find(|it| it.name.map(Operand::Local).as_ref() == Some(operand))
    };
    let returns = function.instructions().filter_map(|it| match &it.kind {
        Kind::Return(value) => value.as_ref(),
        _ => None,
    });
    let [returned] = Vec::from_iter(returns)[..] else { return None };
    let whole = definition(&returned.operand)?;
    let Kind::Insert(half, _, 1) = &whole.kind else { return None };
    let half = definition(half)?;
    let Kind::Insert(Operand::Undefined, tag, 0) = &half.kind else { return None };
    let tag = definition(tag)?;
    let is_bit = |it: &Operand| matches!(it, Operand::Constant(bit) if bit.as_number().is_some_and(|bit| bit < 2));
    let is_bool = match &tag.kind {
        Kind::Phi(sources) => sources.iter().all(|source| is_bit(&source.0)),
        Kind::Convert { from, signed: false, .. } => from.ty == Type::BOOL,
        _ => false,
    };
    let (pairs, narrow_name) = ([half.name?, whole.name?], narrow_name(tag.name?));
    let (wide_name, narrow_tag) =
        (tag.name, Instruction { name: Some(narrow_name), ty: Type::BOOL, ..tag.clone() });
    is_bool.then_some(())?;
    for instructions in function.blocks.iter_mut().map(|block| &mut block.instructions) {
        if let Some(at) = instructions.iter().position(|it| it.name == wide_name) {
            instructions.insert(at, narrow_tag.clone());
        }
        for Instruction { name, ty, kind, .. } in instructions {
            match kind {
                Kind::Insert(_, field, index) if name.is_some_and(|name| pairs.contains(&name)) => {
                    *ty = result.clone();
                    if *index == 0 {
                        *field = Operand::Local(narrow_name);
                    }
                }
                Kind::Return(Some(value)) => value.ty = result.clone(),
                _ => {}
            }
        }
    }
    function.result = result.clone();
    Some(())
}

fn narrow_name(wide: Symbol) -> Symbol {
    format!("{wide}~tag").into()
}

/// Each tag is widened again for whoever wants a word, and given as it is to those who test it.
fn narrow_calls(caller: &mut Function, callee: Symbol, result: &Type) {
    let (results, mut tags) = (results_of(caller, callee), Vec::new());
    for block in &mut caller.blocks {
        for mut instruction in std::mem::take(&mut block.instructions) {
            match (&mut instruction.kind, instruction.name) {
                (Kind::Call(called, _), _) if *called == callee => instruction.ty = result.clone(),
                (Kind::Extract(from, index), Some(wide)) if is_local(&from.operand, &results) => {
                    from.ty = result.clone();
                    if *index == 0 {
                        let name = narrow_name(wide);
                        let tag =
                            Instruction { name: Some(name), ty: Type::BOOL, ..instruction.clone() };
                        block.instructions.push(tag);
                        let from = Typed { ty: Type::BOOL, operand: Operand::Local(name) };
                        instruction.kind = Kind::Convert { from, signed: false, lossless: false };
                        tags.push(wide);
                    }
                }
                _ => {}
            }
            block.instructions.push(instruction);
        }
    }
    for instruction in caller.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        if let (Kind::Convert { from, .. }, &Type::BOOL) = (&mut instruction.kind, &instruction.ty)
            && let Operand::Local(wide) = from.operand
            && tags.contains(&wide)
        {
            *from = Typed { ty: Type::BOOL, operand: Operand::Local(narrow_name(wide)) };
        }
    }
}
