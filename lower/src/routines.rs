//! Calling conventions. Each function has its own; an assembly routine states it in its header:
//!
//! ```text
//! ; in: es = segment, di = offset, cx = count
//! ; out: ax = sum
//! ; clobbers: cx, di, memory
//! add_up:
//! ```
//!
//! The inputs are in the order of the Rust declaration. `memory` means the program's own data.

use crate::scalar::{Symbol, Width};
use crate::ssa::Stores;
use crate::x86::{Arg, Mask, Reg};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Convention {
    /// None for a parameter that the function never reads.
    pub parameters: Vec<Option<(Width, Arg)>>,
    /// Which argument, if any, goes in ES. It is not among `parameters`.
    pub segment_argument: Option<usize>,
    pub results: Vec<Reg>,
    pub clobbers: Mask,
    pub stores: Stores,
    /// The spill slots that it and its callees use; a caller's lie above them.
    pub slots: u16,
}

pub type Conventions = BTreeMap<Symbol, Convention>;

pub fn conventions(assembly: &str) -> Result<Conventions> {
    let mut conventions = Conventions::new();
    let mut header: Option<Convention> = None;
    for line in assembly.lines() {
        if let Some((field @ ("; in" | "; out" | "; clobbers"), list)) = line.split_once(':') {
            read_field(field, list, header.get_or_insert_default()).context(line.to_owned())?;
        } else if let Some(label) = line.strip_suffix(':').filter(|_| !line.starts_with(';')) {
            conventions.extend(header.take().map(|header| (label.into(), header)));
        }
    }
    Ok(conventions)
}

fn read_field(field: &str, list: &str, convention: &mut Convention) -> Result<()> {
    let names = list.split(',').filter_map(|item| item.split_whitespace().next());
    for name in names.filter(|name| *name != "nothing") {
        let register = || Reg::named(name).with_context(|| format!("no register is `{name}`"));
        match (field, name) {
            ("; in", "es") => convention.segment_argument = Some(convention.parameters.len()),
            ("; in", _) => {
                convention.parameters.push(Some((register()?.width(), Arg::Reg(register()?))))
            }
            ("; out", _) => {
                convention.results.push(register()?);
                convention.clobbers |= register()?.mask();
            }
            (_, "es") => convention.clobbers |= crate::x86::ES,
            (_, "memory") => convention.stores.anywhere = true,
            _ => convention.clobbers |= register()?.mask(),
        }
    }
    Ok(())
}
