//! The real ANSI.COM, on real DOS systems in emulators. Each test runs on the machines named with
//! it. One that lacks its machine or its files is reported as ignored, by name.

#[path = "../common/mod.rs"]
mod common;
mod display_calls;
mod graphics;
mod install;
mod keys;
mod neighbours;
mod output;
mod screens;
mod shipping;
mod stored_keys;
mod stress;
mod whole_writes;

use libtest_mimic::{Arguments, Trial};
use rig::{Boot, Dos, Floppy, Machine, Output};
use std::sync::LazyLock;
use xtask::{Build, Cpu};

const VGA: Machine = Machine::Dosbox("vgaonly", "8086");
const SVGA: Machine = Machine::Dosbox("svga_et4000", "386");
const EGA: Machine = Machine::Dosbox("ega", "8086");
const CGA: Machine = Machine::Dosbox("cga", "8086");
const HERCULES: Machine = Machine::Dosbox("hercules", "8086");
const MDA: Machine = Machine::Dosbox("mda", "8086");
const FREEDOS: Machine = Machine::Qemu(Floppy::FreeDos13);
const OLD_FREEDOS: Machine = Machine::Qemu(Floppy::Kernel2040);
const XT: Machine = Machine::FreeDosXt;

fn build(cpu: Cpu) -> Build {
    xtask::build(cpu, tempfile::tempdir().unwrap().path()).unwrap()
}

static BUILD: LazyLock<Build> = LazyLock::new(|| build(Cpu::I8086));

type Test = fn(Machine);

#[derive(Default)]
struct Suite(Vec<Trial>);

impl Suite {
    fn add_if(&mut self, can_run: bool, name: &str, test: Test, machines: &[Machine]) {
        for &machine in machines {
            let run = move || {
                test(machine);
                Ok(())
            };
            let trial = Trial::test(format!("{name} on {machine:?}"), run);
            self.0.push(trial.with_ignored_flag(!can_run || !machine.is_available()));
        }
    }
}

/// Declares a module's tests: `name on [machines]`, and `if condition` where it needs more.
macro_rules! suite {
    ($($test:ident on $machines:tt $(if $condition:expr)?;)*) => {
        pub fn register(suite: &mut crate::Suite) {$(
            let name = concat!(module_path!(), "::", stringify!($test));
            suite.add_if([$($condition)?].iter().all(|met: &bool| *met), name, $test, &$machines);
        )*}
    };
}
use suite;

fn main() {
    let mut suite = Suite::default();
    stress::register(&mut suite);
    install::register(&mut suite);
    output::register(&mut suite);
    keys::register(&mut suite);
    stored_keys::register(&mut suite);
    screens::register(&mut suite);
    graphics::register(&mut suite);
    display_calls::register(&mut suite);
    neighbours::register(&mut suite);
    whole_writes::register(&mut suite);
    shipping::register(&mut suite);
    libtest_mimic::run(&Arguments::from_args(), suite.0).exit();
}

fn boot(machine: Machine) -> Boot {
    Boot::new(machine).file("ANSI.COM", &BUILD.program)
}

/// With `ANSI` in AUTOEXEC.BAT, and a clear screen.
fn installed(machine: Machine, arguments: &str) -> Dos {
    let mut dos = boot(machine).autoexec(&format!("ANSI {arguments}")).start().unwrap();
    dos.feed(b"\x1b[2J");
    dos
}

fn ansi(dos: &mut Dos, arguments: &str) -> Output {
    dos.capture("ANSI.COM", arguments)
}

/// Runs a command that must succeed, and gives what it printed.
#[track_caller]
fn succeed(dos: &mut Dos, arguments: &str) -> String {
    let output = ansi(dos, arguments);
    assert_eq!(output.code, 0, "ANSI {arguments}: {}", output.text());
    output.text()
}

/// Runs a command that must fail with one line, which holds `reason`.
#[track_caller]
fn refuse(dos: &mut Dos, arguments: &str, reason: &str) {
    let output = ansi(dos, arguments);
    let text = output.text();
    assert!(
        output.code == 1 && text.contains(reason) && text.lines().count() == 1,
        "ANSI {arguments}: {text}"
    );
}

/// The interrupt table and the free memory. INT 22h is left out: each EXEC sets it.
fn system_state(dos: &mut Dos) -> (Vec<u16>, (u16, u16)) {
    let mut table = dos.read_words(rig::Address(0, 0), 512);
    table.drain(2 * 0x22..2 * 0x23);
    (table, dos.free_memory())
}

/// Whether the console acts on sequences.
fn is_acting(dos: &mut Dos) -> bool {
    dos.write_handle(1, b"\x1b[2J\x1b[3;3H");
    dos.screen().cursor == (3, 3)
}
