//! An 8086 back end for the LLVM IR that rustc emits for a 16-bit target.
//!
//! ```text
//! text -llvm-> module -ssa-> SSA -allocate-> x86 blocks -shrink-> lines -print-> nasm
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

use anyhow::Result;

/// The oldest processor that the output must run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    I8086,
    I80186,
}

/// What the segment registers hold while Rust code runs. ES is always free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segments {
    /// CS, DS and SS are the same, as in a .COM file.
    One,
    /// CS has the code and the constants, whose addresses may not escape. SS has the variables.
    /// DS is 0, for the BIOS's data.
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
}

/// Lowers `ir` to nasm source. `assembly` is the hand-written source that it will be assembled
/// with, whose routine headers say how they are called.
pub fn lower(ir: &str, assembly: &str, options: Options) -> Result<String> {
    let module = llvm::parse(ir)?;
    let plan = program::Plan::new(&module)?;
    let mut data = data::Data::new(&module, options.segments);
    let program = ssa::build(&plan.callees_first, routines::conventions(assembly)?, &mut data)?;
    let blocks = allocate::allocate(&program, &plan, &mut data, options)?;
    let code = shrink::shrink(blocks, &plan.exported, options);
    print::print(&code, &data, &plan)
}
