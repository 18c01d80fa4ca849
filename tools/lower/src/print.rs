//! Writes the finished program as nasm source.

use crate::data::{Data, Local, end_of};
use crate::llvm::{Datum, Global};
use crate::program::OVERLAY;
use crate::scalar::Symbol;
use crate::x86::Line;
use anyhow::{Result, bail};
use std::fmt::Write;

pub fn print(code: &[(Symbol, Vec<Line>)], data: &Data) -> Result<String> {
    let mut out = format!("SLOT_BYTES equ {}\n", data.bytes_below_frame());
    let mut overlay = String::new();
    for (name, lines) in code {
        let out = if *name == OVERLAY { &mut overlay } else { &mut out };
        section(out, *name)?;
        for run in lines.chunk_by(|_, next| matches!(next, Line::Inst(_))) {
            run.iter().try_for_each(|line| writeln!(out, "{line}"))?;
            check_size(out, run)?;
        }
    }
    let globals = || data.constants.iter().chain(&data.near).chain(&data.far);
    let is_only_for_overlay = |name: Symbol| {
        let names_it =
            |datum: &Datum| matches!(datum, Datum::Word(word) if word.symbol == Some(name));
        overlay.contains(name.as_str())
            && !out.contains(name.as_str())
            && !globals().any(|global| global.contents.iter().any(names_it))
    };
    let mut constants = String::new();
    for constant in &data.constants {
        let usual = if is_only_for_overlay(constant.name) { OVERLAY } else { ".const" };
        global(&mut constants, constant.section.map_or(usual, |name| name.as_str()), constant)?;
    }
    out += &(overlay + &constants);
    for equate in &data.equates {
        let [Datum::Byte(low), Datum::Byte(high)] = equate.contents[..] else {
            bail!("{} is not a 16-bit number", equate.name)
        };
        writeln!(out, "{} equ {}", equate.name, u16::from_le_bytes([low, high]))?;
    }
    variables(&mut out, data)?;
    Ok(out)
}

/// Has nasm fail unless the instructions after a label are as long as the jumps were planned for.
fn check_size(out: &mut String, run: &[Line]) -> std::fmt::Result {
    let [Line::Label(label), _, ..] = run else { return Ok(()) };
    let size = |line: &Line| if let Line::Inst(inst) = line { inst.size() } else { 0 };
    writeln!(out, "    times -($ - ${label} != {}) nop", run.iter().map(size).sum::<usize>())
}

fn section(out: &mut String, name: Symbol) -> std::fmt::Result {
    writeln!(out, "section {name} progbits alloc exec nowrite align=1")
}

fn variables(out: &mut String, data: &Data) -> Result<()> {
    data.near.iter().try_for_each(|variable| global(out, ".near", variable))?;
    data.far.iter().try_for_each(|variable| global(out, ".data", variable))?;
    reserve(out, ".bss", "locals", &data.locals)?;
    Ok(reserve(out, ".frame", "near_variables", &data.above_frame)?)
}

fn reserve(out: &mut String, section: &str, label: &str, locals: &[Local]) -> std::fmt::Result {
    writeln!(out, "section {section} nobits alloc noexec write align=1")?;
    writeln!(out, "{label}: resb {}", end_of(locals).next_multiple_of(2))?;
    locals
        .iter()
        .try_for_each(|Local { name, room }| writeln!(out, "${name} equ {label} + {}", room.start))
}

/// Each gets a section of its own, so that a linker can leave it out.
fn global(out: &mut String, kind: &str, global: &Global) -> std::fmt::Result {
    writeln!(out, "section {kind}.{} progbits alloc noexec write align=1", global.name)?;
    writeln!(out, "${}:", global.name)?;
    global.contents.iter().try_for_each(|datum| match datum {
        Datum::Byte(byte) => writeln!(out, "    db {byte}"),
        Datum::Word(word) => writeln!(out, "    dw {word}"),
    })
}
