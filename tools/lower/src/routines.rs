//! Calling conventions. Each function has its own; an assembly routine states it in its header:
//!
//! ```text
//! ; in: es = segment, bx = offset, cx = count
//! ; out: ax = sum
//! ; clobbers: cx, bx, memory
//! add_up:
//! ```
//!
//! The inputs are in the order of the Rust declaration. `memory` means the program's own data.
//! An output of `cf` is a `bool`, and comes first. Every routine leaves DI at 0.

use crate::scalar::Cc;
use crate::ssa::{Stores, Value};
use crate::x86::{Mask, Reg};
use anyhow::{Context, Result};
use ustr::UstrMap;

#[derive(Clone, Copy)]
pub enum Place {
    Fixed(Reg),
    /// Wherever the allocator puts this value of the callee's.
    Chosen(Value),
}

impl Place {
    pub fn value(self) -> Option<Value> {
        if let Self::Chosen(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Default)]
pub struct Convention {
    pub parameters: Vec<Place>,
    /// Which argument, if any, goes in ES. It is not among `parameters`.
    pub segment_argument: Option<usize>,
    /// The condition that stands for `true`, if the first result is a `bool`. It is not among
    /// `results`.
    pub flag: Option<Cc>,
    pub results: Vec<Place>,
    /// Of a Rust function this tells only ES; the allocator decides the rest.
    pub clobbers: Mask,
    pub leaves_in_es: Option<u16>,
    pub stores: Stores,
    /// A Rust function's index in the program.
    pub function: Option<usize>,
}

impl Convention {
    /// The parameters and results whose places are the allocator's to choose.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.parameters.iter().chain(&self.results).filter_map(|place| place.value())
    }
}

pub type Conventions = UstrMap<Convention>;

pub fn conventions(assembly: &str) -> Result<Conventions> {
    let mut conventions = Conventions::default();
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
            ("; in", _) => convention.parameters.push(Place::Fixed(register()?)),
            ("; out", "cf") => convention.flag = Some(Cc::B),
            ("; out", _) => {
                convention.results.push(Place::Fixed(register()?));
                convention.clobbers |= register()?.mask();
            }
            (_, "es") => convention.clobbers |= crate::x86::ES,
            (_, "memory") => convention.stores.anywhere = true,
            _ => convention.clobbers |= register()?.mask(),
        }
    }
    Ok(())
}
