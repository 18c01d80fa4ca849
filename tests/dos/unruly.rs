//! A program writes by every path and reads keys, beside the neighbour of neighbour.asm.

use crate::*;
use fastrand::Rng;
use rig::Registers;
use rig::screen::Snapshot;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

suite! {
    the_same_as_under_ansi_sys on [DOS3, DOS6, DR6, FREEDOS], soak kernels();
    it_finds_the_faults_of_a_release on [DOS6], if has_releases();
}

const STEP_BYTES: usize = 10;
const TEXTS: usize = 0x4000;
const PRINTER: u16 = 4;

#[derive(Clone, Copy)]
enum Kind {
    OneCall,
    EachByDos,
    EachBy29h,
    TypeKey,
}

#[derive(Default)]
struct List {
    steps: Vec<u8>,
    texts: Vec<u8>,
    /// Which bits of each step's result mean something.
    masks: Vec<u16>,
}

impl List {
    fn add(&mut self, kind: Kind, ax: u16, handle: u16, text: &str, mask: u16) {
        let is_whole = match kind {
            Kind::OneCall => handle != PRINTER,
            Kind::EachByDos => !text.contains('^'),
            // ANSI.SYS can't be re-entered.
            Kind::EachBy29h | Kind::TypeKey => false,
        };
        let text = text.replace('^', "\x1b[");
        self.steps.extend([kind as u8, is_whole.into()]);
        let words = [ax, handle, text.len() as u16, (TEXTS + self.texts.len()) as u16];
        self.steps.extend(words.map(u16::to_le_bytes).as_flattened());
        self.texts.extend(text.bytes().chain(*b"$"));
        self.masks.push(mask);
    }

    fn write(&mut self, rng: &mut Rng, raw: u16, text: &str) {
        match rng.u8(..6) {
            0 => self.add(Kind::OneCall, 0x4000, 1, text, 0xFFFF),
            1 => self.add(Kind::OneCall, 0x4000, raw, text, 0xFFFF),
            2 => self.add(Kind::OneCall, 0x0900, 0, text, 0),
            3 => self.add(Kind::EachByDos, 0x0200, 0, text, 0),
            4 => self.add(Kind::EachByDos, 0x0600, 0, text, 0),
            _ => self.add(Kind::EachBy29h, 0, 0, text, 0),
        }
    }

    /// It keeps to what every ANSI.SYS does alike, and has a key waiting most of the time.
    fn random(seed: u64, raw: u16) -> Self {
        let (mut rng, mut list) = (Rng::with_seed(seed), Self::default());
        list.add(Kind::OneCall, 0x4000, 1, "^0m^2J^97;\"xy\"p", 0);
        for _ in 0..25 {
            let (key, characters) = [(0x1E61, 2), (0x3062, 1)][rng.usize(..2)];
            list.add(Kind::TypeKey, key, 0, "", 0);
            for _ in 0..2 {
                let [first, second] = [(); 2]
                    .map(|()| String::from_iter((0..rng.u8(1..16)).map(|_| rng.lowercase())));
                let (row, column, colour) = (rng.u8(1..24), rng.u8(1..20), rng.u8(31..38));
                list.write(
                    &mut rng,
                    raw,
                    &format!("^{row};{column}H{first}^K^1;{colour}m{first}^2C^0m"),
                );
                list.write(&mut rng, raw, &second);
            }
            match rng.u8(..6) {
                0 => list.add(Kind::OneCall, 0x4000, PRINTER, "p", 0xFFFF),
                1 => list.write(&mut rng, raw, "^25;1Hlast\r\n"),
                _ => {}
            }
            for _ in 0..characters {
                list.add(Kind::OneCall, [0x0700, 0x0800][rng.usize(..2)], 0, "", 0xFF);
            }
        }
        list
    }
}

type Round = (Snapshot, Vec<u16>);

/// With `is_calm`, the timer keeps its usual pace.
fn rounds(boot: Boot, is_calm: bool) -> Vec<Round> {
    let dos = &mut boot.counting_instructions().start().unwrap();
    dos.wait_up_to(Duration::from_secs(20));
    let raw = dos.open(0x3D02, "CON");
    dos.set_raw(raw, true);
    // Before DOS 3.1 there is no Fail, only Ignore.
    let answer = if (1..310).contains(&dos.machine.version()) { 0 } else { 3 };
    // Even without a driver, DR DOS hangs if the handler asks for the version.
    let answer = answer | if dos.machine.system().starts_with("dr") { 0 } else { 0x4000 };
    let round = |seed: u64| {
        let (list, buffer) = (List::random(seed, raw), dos.buffer());
        dos.write(buffer, &list.steps);
        dos.write(buffer.plus(TEXTS as u16), &list.texts);
        let divisor = if is_calm { 0 } else { 900 + 37 * (seed % 30) as u16 };
        let steps = list.masks.len();
        let neighbour = dos.run(
            include_str!("neighbour.asm"),
            Registers::new(seed as u16, divisor, steps as u16, answer),
        );
        assert!(is_calm || neighbour.ax > 20, "the neighbour acted {} times", neighbour.ax);
        assert_eq!(neighbour.dx, 0, "the neighbour was given a definition");
        let words = dos.read_words(buffer, steps * STEP_BYTES / 2);
        let results =
            words.chunks(STEP_BYTES / 2).zip(&list.masks).map(|(step, mask)| step[1] & mask);
        (dos.screen(), results.collect())
    };
    (0..amount(8, 40)).map(round).collect()
}

/// FreeDOS has no ANSI.SYS, so there the reference is the driver itself, left in peace.
fn reference(machine: Machine) -> Vec<Round> {
    match machine.tool("ANSI.SYS") {
        Some(_) => rounds(boot(machine).tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS"), false),
        None => rounds(boot(machine).autoexec("ANSI A-"), true),
    }
}

fn compare(boot: Boot, command: &str, reference: &[Round]) {
    for (seed, (ours, theirs)) in
        rounds(boot.autoexec(command), false).iter().zip(reference).enumerate()
    {
        ours.0.assert_is(&theirs.0, &format!("{command}, seed {seed}"));
        assert_eq!(ours.1, theirs.1, "{command}, seed {seed}");
    }
}

fn the_same_as_under_ansi_sys(machine: Machine) {
    let reference = reference(machine);
    for command in ["ANSI", "ANSI SMALL SLOW /SB20", "ANSI V+ U+ L+"] {
        compare(boot(machine), command, &reference);
    }
    // DR DOS sends raw writes past INT 29h, and only the full edition catches them.
    if !machine.system().starts_with("dr") {
        compare(tiny::with_tiny(machine), "TINYANSI", &reference);
    }
}

fn it_finds_the_faults_of_a_release(machine: Machine) {
    let (reference, old) =
        (reference(machine), boot(machine).file("OLD.COM", &released("fb45eef").unwrap()));
    assert!(catch_unwind(AssertUnwindSafe(|| compare(old, "OLD", &reference))).is_err());
}
