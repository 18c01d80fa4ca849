//! Compiles Rust to one module of LLVM IR.

use crate::toolchain::{root, run};
use anyhow::Result;
use lower::Segments;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Nothing is linked later, so all that is used of `core` must come with the module.
const INLINE_CORE: &str =
    "profile.dos.package.core.rustflags=['-Zcross-crate-inline-threshold=always']";

/// Keeps LLVM from trading branches for extra work, which pays only where moves can be conditional.
const LLVM_OPTIONS: [&str; 5] = [
    "-jump-threading-threshold=2",
    "-phi-node-folding-threshold=0",
    "-two-entry-phi-node-folding-threshold=0",
    "-bonus-inst-threshold=0",
    "-speculate-one-expensive-inst=false",
];

/// LLVM's usual passes reshape loops and copy blocks, for machines with more registers than ours.
/// These inline and tidy, and otherwise leave the code as it was written.
fn passes(copies_arrays: bool) -> String {
    // It spares the installer second copies of its buffers, but would make `memset`s in the driver.
    let copies = if copies_arrays { "memcpyopt," } else { "" };
    let combine = "instcombine<no-verify-fixpoint>";
    let tidy = format!("sroa,early-cse<memssa>,{combine},simplifycfg");
    let local = format!(
        "{tidy},sccp,correlated-propagation,{copies}jump-threading,dse,adce,simplifycfg<hoist-common-insts>,{combine},sink"
    );
    // Each pointer to the driver's state becomes its address before anything is inlined.
    let constants = "ipsccp,globalopt,deadargelim";
    let rounds = [
        format!("{constants},function({tidy}),").repeat(3),
        format!("{constants},cgscc(inline,function-attrs,function({local})),").repeat(4),
    ];
    format!("forceattrs,always-inline,function(lower-expect,{tidy}),{}globaldce", rounds.concat())
}

pub fn compile(package: &str, features: &str, segments: Segments) -> Result<String> {
    Job { package, features, segments, sample: None }.compile()
}

/// A module `sample` of tools/lower/corpus.
pub fn compile_sample(source: &str, segments: Segments) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("sample.rs");
    fs::write(&file, format!("mod sample {{ {source}\n}}"))?;
    Job { package: "corpus", features: "dos", segments, sample: Some(&file) }.compile()
}

struct Job<'a> {
    package: &'a str,
    features: &'a str,
    segments: Segments,
    sample: Option<&'a Path>,
}

impl Job<'_> {
    /// A function such as `copy_within` can't panic once it is inlined where its ranges are known.
    fn compile(&self) -> Result<String> {
        let mut inlined: Vec<String> = Vec::new();
        loop {
            let ir = self.run_rustc(&inlined)?;
            let more = Vec::from_iter(may_panic(&ir).filter(|name| !inlined.contains(name)));
            if more.is_empty() {
                return Ok(ir);
            }
            inlined.extend(more);
        }
    }

    fn run_rustc(&self, inlined: &[String]) -> Result<String> {
        let folder = root().join("target/dos");
        fs::create_dir_all(&folder)?;
        let ir = folder.join(self.features.replace(',', "-")).with_extension("ll");
        // Cargo's own lock ends before the result has been read.
        let lock = fs::File::create(ir.with_extension("lock"))?;
        lock.lock()?;
        run(Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .current_dir(root())
            .env("RUSTC_BOOTSTRAP", "1")
            .envs(self.sample.map(|file| ("SAMPLE", file)))
            .args([
                "rustc",
                "--lib",
                "--crate-type=staticlib",
                "--profile=dos",
                "--package",
                self.package,
            ])
            .args([
                "--features",
                self.features,
                "--target=i8086-dos.json",
                "--target-dir=target/dos",
            ])
            .args([
                "-Zbuild-std=core",
                "-Zjson-target-spec",
                "-Zprofile-rustflags",
                "--config",
                INLINE_CORE,
                "--",
            ])
            .args([
                "-Zmerge-functions=disabled",
                "-Zshare-generics=no",
                "-Cdebuginfo=line-tables-only",
            ])
            .args(LLVM_OPTIONS.map(|option| format!("-Cllvm-args={option}")))
            .args(
                inlined
                    .iter()
                    .map(|name| format!("-Cllvm-args=-force-attribute={name}:alwaysinline")),
            )
            .args([
                "-Cno-prepopulate-passes",
                &format!("-Cpasses={}", passes(self.segments == Segments::One)),
            ])
            .arg(format!("--emit=llvm-ir={}", ir.display())))?;
        Ok(fs::read_to_string(ir)?)
    }
}

/// The functions that call a panic, and that may be inlined.
fn may_panic(ir: &str) -> impl Iterator<Item = String> {
    ir.split("\n; Function Attrs:").skip(1).filter_map(|function| {
        let mut lines = function.lines().take_while(|&line| line != "}");
        let (attributes, header) = (lines.next()?, lines.next()?);
        let name = header.strip_prefix("define internal")?.split_once('@')?.1.split_once('(')?.0;
        let panics = lines.any(|line| line.contains(" call ") && lower::is_panic(line));
        (panics && !attributes.contains("noinline")).then(|| name.trim_matches('"').into())
    })
}
