//! Writes the finished program as nasm source.

use crate::data::{Data, NEAR_BYTES, SLOTS};
use crate::llvm::{Datum, Global};
use crate::program::Plan;
use crate::scalar::Symbol;
use crate::x86::Line;
use anyhow::{Result, bail, ensure};
use std::fmt::Write;

pub fn print(code: &[(Symbol, Vec<Line>)], data: &Data, plan: &Plan) -> Result<String> {
    let mut out = String::new();
    for (name, lines) in code {
        section(&mut out, *name)?;
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    for constant in &data.constants {
        if let Some(name) = plan.section(constant.name) {
            section(&mut out, name)?;
            global(&mut out, constant)?;
        }
    }
    for equate in &data.equates {
        let [Datum::Byte(low), Datum::Byte(high)] = equate.contents[..] else {
            bail!("{} is not a 16-bit number", equate.name)
        };
        writeln!(out, "{} equ {}", equate.name, u16::from_le_bytes([low, high]))?;
    }
    variables(&mut out, data)?;
    Ok(out)
}

fn section(out: &mut String, name: Symbol) -> std::fmt::Result {
    writeln!(out, "section {name} progbits alloc exec nowrite align=1")
}

fn variables(out: &mut String, data: &Data) -> Result<()> {
    let near = data.near.iter().map(|global| global.size()).sum::<u16>() + 2 * data.slots;
    ensure!(near <= NEAR_BYTES, "the spill slots are out of BP's reach");
    writeln!(out, "section .data progbits alloc noexec write align=1")?;
    writeln!(out, "variables_base equ $ + {}", NEAR_BYTES / 2)?;
    data.near.iter().try_for_each(|variable| global(out, variable))?;
    writeln!(out, "{SLOTS}: times {} dw 0", data.slots)?;
    data.far.iter().try_for_each(|variable| global(out, variable))?;
    writeln!(out, "section .bss nobits alloc noexec write align=1")?;
    for (name, size) in &data.locals {
        writeln!(out, "${name}: resb {size}")?;
    }
    Ok(())
}

fn global(out: &mut String, global: &Global) -> std::fmt::Result {
    writeln!(out, "${}:", global.name)?;
    global.contents.iter().try_for_each(|datum| match datum {
        Datum::Byte(byte) => writeln!(out, "    db {byte}"),
        Datum::Word(word) => writeln!(out, "    dw {word}"),
    })
}
