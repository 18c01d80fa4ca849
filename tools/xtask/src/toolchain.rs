//! The steps from LLVM IR to a linked 16-bit program.

use anyhow::{Context, Result, ensure};
use lower::{Cpu, Options};
use object::{Object, ObjectSection, ObjectSymbol};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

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

/// An assembly source with the files beside it that it includes.
pub fn with_includes(source: &Path) -> Result<String> {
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
    pub options: Options,
    /// Whether to reuse what `lower` last made of the same input. Its searches are most of a build.
    pub uses_cache: bool,
}

impl Program<'_> {
    /// A file of this program's in the folder.
    fn file(&self, folder: &Path, ending: &str) -> PathBuf {
        let name = self.assembly.file_stem().unwrap_or_default().to_string_lossy();
        folder.join(format!("{name}{ending}"))
    }

    pub fn lower(&self, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)?;
        let (assembly, key) = (with_includes(&self.assembly)?, self.file(folder, ".key"));
        let headers: String =
            assembly.lines().filter(|line| line.starts_with("; ") || line.ends_with(':')).collect();
        let input = format!(
            "{}{headers}{:?}{}",
            without_metadata(self.ir),
            self.options,
            sources(&root().join("tools/lower/src"))?
        );
        let digest = Sha256::digest(input);
        if !self.uses_cache || fs::read(&key).ok().as_deref() != Some(&digest) {
            fs::write(
                self.file(folder, "-rust.asm"),
                lower::lower(self.ir, &assembly, self.options)?,
            )?;
            fs::write(key, digest)?;
        }
        Ok(())
    }

    /// What each stage of `lower` makes of a function.
    pub fn stages(&self, function: &str) -> Result<String> {
        lower::show_stages(self.ir, &with_includes(&self.assembly)?, self.options, function)
    }

    /// For after `lower`. Gives the object file's path.
    pub fn assemble(&self, folder: &Path) -> Result<PathBuf> {
        let (object, listing) = (self.file(folder, ".o"), self.file(folder, ".lst"));
        run(nasm(self.options.cpu, "elf32", &self.assembly, &object).arg("-l").arg(listing))?;
        Ok(object)
    }

    /// For after `lower`. Gives a .COM file, and the bytes that its variables take beyond that.
    pub fn link(&self, folder: &Path) -> Result<(Vec<u8>, usize)> {
        let object = self.assemble(folder)?;
        let elf = object.with_extension("elf");
        run(Command::new("ld")
            .args(["-melf_i386", "--gc-sections", "-T"])
            .args([&root().join("linker.ld"), &object])
            .arg("-o")
            .arg(&elf))?;
        let elf = fs::read(elf)?;
        let file = object::File::parse(&elf[..])?;
        let image = file.section_by_name(".image").context("no image")?;
        let overlay = file.section_by_name(".overlay").map_or(Ok(&[][..]), |it| it.data())?;
        let program = [image.data()?, overlay].concat();
        let end = file.symbol_by_name("program_end").context("no end")?.address();
        let variables = ((end - image.address()) as usize).saturating_sub(program.len());
        Ok((program, variables))
    }
}

/// It leaves out the line numbers, which change no code.
fn without_metadata(ir: &str) -> String {
    let lines = ir.lines().filter(|line| !line.starts_with('!'));
    lines
        .map(
            |line| {
                if line.starts_with('@') { line } else { line.split(" !").next().unwrap_or(line) }
            },
        )
        .collect()
}

/// The text of all files in a folder and below it.
fn sources(folder: &Path) -> Result<String> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
        .iter()
        .map(|path| if path.is_dir() { sources(path) } else { Ok(fs::read_to_string(path)?) })
        .collect()
}
