//! An 8086 back end for the LLVM IR that rustc emits for a 16-bit target.
//!
//! ```text
//! text -llvm-> module -ssa-> SSA -allocate-> x86 blocks -shrink-> lines -print-> nasm
//! ```
//!
//! It sees the whole program at once and optimises for size. All functions share one stack frame,
//! in which each local has a fixed place, so recursion and calls through pointers are errors. So
//! is everything else that it does not know.
//!
//! Whoever calls an entry point sets DI to 0, and BP above `SLOT_BYTES` of free stack.

mod addresses;
mod allocate;
mod data;
mod installs;
mod layers;
mod llvm;
mod print;
mod profile;
mod program;
mod refusal;
mod routines;
mod scalar;
mod shrink;
mod ssa;
mod stages;
mod x86;

use anyhow::Result;
pub use installs::Install;
pub use llvm::places::Metadata;
pub use program::is_panic;
use stages::Stages;
use std::collections::BTreeMap;

/// The oldest processor that the output must run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    I8086,
    I80186,
}

/// What the segment registers hold while Rust code runs. ES is always free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segments {
    /// CS, DS and SS are the same, as in a .COM file. BP must point at `near_variables`, and the sections
    /// `.bss` and `.frame` must start as zeros.
    One,
    /// CS has the code and the constants, DS the variables, and SS the locals, so that the program
    /// can be re-entered. A pointer reaches only DS.
    Apart,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub cpu: Cpu,
    pub segments: Segments,
    /// How long the searches run. 0 keeps every value in memory; 100 is thorough.
    pub effort: usize,
    /// Seeds the searches. The same seed gives the same output.
    pub seed: u64,
    /// As [`write_profile`] writes it.
    pub profile: &'static str,
    /// The bytes that it is worth to speed one workload up by 1%.
    pub bytes_per_percent: i32,
    /// Leaves each block as it is, at a label of its own, so that its runs can be counted.
    pub is_countable: bool,
    /// The commonest choices of parts, the smallest first.
    pub installs: &'static [Install],
}

impl Options {
    pub const fn new(cpu: Cpu, segments: Segments, effort: usize, seed: u64) -> Self {
        Self {
            cpu,
            segments,
            effort,
            seed,
            profile: "",
            bytes_per_percent: 0,
            is_countable: false,
            installs: &[],
        }
    }
}

/// A function's name, without what makes it unique.
pub fn plain_name(symbol: &str) -> &str {
    symbol.trim_start_matches('_').split(['@', '~']).next().unwrap_or(symbol)
}

/// Lowers `ir` to nasm source. `assembly` is the hand-written source that it will be assembled
/// with, whose routine headers say how they are called.
pub fn lower(ir: &str, assembly: &str, options: Options) -> Result<String> {
    run_stages(ir, assembly, options, &mut Stages::default())
}

/// What each stage of [`lower`] makes of the function with this plain name.
pub fn show_stages(ir: &str, assembly: &str, options: Options, function: &str) -> Result<String> {
    let mut stages = Stages { function: Some(function), text: String::new() };
    run_stages(ir, assembly, options, &mut stages)?;
    Ok(stages.text)
}

/// A profile, from what has been counted at the labels of the program as `is_countable` makes it.
pub fn write_profile(
    ir: &str,
    assembly: &str,
    options: Options,
    at_labels: &BTreeMap<String, u32>,
) -> Result<String> {
    let module = llvm::parse(ir)?;
    let (_, _, program) = middle_form(&module, assembly, options, &mut Stages::default())?;
    Ok(profile::write(&program, at_labels))
}

fn run_stages(ir: &str, assembly: &str, options: Options, stages: &mut Stages) -> Result<String> {
    let module = llvm::parse(ir)?;
    let (plan, mut data, program) = middle_form(&module, assembly, options, stages)?;
    let sections = allocate::allocate(&program, &plan, &mut data, options, stages)?;
    let code = shrink::shrink(sections, options, stages)?;
    print::print(&code, &data)
}

fn middle_form<'a>(
    module: &'a llvm::Module,
    assembly: &str,
    options: Options,
    stages: &mut Stages,
) -> Result<(program::Plan<'a>, data::Data<'a>, ssa::Program)> {
    let plan = program::Plan::new(module)?;
    let addresses = addresses::Addresses::new(module, &plan.callees_first, options.segments);
    let mut data = data::Data::new(module, &plan, &addresses, options.segments)?;
    let routines = routines::conventions(assembly)?;
    let build = |gateways: &ssa::Gateways, stages: &mut Stages| {
        ssa::build(&plan.callees_first, routines.clone(), &addresses, &data, gateways, stages)
    };
    // Only the middle form shows which part a call is made for.
    let draft = build(&ssa::Gateways::new(), &mut Stages::default())?;
    let program = build(&layers::Layers::new(&draft, &plan, options).gateways(&draft), stages)?;
    if options.segments == Segments::One {
        data.arrange_by_use(&program, &plan, &addresses);
    }
    Ok((plan, data, program))
}
