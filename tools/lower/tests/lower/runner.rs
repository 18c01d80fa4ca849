//! Runs a sample, on the host and on DOS. A choice of parts has a bit for each.

use ansi::parts::{LIST, Parts};
use anyhow::{Result, ensure};
use lower::{Cpu, Options, Segments};
use rig::{Address, Boot, Dos, Machine, Registers};
use std::fs;
use std::process::Command;
use xtask::resident::Resident;
use xtask::toolchain::{Program, root, run};

/// What the back end and routines.asm give a sample on DOS.
const HOST: &str = r#"
static mut FAR: [u8; 256] = [0; 256];
static mut PARTS: u8 = 0;
fn at(segment: u16, offset: u16) -> usize { usize::from(segment) * 16 + usize::from(offset) }
#[unsafe(no_mangle)] extern "C" fn far_segment() -> u16 { 0 }
#[unsafe(no_mangle)] extern "C" fn is_part_in(part: u8) -> bool { unsafe { PARTS >> part & 1 != 0 } }
#[unsafe(no_mangle)] extern "C" fn far_load_8(s: u16, o: u16) -> u8 { unsafe { FAR[at(s, o)] } }
#[unsafe(no_mangle)] extern "C" fn far_store_8(s: u16, o: u16, v: u8) { unsafe { FAR[at(s, o)] = v } }
#[unsafe(no_mangle)] extern "C" fn far_load_16(s: u16, o: u16) -> u16 { u16::from_le_bytes([far_load_8(s, o), far_load_8(s, o + 1)]) }
#[unsafe(no_mangle)] extern "C" fn far_store_16(s: u16, o: u16, v: u16) { far_store_8(s, o, v as u8); far_store_8(s, o + 1, (v >> 8) as u8) }
fn main() {
    unsafe { PARTS = std::env::args().nth(1).unwrap().parse().unwrap() };
    sample::run(|word| std::io::Write::write_all(&mut std::io::stdout(), &word.to_le_bytes()).unwrap());
}"#;

/// Its output for each choice of parts.
pub fn on_host(source: &str, choices: &[u8]) -> Vec<Vec<u8>> {
    let folder = tempfile::tempdir().unwrap();
    let (file, program) = (folder.path().join("host.rs"), folder.path().join("host"));
    fs::write(&file, format!("mod sample {{ {source}\n}}{HOST}")).unwrap();
    run(Command::new("rustc").args(["--edition=2024", "-Awarnings", "-o"]).arg(&program).arg(file))
        .unwrap();
    let output = |choice: &u8| {
        let output = Command::new(&program).arg(choice.to_string()).output().unwrap();
        assert!(output.status.success() && !output.stdout.is_empty(), "{output:?}");
        output.stdout
    };
    choices.iter().map(output).collect()
}

pub struct Runner(Dos);

impl Runner {
    pub fn new(cpu: Cpu) -> Self {
        let emulated = if cpu == Cpu::I8086 { "8086" } else { "80186" };
        Self(Boot::new(Machine::Dosbox("cga", emulated)).start().unwrap())
    }

    pub fn check(
        &mut self,
        ir: &str,
        options: Options,
        choices: &[u8],
        expected: &[Vec<u8>],
    ) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let name = if options.segments == Segments::One { "command" } else { "driver" };
        let assembly = root().join(format!("tools/lower/tests/lower/{name}.asm"));
        let program = Program { ir, assembly, options, uses_cache: false };
        program.lower(folder.path())?;
        for (&choice, expected) in choices.iter().zip(expected) {
            let output = match options.segments {
                Segments::One => self.as_command(program.link(folder.path())?),
                Segments::Apart => self.as_driver(
                    &Resident::read(&fs::read(program.assemble(folder.path())?)?, &[], true)?,
                    choice,
                ),
            };
            let agreeing =
                output.iter().zip(expected).take_while(|(ours, theirs)| ours == theirs).count();
            ensure!(
                output == *expected,
                "with the parts {choice:04b}, word {} is wrong",
                agreeing / 2
            );
        }
        Ok(())
    }

    fn as_command(&mut self, (image, zeros): (Vec<u8>, usize)) -> Vec<u8> {
        self.0.write_file("SAMPLE.COM", &[image, vec![0; zeros]].concat());
        self.0.capture("SAMPLE.COM", "").bytes
    }

    /// The installer's own linker puts it in the agent's buffer, so CS, DS and SS all differ.
    fn as_driver(&mut self, resident: &Resident, choice: u8) -> Vec<u8> {
        let mut parts = Parts::NONE;
        (0..8).for_each(|bit| parts.set(LIST[bit].part, choice >> bit & 1 != 0));
        let dos = &mut self.0;
        let file = dos.open(0x3C00, "OUTPUT.TMP");
        let (instance, code) = (dos.buffer().0 + 0x10, dos.buffer().0 + 0x100);
        let (memory, bytes) =
            (resident.link(&parts, [instance, code, code], 0), resident.bytes(&parts));
        for (at, length) in
            [(Address(instance, 0), bytes[0]), (Address(code, 0), bytes[1] + bytes[2])]
        {
            dos.write(at, &memory[at.linear()..][..length.into()]);
        }
        let registers = Registers { ds: instance, ..Registers::default() };
        dos.redirected(1, file, |dos| dos.run(&format!("call {code}:0"), registers));
        dos.read_file("OUTPUT.TMP")
    }
}
