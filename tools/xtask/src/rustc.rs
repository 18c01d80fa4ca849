//! Compiles Rust to one module of LLVM IR.

use crate::inlining;
use crate::toolchain::{root, run};
use anyhow::Result;
use lower::Segments;
use std::collections::BTreeMap;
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

/// What LLVM takes for the smallest code. Surveys with more inlining lead to larger programs.
const SURVEY_THRESHOLD: &str = "-inline-threshold=5";
/// In bytes, as `inlining` estimates them.
const LARGEST_INLINED: usize = 100;
const LARGEST_INLINED_IN_DRIVER: usize = 60;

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
    format!("always-inline,forceattrs,function(lower-expect,{tidy}),{}globaldce", rounds.concat())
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
    fn compile(&self) -> Result<String> {
        let is_driver = self.segments == Segments::Apart;
        let survey = self.run_rustc(&[SURVEY_THRESHOLD.into()])?;
        let largest = if is_driver { LARGEST_INLINED_IN_DRIVER } else { LARGEST_INLINED };
        let kept = inlining::kept(&survey, largest).into_iter();
        let mut is_kept = BTreeMap::from_iter(kept.map(|name| (name.to_owned(), true)));
        loop {
            let force = |(name, &is_kept): (&String, &bool)| {
                format!(
                    "-force-attribute={name}:{}",
                    if is_kept { "noinline" } else { "alwaysinline" }
                )
            };
            let ir = self.run_rustc(&Vec::from_iter(is_kept.iter().map(force)))?;
            let is_new = |name: &&str| is_kept.insert((*name).into(), false) != Some(false);
            if inlining::needed(&ir, is_driver).filter(is_new).count() == 0 {
                return Ok(ir);
            }
        }
    }

    fn run_rustc(&self, llvm_options: &[String]) -> Result<String> {
        let folder = root().join("target/dos");
        fs::create_dir_all(&folder)?;
        // Cargo runs rustc only if it has not run it with these options before.
        let options = crc32fast::hash(llvm_options.concat().as_bytes());
        let ir = folder.join(format!("{}-{options:08x}.ll", self.features.replace(',', "-")));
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
            .args(llvm_options.iter().map(|option| format!("-Cllvm-args={option}")))
            .args([
                "-Cno-prepopulate-passes",
                &format!("-Cpasses={}", passes(self.segments == Segments::One)),
            ])
            .arg(format!("--emit=llvm-ir={}", ir.display())))?;
        Ok(fs::read_to_string(ir)?)
    }
}
