//! The corpus, lowered in many ways and run on an emulated processor, against the host's results.

use lower::{Cpu, Options, Segments};
use rig::{Boot, Machine};
use xtask::toolchain::{Program, compile, nasm, root, run};

/// A short search ends far from the best, so its odd placings reach the emitter's rare paths.
#[test]
fn every_lowering_computes_what_the_host_does() {
    let mut expected = Vec::new();
    corpus::run(|word| expected.extend(word.to_le_bytes()));
    let (ir, folder) = (compile("corpus", "dos").unwrap(), tempfile::tempdir().unwrap());
    for (cpu, emulated) in [(Cpu::I8086, "8086"), (Cpu::I80186, "80186")] {
        let mut dos = Boot::new(Machine::Dosbox("cga", emulated)).start().unwrap();
        for (seed, effort) in (0..).zip([0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 5, 20]) {
            let options = Options::new(cpu, Segments::One, effort, seed);
            let assembly = root().join("tools/lower/tests/corpus.asm");
            let program = Program { ir: &ir, assembly, options, uses_cache: false };
            program.lower(folder.path()).unwrap();
            dos.write_file("CORPUS.COM", &program.link(folder.path()).unwrap().0);
            let results = dos.capture("CORPUS.COM", "").bytes;
            let difference = results.iter().zip(&expected).position(|(a, b)| a != b);
            assert_eq!(
                (difference.map(|at| at / 2), results.len()),
                (None, expected.len()),
                "{options:?}"
            );
        }
    }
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
