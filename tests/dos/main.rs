//! The real ANSI.COM, on real DOS systems in emulators. Each test runs on the machines named with
//! it, and in the soak on a share of some more. One that lacks its machine or its files is reported as ignored,
//! by name.

mod a20;
mod adapters;
#[path = "../common/mod.rs"]
mod common;
mod config_sys;
mod display_calls;
mod dosbox;
mod fast_calls;
mod full;
mod graphics;
mod history;
mod hma;
mod install;
mod interrupts_off;
mod kept_rows;
mod kernels;
mod keyboard_neighbours;
mod keys;
mod look;
mod memory;
mod multitaskers;
mod music;
mod neighbours;
mod output;
mod recovery;
mod rules;
mod screens;
mod serial;
mod shipping;
mod stored_keys;
mod stress;
mod tiny;
mod unruly;
mod whole_writes;
mod xterm;

use libtest_mimic::{Arguments, Trial};
use rig::{Boot, Dos, Floppy, Machine, Output, RETAIL};
use std::ops::Range;
use std::sync::LazyLock;
use xtask::{Build, Edition};

const VGA: Machine = Machine::Dosbox("vgaonly", "8086");
const SVGA: Machine = Machine::Dosbox("svga_et4000", "386");
const EGA: Machine = Machine::Dosbox("ega", "8086");
const CGA: Machine = Machine::Dosbox("cga", "8086");
const HERCULES: Machine = Machine::Dosbox("hercules", "8086");
const MDA: Machine = Machine::Dosbox("mda", "8086");
const FREEDOS: Machine = Machine::Qemu(Floppy::FreeDos13);
const OLD_FREEDOS: Machine = Machine::Qemu(Floppy::Kernel2040);
const XT: Machine = Machine::FreeDosXt;
const DOS2: Machine = Machine::retail("pc-2.10");
const DOS3: Machine = Machine::retail("ms-3.30");
const DOS4: Machine = Machine::retail("ms-4.01");
const DOS5: Machine = Machine::retail("ms-5.00");
const DOS6: Machine = Machine::retail("ms-6.22");
const DR5: Machine = Machine::retail("dr-5.00");
const DR6: Machine = Machine::retail("dr-6.00");
const BOCHS: Machine = Machine::Bochs(Floppy::Retail("ms-6.22"));

const fn ibm(adapter: &'static str) -> Machine {
    Machine::Xt(adapter, "ms-3.30")
}

/// Every real kernel.
fn kernels() -> Vec<Machine> {
    RETAIL.map(Machine::retail).into_iter().chain([FREEDOS, OLD_FREEDOS, BOCHS]).collect()
}

/// One for each way in which kernels lay out their tables.
const LAYOUTS: [Machine; 7] =
    [DOS2, Machine::retail("pc-3.00"), DOS3, DOS6, Machine::retail("dr-3.41"), DR6, FREEDOS];

/// The soak's further machines are dealt out to so many seeds, each of which then fits in an hour.
const SOAK_SHARES: u64 = 3;

/// `SOAK` holds it.
fn soak_seed() -> Option<u64> {
    std::env::var("SOAK").ok().map(|seed| seed.parse().expect("SOAK must be a number"))
}

/// How much to do: a little, or in the soak a lot.
fn amount<T>(little: T, lot: T) -> T {
    if soak_seed().is_some() { lot } else { little }
}

/// So many seeds for random input. Each soak has others.
fn seeds(few: u64, many: u64) -> Range<u64> {
    soak_seed().map_or(0..few, |seed| seed * many..(seed + 1) * many)
}

fn has_program(name: &str) -> bool {
    rig::cache::program(&format!("disks/programs/{name}")).is_some()
}

fn program(name: &str) -> Vec<u8> {
    rig::cache::program(&format!("disks/programs/{name}")).unwrap()
}

const RELEASES: [&str; 3] = ["66401c1", "fb45eef", "666517d"];

/// The program of a release. Their folder lies beside the project, or is named by `ANSI_RELEASED`.
fn released(commit: &str) -> Option<Vec<u8>> {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/released");
    std::fs::read(format!(
        "{}/{commit}.COM",
        std::env::var("ANSI_RELEASED").unwrap_or(beside.into())
    ))
    .ok()
}

fn has_releases() -> bool {
    RELEASES.iter().all(|commit| released(commit).is_some())
}

static BUILD: LazyLock<Build> = LazyLock::new(|| xtask::build(Edition::Full).unwrap());
static TINY: LazyLock<Build> = LazyLock::new(|| xtask::build(Edition::Tiny).unwrap());

type Test = fn(Machine);

#[derive(Default)]
struct Suite {
    trials: Vec<Trial>,
    /// How many runs on the soak's further machines have been dealt out.
    dealt: u64,
}

impl Suite {
    /// The usual machines, and of the further ones this soak's share.
    fn machines(&mut self, usual: &[Machine], further: &[Machine]) -> Vec<Machine> {
        let mut is_dealt_to_us = |_: &&Machine| {
            self.dealt += 1;
            soak_seed().is_some_and(|seed| seed % SOAK_SHARES == self.dealt % SOAK_SHARES)
        };
        let further = further.iter().filter(|machine| !usual.contains(machine));
        usual.iter().chain(further.filter(&mut is_dealt_to_us)).copied().collect()
    }

    fn add_if(&mut self, can_run: bool, name: &str, test: Test, machines: &[Machine]) {
        for &machine in machines {
            let run = move || {
                test(machine);
                Ok(())
            };
            let trial = Trial::test(format!("{name} on {machine:?}"), run);
            self.trials.push(trial.with_ignored_flag(!can_run || !machine.is_available()));
        }
    }
}

/// Declares a module's tests: `name on machines`, then `, soak machines` for further ones, and
/// `, if condition` where it needs more than a machine.
macro_rules! suite {
    ($($test:ident on $machines:expr $(, soak $more:expr)? $(, if $condition:expr)?;)*) => {
        pub fn register(suite: &mut crate::Suite) {$(
            let name = concat!(module_path!(), "::", stringify!($test));
            let more: Vec<Machine> = [$($more.to_vec(),)? Vec::new()].concat();
            let machines = suite.machines(&$machines, &more);
            suite.add_if([$($condition)?].iter().all(|met: &bool| *met), name, $test, &machines);
        )*}
    };
}
use suite;

fn main() {
    let mut suite = Suite::default();
    let modules = [
        multitaskers::register,
        stress::register,
        unruly::register,
        rules::register,
        hma::register,
        a20::register,
        interrupts_off::register,
        adapters::register,
        kept_rows::register,
        tiny::register,
        kernels::register,
        whole_writes::register,
        fast_calls::register,
        install::register,
        config_sys::register,
        memory::register,
        xterm::register,
        full::register,
        serial::register,
        look::register,
        output::register,
        keys::register,
        keyboard_neighbours::register,
        stored_keys::register,
        screens::register,
        graphics::register,
        display_calls::register,
        neighbours::register,
        recovery::register,
        history::register,
        music::register,
        dosbox::register,
        shipping::register,
    ];
    modules.iter().for_each(|register| register(&mut suite));
    let mut arguments = Arguments::from_args();
    // An emulator spends some of its time waiting, for a disk or for the host.
    arguments
        .test_threads
        .get_or_insert(1 + std::thread::available_parallelism().map_or(1, usize::from));
    libtest_mimic::run(&arguments, suite.trials).exit();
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

/// Removes the driver, and installs it again on a clear screen.
fn reinstall(dos: &mut Dos, arguments: &str) {
    succeed(dos, "/U");
    succeed(dos, &format!("{arguments} /E2J"));
}

fn read_characters(dos: &mut Dos, function: u16, count: usize) -> Vec<u8> {
    (0..count)
        .map(|_| dos.interrupt(0x21, rig::Registers::new(function, 0, 0, 0xFF)).al())
        .collect()
}

fn is_key_waiting(dos: &mut Dos) -> bool {
    dos.interrupt(0x21, rig::Registers::ax(0x0B00)).al() != 0
}
