//! The back end against the host: samples are lowered in many ways, and run on an emulated 8086.

mod generator;
mod refusals;
mod runner;
mod volatile;

use anyhow::{Context, Result};
use fastrand::Rng;
use lower::{Cpu, Install, Options, Segments};
use runner::{Runner, on_host};
use xtask::rustc::compile_sample;
use xtask::toolchain::{nasm, run};

const BOTH_MODES: [Segments; 2] = [Segments::One, Segments::Apart];

/// A short search ends far from the best, so its odd placings reach the emitter's rare paths.
fn check_sample(source: &str, segments: Segments, cpu: Cpu, efforts: &[usize]) {
    let (ir, expected) = (compile_sample(source, segments).unwrap(), on_host(source, &[0]));
    let mut runner = Runner::new(cpu);
    for (seed, &effort) in (0..).zip(efforts) {
        let options = Options::new(cpu, segments, effort, seed);
        runner
            .check(&ir, options, &[0], &expected)
            .unwrap_or_else(|fault| panic!("{options:?}: {fault:#}"));
    }
}

#[test]
fn every_operation() {
    for cpu in [Cpu::I8086, Cpu::I80186] {
        let efforts = [0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 5, 20];
        check_sample(include_str!("../../corpus/src/operations.rs"), Segments::One, cpu, &efforts);
    }
}

#[test]
fn everyday_rust() {
    for segments in BOTH_MODES {
        check_sample(
            include_str!("../../corpus/src/everyday.rs"),
            segments,
            Cpu::I8086,
            &[0, 1, 1, 2, 20],
        );
    }
}

/// A loop swaps `count` words in pairs, and each of them takes a saturating sum.
fn crowded_loop(count: usize) -> String {
    let each = |text: &dyn Fn(usize) -> String| String::from_iter((0..count).map(text));
    format!(
        "#[inline(never)] fn mix(a: u16) -> u16 {{ a.wrapping_mul(25173) ^ a >> 3 }}
        pub fn run(mut out: impl FnMut(u16)) {{ {} for round in 0..mix(9) % 4 + 3 {{ ({}) = ({}); out(round); }} {} {} }}",
        each(&|index| format!("let mut v{index} = mix({index});")),
        each(&|index| format!("v{index},")),
        each(&|index| format!("v{},", index ^ 1)),
        each(&|index| format!("v{index} = v{index}.saturating_add(mix(v{}));", index ^ 1)),
        each(&|index| format!("out(v{index});")),
    )
}

#[test]
fn what_llvm_makes_of_plain_code() {
    let source = "const TABLE: [u16; 4] = [40000, 3, 0, 511];
        static mut LAST: u16 = 7;
        #[inline(never)] fn pick(x: u16, out: &mut impl FnMut(u16)) -> u16 {
            if x & 4 == 0 { out(1); TABLE[usize::from(x & 3)] } else { out(x); unsafe { LAST } }
        }
        pub fn run(mut out: impl FnMut(u16)) { for round in 0..40_u16 {
            let x = round.wrapping_mul(25173) >> (round % 16);
            let picked = pick(x, &mut out);
            unsafe { LAST = picked ^ x };
            out(picked);
            out(x.count_ones() as u16 + 256 * (x as u8).count_ones() as u16);
            out(u16::from(x & x.wrapping_sub(1) == 0));
        } }";
    assert!(compile_sample(source, Segments::Apart).unwrap().contains("phi ptr"));
    check_sample(source, Segments::Apart, Cpu::I8086, &[0, 1, 5]);
}

#[test]
fn more_values_than_registers_and_than_a_byte_reaches() {
    for segments in BOTH_MODES {
        for count in [12, 150] {
            check_sample(
                &crowded_loop(count),
                segments,
                Cpu::I8086,
                if count == 12 { &[0, 5] } else { &[0, 1] },
            );
        }
    }
}

/// `SOAK` holds the soak's seed.
fn seeds() -> std::ops::Range<u64> {
    const MANY: u64 = 100;
    let soak =
        std::env::var("SOAK").ok().map(|seed| seed.parse::<u64>().expect("SOAK must be a number"));
    soak.map_or(0..12, |seed| seed * MANY..(seed + 1) * MANY)
}

/// A program that fails is left in a file.
#[test]
fn random_programs() {
    let (mut runner, mut faults) = (Runner::new(Cpu::I8086), String::new());
    for seed in seeds() {
        // Two in three are drivers.
        let segments = if seed % 3 == 0 { Segments::One } else { Segments::Apart };
        let source = generator::program(&mut Rng::with_seed(seed), segments == Segments::Apart);
        if let Err(fault) = check_random_program(&mut runner, &source, segments, seed) {
            let file = format!("{}/sample-{seed}.rs", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&file, source).unwrap();
            faults += &format!("{file}: {fault:#}\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

fn check_random_program(
    runner: &mut Runner,
    source: &str,
    segments: Segments,
    seed: u64,
) -> Result<()> {
    let rng = &mut Rng::with_seed(seed);
    let choices = if segments == Segments::Apart {
        vec![0, 15, rng.u8(1..15), rng.u8(1..15)]
    } else {
        vec![0]
    };
    let (ir, expected) = (compile_sample(source, segments)?, on_host(source, &choices));
    // Whatever their blocks, two functions and the commonest callee are hot.
    let profile = "sample.f1 2000\nsample.f3 9000\nsample.mix 20000";
    for effort in [0, 1, 4] {
        let installs = &[Install { parts: &[0, 1], unused_entries: &[], weight: 2 }];
        let installs = &installs[..rng.usize(..2)];
        let options = Options {
            profile,
            bytes_per_percent: 2,
            installs,
            ..Options::new(Cpu::I8086, segments, effort, seed)
        };
        runner
            .check(&ir, options, &choices, &expected)
            .with_context(|| format!("effort {effort}"))?;
    }
    Ok(())
}

#[test]
fn the_build_refuses_instructions_that_the_8086_lacks() {
    let folder = tempfile::tempdir().unwrap();
    let (source, output) = (folder.path().join("in.asm"), folder.path().join("out"));
    for instruction in ["shl ax, 4", "push 1", "pusha"] {
        std::fs::write(&source, instruction).unwrap();
        assert!(run(&mut nasm(Cpu::I8086, "bin", &source, &output)).is_err(), "{instruction}");
        run(&mut nasm(Cpu::I80186, "bin", &source, &output)).unwrap();
    }
}
