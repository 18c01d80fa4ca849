//! A program writes by every path, reads keys and uses the hardware, beside an unruly neighbour.

mod steps;

use crate::*;
use fastrand::Rng;
use rig::screen::Snapshot;
use rig::{Address, Registers, Silence};
use std::time::Duration;
use steps::{Hardware, Kind, List, STEP_BYTES};

suite! {
    the_same_as_under_ansi_sys on [DOS3, DOS6, DR6, FREEDOS], soak kernels();
    the_same_with_any_parts_in_any_place on [DOS6, FREEDOS], soak [DOS5, Machine::retail("pc-7.00"), BOCHS];
    it_finds_a_release_that_breaks_the_rules_of_dos on [DOS6], if has_releases();
    it_finds_a_release_that_runs_into_the_hma_with_a20_off on [DOS6, FREEDOS], if has_releases();
}

const SOURCE: &str = concat!(include_str!("neighbour.asm"), include_str!("program.asm"));

#[derive(Clone, Copy, PartialEq)]
struct Company {
    /// Without it, the timer keeps its usual pace.
    has_fast_timer: bool,
    uses_hardware: bool,
}

const UNRULY: Company = Company { has_fast_timer: true, uses_hardware: false };
const WITH_HARDWARE: Company = Company { uses_hardware: true, ..UNRULY };

#[derive(Debug, PartialEq)]
enum Fault {
    Hang {
        step: Kind,
        is_a20_on: bool,
    },
    Reset,
    /// The neighbour was given the text of a key's definition.
    StolenKey,
    WrongResult {
        step: Kind,
        ours: u16,
        theirs: u16,
    },
    WrongScreen,
}

struct Round {
    screen: Snapshot,
    results: Vec<(Kind, u16)>,
}

/// A machine that is ready for the program.
struct Stage {
    dos: Dos,
    company: Company,
    raw_handle: u16,
    hardware: Option<Hardware>,
}

impl Stage {
    fn new(boot: Boot, company: Company) -> Self {
        let boot = boot.file("CHILD.COM", &rig::assemble(steps::CHILD).unwrap());
        let mut dos = boot.counting_instructions().start().unwrap();
        dos.wait_up_to(Duration::from_secs(30));
        let raw_handle = dos.open(0x3D02, "CON");
        dos.set_raw(raw_handle, true);
        let hardware = company.uses_hardware.then(|| {
            let driver = dos.interrupt(0x2F, Registers::ax(0x4310));
            let allocate = format!("call {}:{}", driver.es, driver.bx);
            let block = dos.run(&allocate, Registers::new(0x0900, 0, 0, 1));
            assert_eq!(block.ax, 1, "there is no XMS memory");
            let xms_driver = Address(driver.es, driver.bx);
            Hardware {
                xms_driver,
                xms_handle: block.dx,
                buffer_segment: dos.buffer().0,
                is_freedos: dos.machine.is_freedos(),
            }
        });
        Self { dos, company, raw_handle, hardware }
    }

    fn round(&mut self, seed: u64) -> Result<Round, Fault> {
        let (dos, list) = (&mut self.dos, List::random(seed, self.raw_handle, self.hardware));
        let buffer = dos.buffer();
        dos.write(buffer, &list.steps);
        dos.write(buffer.plus(steps::DATA), &list.data);
        // Before DOS 3.1 there is no Fail, only Ignore.
        let answer = if (1..310).contains(&dos.machine.version()) { 0 } else { 3 };
        // Even without a driver, DR DOS hangs if the handler asks for the version. DOS 2 then prints
        // on a stack that overflows into the suspended call's (docs/limits.md).
        let may_ask =
            !dos.machine.system().starts_with("dr") && !(1..300).contains(&dos.machine.version());
        let answer = answer | if may_ask { 0x4000 } else { 0 };
        let divisor = if self.company.has_fast_timer { 900 + 37 * (seed % 30) as u16 } else { 0 };
        let registers = Registers::new(seed as u16, divisor, list.kinds.len() as u16, answer);
        dos.start(SOURCE, Registers { si: self.company.uses_hardware.into(), ..registers });
        let neighbour = dos.try_finish();
        if neighbour == Err(Silence::AfterReset) {
            return Err(Fault::Reset);
        }
        let Ok(neighbour) = neighbour else {
            let progress = dos.dump(buffer.plus(steps::PROGRESS).linear(), 2);
            let index = usize::from(u16::from_le_bytes([progress[0], progress[1]])) / STEP_BYTES;
            return Err(Fault::Hang { step: list.kinds[index], is_a20_on: dos.is_a20_on() });
        };
        assert!(divisor == 0 || neighbour.ax > 20, "the neighbour acted {} times", neighbour.ax);
        if neighbour.dx != 0 {
            return Err(Fault::StolenKey);
        }
        let words = dos.read_words(buffer, list.steps.len() / 2);
        let results =
            words.chunks(STEP_BYTES / 2).zip(&list.masks).map(|(step, mask)| step[1] & mask);
        Ok(Round { screen: dos.screen(), results: list.kinds.into_iter().zip(results).collect() })
    }

    /// The error has the seed of the first round that differs.
    fn compare(&mut self, reference: &[Round]) -> Result<(), (u64, Fault)> {
        round_seeds().zip(reference).try_for_each(|(seed, theirs)| {
            let ours = self.round(seed).map_err(|fault| (seed, fault))?;
            let mut results = ours.results.iter().zip(&theirs.results);
            if let Some((&(step, ours), &(_, theirs))) =
                results.find(|(ours, theirs)| ours != theirs)
            {
                return Err((seed, Fault::WrongResult { step, ours, theirs }));
            }
            if ours.screen == theirs.screen { Ok(()) } else { Err((seed, Fault::WrongScreen)) }
        })
    }
}

fn round_seeds() -> Range<u64> {
    seeds(8, 24)
}

/// FreeDOS has no ANSI.SYS, so there the reference is the driver's plainest path, left in peace.
fn reference(boot: Boot, company: Company) -> Vec<Round> {
    let mut stage = match boot.machine.tool("ANSI.SYS") {
        Some(_) => Stage::new(boot.tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS"), company),
        None => {
            Stage::new(boot.autoexec("ANSI /LOW A-"), Company { has_fast_timer: false, ..company })
        }
    };
    round_seeds().map(|seed| stage.round(seed).expect("the reference has failed")).collect()
}

fn the_same_as_under_ansi_sys(machine: Machine) {
    let reference = reference(boot(machine), UNRULY);
    let check = |boot: Boot, command: &str| {
        assert_eq!(
            Stage::new(boot.autoexec(command), UNRULY).compare(&reference),
            Ok(()),
            "{command}"
        );
    };
    for command in ["ANSI", "ANSI SMALL SLOW /SB20", "ANSI V+ U+ L+", "ANSI FULL N+"] {
        check(boot(machine), command);
    }
    // DR DOS sends raw writes past INT 29h, and only the full edition catches them.
    if !machine.system().starts_with("dr") {
        check(tiny::with_tiny(machine), "TINYANSI");
    }
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Low,
    Upper,
    Hma,
    Device,
    FurtherInstance,
}

/// None of them changes what the program's steps draw.
fn random_switches(rng: &mut Rng) -> String {
    let switches = [
        "SMALL",
        "SLOW",
        "A-",
        "G-",
        "M+",
        "V+",
        "U+",
        "L+",
        "/SB50",
        "/SB4K HOTKEY",
        "/COLOR 37;40",
    ];
    let mut chosen = Vec::from_iter(switches.into_iter().filter(|_| rng.u8(..3) == 0));
    chosen.dedup();
    chosen.join(" ")
}

fn the_same_with_any_parts_in_any_place(machine: Machine) {
    let high = || hma::with_a20_switched(machine);
    let reference = reference(high(), WITH_HARDWARE);
    let places = [Place::Hma, Place::Low, Place::Upper, Place::Device, Place::FurtherInstance];
    for (seed, place) in seeds(6, 15).zip(places.into_iter().cycle()) {
        let switches = random_switches(&mut Rng::with_seed(seed + u64::from(machine.version())));
        let command = format!("ANSI {switches}");
        let (boot, report) = match place {
            Place::Low => (high().autoexec(&format!("{command} /LOW")), None),
            // Its EMM386 hangs at the program's XMS calls, under ANSI.SYS too.
            Place::Upper if machine == DOS5 => continue,
            Place::Upper => {
                let boot = memory::with_upper_memory(machine).config("DOS=HIGH");
                (boot.autoexec(&command), Some("upper memory"))
            }
            Place::Hma => (high().autoexec(&command), Some("HMA")),
            Place::Device => (high().config(&format!("DEVICE=ANSI.COM {switches}")), None),
            Place::FurtherInstance => (high().autoexec(&command).autoexec("ANSI /W"), None),
        };
        let mut stage = Stage::new(boot, WITH_HARDWARE);
        let status = succeed(&mut stage.dos, "");
        assert!(report.is_none_or(|place| status.contains(place)), "{place:?}: {status}");
        assert_eq!(stage.compare(&reference), Ok(()), "{command}, {place:?}");
    }
}

fn with_release(boot: Boot, commit: &str, switches: &str) -> Boot {
    boot.file("OLD.COM", &released(commit).unwrap()).autoexec(&format!("OLD {switches}"))
}

fn it_finds_a_release_that_breaks_the_rules_of_dos(machine: Machine) {
    let reference = reference(boot(machine), UNRULY);
    let outcome =
        Stage::new(with_release(boot(machine), "fb45eef", ""), UNRULY).compare(&reference);
    assert!(matches!(outcome, Err((_, Fault::StolenKey))), "{outcome:?}");
}

/// With A20 off it runs into the interrupt table, and may end in any way. So the reason is shown by
/// its passing where its code is low, and where nobody switches A20.
fn it_finds_a_release_that_runs_into_the_hma_with_a20_off(machine: Machine) {
    let high = || hma::with_a20_switched(machine);
    let outcome = |switches: &str, company: Company, reference: &[Round]| {
        Stage::new(with_release(high(), "666517d", switches), company).compare(reference)
    };
    assert_eq!(outcome("/SB50", UNRULY, &reference(high(), UNRULY)), Ok(()));
    let reference = reference(high(), WITH_HARDWARE);
    assert_eq!(outcome("/LOW", WITH_HARDWARE, &reference), Ok(()));
    let outcome = outcome("/SB50", WITH_HARDWARE, &reference);
    assert!(matches!(outcome, Err((_, Fault::Hang { .. } | Fault::Reset))), "{outcome:?}");
}
