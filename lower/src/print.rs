//! Writes the finished program as nasm source.

use crate::data::{Data, NEAR_BYTES, SLOTS};
use crate::llvm::{Datum, Global};
use crate::program::Plan;
use crate::scalar::Symbol;
use crate::x86::{Block, End};
use anyhow::{Result, bail, ensure};
use std::fmt::Write;

pub fn print(blocks: &[Block], data: &Data, plan: &Plan) -> Result<String> {
    let mut out = String::new();
    for (index, block) in blocks.iter().enumerate() {
        if index == 0 || blocks[index - 1].section != block.section {
            section(&mut out, block.section)?;
        }
        let next = blocks.get(index + 1).filter(|next| next.section == block.section);
        code(&mut out, block, next.map(|next| next.label))?;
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

fn code(out: &mut String, block: &Block, next: Option<Symbol>) -> std::fmt::Result {
    writeln!(out, "${}:", block.label)?;
    for inst in &block.insts {
        writeln!(out, "    {inst}")?;
    }
    let otherwise = match block.end {
        End::Jump(target) => target,
        End::Branch(cc, yes, no) => {
            let (cc, yes, no) =
                if next == Some(yes) { (cc.negated(), no, yes) } else { (cc, yes, no) };
            writeln!(out, "    j{} ${yes}", format!("{cc:?}").to_lowercase())?;
            no
        }
        End::Return => return writeln!(out, "    ret"),
        End::Unreachable => return Ok(()),
    };
    if next != Some(otherwise) {
        writeln!(out, "    jmp ${otherwise}")?;
    }
    Ok(())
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
