//! Parses the instructions in a function's body.

use super::tokens::{Tokens, global_name, local_name};
use super::{Arithmetic, Instruction, Kind, Operand, Type};
use crate::refusal::{USE_PLAIN_INTEGERS, refuse};
use crate::scalar::{Alu, Cc, Shift, Symbol};
use anyhow::{Result, bail};

pub fn parse(tokens: &mut Tokens, place: Option<Symbol>) -> Result<Instruction> {
    let mut name = None;
    if tokens.peek().starts_with('%') {
        name = Some(local_name(tokens.take()?));
        tokens.expect("=")?;
    }
    let _ = tokens.accept("tail") || tokens.accept("notail");
    let opcode = tokens.take()?;
    let (ty, kind) = match arithmetic(opcode) {
        Some(operation) => {
            let left = tokens.typed()?;
            tokens.expect(",")?;
            let right = tokens.operand(&left.ty)?;
            (left.ty, Kind::Arithmetic(operation, left.operand, right))
        }
        None => other(opcode, tokens)?,
    };
    Ok(Instruction { name, ty, kind, place })
}

fn arithmetic(opcode: &str) -> Option<Arithmetic> {
    Some(match opcode {
        "add" => Arithmetic::Alu(Alu::Add),
        "sub" => Arithmetic::Alu(Alu::Sub),
        "and" => Arithmetic::Alu(Alu::And),
        "or" => Arithmetic::Alu(Alu::Or),
        "xor" => Arithmetic::Alu(Alu::Xor),
        "shl" => Arithmetic::Shift(Shift::Shl),
        "lshr" => Arithmetic::Shift(Shift::Shr),
        "ashr" => Arithmetic::Shift(Shift::Sar),
        "mul" => Arithmetic::Multiply,
        "udiv" => Arithmetic::Divide,
        "urem" => Arithmetic::Remainder,
        "sdiv" => Arithmetic::SignedDivide,
        "srem" => Arithmetic::SignedRemainder,
        _ => return None,
    })
}

fn other(opcode: &str, tokens: &mut Tokens) -> Result<(Type, Kind)> {
    if tokens.contains("atomic") {
        refuse!("the 8086 has no atomics", "use a volatile access");
    }
    Ok(match opcode {
        "icmp" => {
            tokens.accept("samesign");
            let condition = predicate(tokens.take()?)?;
            let left = tokens.typed()?;
            tokens.expect(",")?;
            let right = tokens.operand(&left.ty)?;
            (Type::BOOL, Kind::Compare(condition, left, right))
        }
        "zext" | "sext" | "trunc" | "ptrtoint" | "ptrtoaddr" | "inttoptr" | "freeze" => {
            let lossless = tokens.contains("nuw") || tokens.contains("nneg");
            let from = tokens.typed()?;
            let to = if tokens.accept("to") { tokens.ty()? } else { from.ty.clone() };
            (to, Kind::Convert { from, signed: opcode == "sext", lossless })
        }
        "select" => {
            let (condition, yes, no) = (tokens.typed()?, tokens.typed()?, tokens.typed()?);
            (yes.ty, Kind::Select(condition.operand, yes.operand, no.operand))
        }
        "load" => {
            let volatile = tokens.accept("volatile");
            (tokens.ty()?, Kind::Load { address: tokens.typed()?.operand, volatile })
        }
        "store" => {
            let (volatile, value) = (tokens.accept("volatile"), tokens.typed()?);
            (Type::Void, Kind::Store { value, address: tokens.typed()?.operand, volatile })
        }
        "getelementptr" => (Type::POINTER, offset(tokens)?),
        "alloca" => (Type::POINTER, Kind::Allocate(tokens.ty()?.size()?)),
        "call" => call(tokens)?,
        "phi" => {
            let ty = tokens.ty()?;
            let sources = phi_sources(tokens, &ty)?;
            (ty, Kind::Phi(sources))
        }
        "extractvalue" => {
            let (aggregate, index) = (tokens.typed()?, field_index(tokens)?);
            let Type::Struct(fields) = &aggregate.ty else { bail!("not a struct") };
            (fields[index].clone(), Kind::Extract(aggregate, index))
        }
        "insertvalue" => {
            let (aggregate, field) = (tokens.typed()?, tokens.typed()?);
            (aggregate.ty, Kind::Insert(aggregate.operand, field.operand, field_index(tokens)?))
        }
        _ => (Type::Void, terminator(opcode, tokens)?),
    })
}

fn terminator(opcode: &str, tokens: &mut Tokens) -> Result<Kind> {
    Ok(match opcode {
        "br" if tokens.peek() == "label" => Kind::Jump(tokens.label()?),
        "br" => Kind::Branch(tokens.typed()?.operand, tokens.label()?, tokens.label()?),
        "switch" => {
            let (value, default) = (tokens.typed()?, tokens.label()?);
            tokens.expect("[")?;
            let cases = tokens.list("]", |case| Ok((case.constant()?.offset, case.label()?)))?;
            Kind::Switch { value, cases, default }
        }
        "ret" if tokens.accept("void") => Kind::Return(None),
        "ret" => Kind::Return(Some(tokens.typed()?)),
        "unreachable" => Kind::Unreachable,
        _ => refuse!("the instruction `{opcode}` is unknown", USE_PLAIN_INTEGERS),
    })
}

fn predicate(word: &str) -> Result<Cc> {
    Ok(match word {
        "eq" => Cc::E,
        "ne" => Cc::Ne,
        "ult" => Cc::B,
        "uge" => Cc::Ae,
        "ugt" => Cc::A,
        "ule" => Cc::Be,
        "slt" => Cc::L,
        "sge" => Cc::Ge,
        "sgt" => Cc::G,
        "sle" => Cc::Le,
        _ => bail!("unknown comparison `{word}`"),
    })
}

fn field_index(tokens: &mut Tokens) -> Result<usize> {
    tokens.expect(",")?;
    let index = tokens.take()?.parse()?;
    if tokens.another() {
        refuse!("a value has fields within fields", "give it only plain fields");
    }
    Ok(index)
}

fn offset(tokens: &mut Tokens) -> Result<Kind> {
    let mut element = tokens.ty()?;
    let base = tokens.typed()?.operand;
    let mut indices = Vec::new();
    while tokens.another() {
        if !indices.is_empty() {
            let Type::Array(_, inner) = element else { bail!("an index into {element:?}") };
            element = *inner;
        }
        indices.push((tokens.typed()?, element.size()?));
    }
    Ok(Kind::Offset(base, indices))
}

fn call(tokens: &mut Tokens) -> Result<(Type, Kind)> {
    let ty = tokens.ty()?;
    let callee = tokens.take()?;
    if !callee.starts_with('@') {
        refuse!("a call goes through a pointer", "use an enum and a `match`, or a generic");
    }
    let hints = ["@llvm.lifetime.", "@llvm.assume", "@llvm.experimental.noalias."];
    if hints.iter().any(|hint| callee.starts_with(hint)) {
        return Ok((ty, Kind::Call("llvm.donothing".into(), Vec::new())));
    }
    tokens.expect("(")?;
    Ok((ty, Kind::Call(global_name(callee), tokens.list(")", Tokens::typed)?)))
}

fn phi_sources(tokens: &mut Tokens, ty: &Type) -> Result<Vec<(Operand, Symbol)>> {
    let mut sources = Vec::new();
    loop {
        tokens.expect("[")?;
        let value = tokens.operand(ty)?;
        tokens.expect(",")?;
        sources.push((value, local_name(tokens.take()?)));
        tokens.expect("]")?;
        if !tokens.another() {
            return Ok(sources);
        }
    }
}
