//! An 8086 back end for the LLVM IR that rustc emits for a 16-bit target.
//!
//! ```text
//! text -llvm-> module -ssa-> SSA -allocate-> x86 blocks -shrink-> x86 blocks -print-> nasm
//! ```
//!
//! It sees the whole program at once and optimises for size. There are no stack frames: locals
//! have fixed addresses, so recursion and calls through pointers are errors. So is everything else
//! that it does not know.

mod allocate;
mod data;
mod llvm;
mod print;
mod program;
mod routines;
mod scalar;
mod shrink;
mod ssa;
mod x86;

use anyhow::{Context, Result};

/// The oldest processor that the output must run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    I8086,
    I80186,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub cpu: Cpu,
    /// CS differs from DS: constants lie with the code, and their addresses may not escape.
    pub separate_code: bool,
    /// How long the searches run. 0 keeps every value in memory; 100 is thorough.
    pub effort: usize,
    /// Seeds the searches. The same seed gives the same output.
    pub seed: u64,
}

/// Lowers `ir` to nasm source. `assembly` is the hand-written source that it will be assembled
/// with, whose routine headers say how they are called.
pub fn lower(ir: &str, assembly: &str, options: Options) -> Result<String> {
    let module = llvm::parse(ir)?;
    let mut conventions = routines::conventions(assembly)?;
    let plan = program::Plan::new(&module)?;
    let mut data = data::Data::new(&module, options);
    let mut blocks = Vec::new();
    for source in &plan.callees_first {
        let context = || format!("in {}", source.name);
        let function = ssa::build(source, &conventions, &mut data).with_context(context)?;
        let (code, convention) =
            allocate::allocate(&function, &conventions, &plan, &mut data, options)
                .with_context(context)?;
        conventions.insert(source.name, convention);
        blocks.extend(code);
    }
    let blocks = shrink::shrink(blocks, &plan.exported, options);
    print::print(&blocks, &data, &plan)
}
