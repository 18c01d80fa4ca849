//! The steps from Rust source to a linked 16-bit program.

use anyhow::{Context, Result, ensure};
use lower::{Cpu, Options};
use object::{Object, ObjectSection};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("xtask is inside the project")
}

pub fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output =
        command.output().with_context(|| format!("can't run {program}; try `make setup`"))?;
    ensure!(
        output.status.success(),
        "{program} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(())
}

/// Keeps LLVM from trading branches for extra work, which pays only where moves can be conditional.
const LLVM_OPTIONS: [&str; 4] = [
    "-phi-node-folding-threshold=0",
    "-two-entry-phi-node-folding-threshold=0",
    "-bonus-inst-threshold=0",
    "-speculate-one-expensive-inst=false",
];

/// LLVM's usual passes reshape loops and copy blocks, for machines with more registers than ours.
/// These inline and tidy, and otherwise leave the code as it was written.
fn passes() -> String {
    let combine = "instcombine<no-verify-fixpoint>";
    let tidy = format!("sroa,early-cse<memssa>,{combine},simplifycfg");
    let local = format!(
        "{tidy},sccp,jump-threading,correlated-propagation,dse,adce,\
         simplifycfg<hoist-common-insts>,{combine},sink"
    );
    let round = format!(
        "ipsccp,globalopt,deadargelim,cgscc(inline,function-attrs,argpromotion,function({local}))"
    );
    format!("always-inline,function(lower-expect,{tidy}),{round},{round},{round},{round},globaldce")
}

/// Compiles a package of this workspace to one module of LLVM IR. Of `core`, only generic and inline
/// functions come with it.
pub fn compile(package: &str, feature: &str) -> Result<String> {
    let folder = root().join("target/dos");
    fs::create_dir_all(&folder)?;
    let ir = folder.join(format!("{feature}.ll"));
    run(Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .current_dir(root())
        .env("RUSTC_BOOTSTRAP", "1")
        .args(["rustc", "--lib", "--crate-type=staticlib", "--profile=dos", "--package", package])
        .args(["--features", feature, "--target=i8086-dos.json", "--target-dir=target/dos"])
        .args([
            "-Zbuild-std=core",
            "-Zjson-target-spec",
            "--",
            "-Zmerge-functions=disabled",
            "-Zshare-generics=no",
        ])
        .args(LLVM_OPTIONS.map(|option| format!("-Cllvm-args={option}")))
        .args(["-Cno-prepopulate-passes", &format!("-Cpasses={}", passes())])
        .arg(format!("--emit=llvm-ir={}", ir.display())))?;
    Ok(fs::read_to_string(ir)?)
}

/// An assembly source with the files beside it that it includes.
fn with_includes(source: &Path) -> Result<String> {
    let mut text = fs::read_to_string(source)?;
    for line in text.clone().lines() {
        let included = line
            .strip_prefix("%include ")
            .map(|name| source.with_file_name(name.trim_matches('"')));
        if let Some(path) = included.filter(|path| path.exists()) {
            text += &fs::read_to_string(path)?;
        }
    }
    Ok(text)
}

/// nasm, set to refuse any instruction that `cpu` lacks.
pub fn nasm(cpu: Cpu, format: &str, source: &Path, output: &Path) -> Command {
    let cpu = if cpu == Cpu::I8086 { "cpu 8086" } else { "cpu 186" };
    let mut nasm = Command::new("nasm");
    nasm.args(["-Werror", "-f", format, "--before", "bits 16", "--before", cpu]);
    for folder in [source.parent(), output.parent()].into_iter().flatten() {
        nasm.arg("-I").arg(folder.join(""));
    }
    nasm.arg(source).arg("-o").arg(output);
    nasm
}

/// One Rust program and the assembly around it. `NAME.asm` includes `NAME-rust.asm`.
pub struct Program<'a> {
    pub ir: &'a str,
    pub assembly: PathBuf,
    pub linker_script: PathBuf,
    pub options: Options,
}

impl Program<'_> {
    /// Gives an ELF file.
    pub fn link(&self, folder: &Path) -> Result<Vec<u8>> {
        fs::create_dir_all(folder)?;
        let name = self.assembly.file_stem().context("no file name")?.to_string_lossy();
        let lowered = lower::lower(self.ir, &with_includes(&self.assembly)?, self.options)?;
        fs::write(folder.join(format!("{name}-rust.asm")), lowered)?;
        let [object, elf, listing] =
            ["o", "elf", "lst"].map(|ending| folder.join(format!("{name}.{ending}")));
        run(nasm(self.options.cpu, "elf32", &self.assembly, &object).arg("-l").arg(listing))?;
        run(Command::new("ld")
            .args(["-melf_i386", "--emit-relocs", "--no-check-sections", "-T"])
            .args([&self.linker_script, &object])
            .arg("-o")
            .arg(&elf))?;
        Ok(fs::read(elf)?)
    }
}

/// The .COM file of a program linked by linker.ld.
pub fn flat_binary(elf: &[u8]) -> Result<Vec<u8>> {
    let file = object::File::parse(elf)?;
    Ok(file.section_by_name(".image").context("no image")?.data()?.to_vec())
}
