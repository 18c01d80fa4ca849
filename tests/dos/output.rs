use crate::common::{Subject, run_cases};
use crate::*;
use rig::model::Model;
use rig::screen::Snapshot;
use rig::{Address, Registers, streams};
use std::fs;
use xtask::art;

suite! {
    cases on [VGA], soak [&[CGA, HERCULES][..], &kernels()].concat();
    random_streams on [VGA, CGA, MDA, FREEDOS, ibm("vga")], soak [&[EGA, HERCULES, XT][..], &kernels()].concat();
    with_parts_left_out on [FREEDOS], soak [VGA];
    real_art on [VGA], soak [FREEDOS, CGA, DOS3, DOS6], if !art().is_empty();
    fast_calls_no_bios_and_slow_only_the_bios on [VGA];
    the_bell_is_short_and_many_sound_once on [VGA];
    the_cursor_can_be_hidden on [VGA, CGA];
    the_cursor_of_ibms_own_bioses on [ibm("mda"), ibm("ega")];
    a_tab_at_the_edge_with_wrap_off_ends on [VGA, MDA, FREEDOS];
    a_tab_inside_a_sequence_ends on [VGA];
    many_spaces_are_no_tab on [VGA];
}

/// With the program and its switches.
pub struct Real(pub Dos, pub &'static str, pub String);

impl Subject for Real {
    fn reset(&mut self) {
        self.0.execute(self.1, "/U");
        self.0.execute(self.1, &self.2);
        self.0.feed(b"\x1b[2J");
    }

    fn send(&mut self, bytes: &[u8]) {
        self.0.feed(bytes);
    }

    fn look(&mut self) -> Snapshot {
        self.0.screen()
    }

    fn is_xterm(&self) -> bool {
        self.2.contains("V+") || self.2.contains("FULL")
    }
}

fn cases(machine: Machine) {
    for speed in ["FAST", "SLOW", "SMALL"] {
        run_cases(
            &mut Real(installed(machine, ""), "ANSI.COM", speed.into()),
            &["classic", "additions"],
        );
        run_cases(
            &mut Real(installed(machine, ""), "ANSI.COM", format!("{speed} V+ U+")),
            &["xterm"],
        );
    }
    let full = &mut Real(installed(machine, ""), "ANSI.COM", "FULL".into());
    run_cases(full, &["classic", "additions", "xterm"]);
}

/// The driver must be fresh.
pub fn compare_with_the_model(dos: &mut Dos, seeds: std::ops::Range<u64>) {
    let video = dos.video();
    let mut model = Model::new(video.columns, video.rows, 200);
    dos.feed(b"\x1b[2J");
    for seed in seeds {
        for stream in streams::mixed(seed, 3000).chunks(750) {
            model.write(stream);
            if seed % 2 == 0 || !dos.machine.has_real_kernel() {
                dos.feed(stream);
            } else {
                dos.set_raw(1, true);
                dos.write_handle(1, stream);
                dos.set_raw(1, false);
            }
            dos.screen().assert_is(&model.screen(), &format!("seed {seed}"));
        }
    }
}

fn random_streams(machine: Machine) {
    let dos = &mut installed(machine, "");
    for switches in ["FAST", "SLOW", "SMALL", "SMALL SLOW"] {
        reinstall(dos, switches);
        compare_with_the_model(dos, seeds(2, 12));
    }
}

fn with_parts_left_out(machine: Machine) {
    let dos = &mut installed(machine, "");
    for switches in
        ["A-", "G-", "I-", "A- G- I-", "SMALL A+", "SMALL G+ I+", "/SB50", "SMALL /SB50", "L+"]
    {
        reinstall(dos, switches);
        compare_with_the_model(dos, 20..22);
    }
}

pub fn with_art(boot: Boot) -> Boot {
    art().iter().fold(boot, |boot, path| {
        boot.file(path.file_name().unwrap().to_str().unwrap(), &fs::read(path).unwrap())
    })
}

/// Not for DR DOS, whose `COMMAND /C` leaves another screen, under its own ANSI.SYS too.
pub fn compare_with_the_art(dos: &mut Dos, what: &str) {
    for path in art() {
        dos.feed(b"\x1b[0m\x1b[2J");
        dos.shell(&format!("TYPE {}", path.file_name().unwrap().display()));
        let stored = fs::read(path.with_extension("BIN")).unwrap();
        let cells = stored.as_chunks().0.iter().map(|cell| u16::from_le_bytes(*cell)).collect();
        let screen = dos.screen();
        screen.assert_is(
            &Snapshot { cells, ..screen.clone() },
            &format!("{} {what}", path.display()),
        );
    }
}

fn real_art(machine: Machine) {
    let dos = &mut with_art(boot(machine)).autoexec("ANSI").start().unwrap();
    for speed in ["FAST", "SLOW", "SMALL", "FULL", "FULL SLOW"] {
        reinstall(dos, speed);
        compare_with_the_art(dos, speed);
    }
}

fn fast_calls_no_bios_and_slow_only_the_bios(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let calls = dos.load("dw 0");
    // This BIOS draws nothing.
    dos.hook(0x10, &format!("inc word [cs:{}]\niret", calls.1));
    succeed(dos, "/E2J");
    dos.write_words(calls, &[0]);
    dos.feed(b"plain\r\n\x1b[1mbold\x1b[K\x1b[25H\n");
    assert_eq!((dos.word(calls), dos.screen().line(1)), (0, "bold".into()));
    succeed(dos, "SLOW");
    let before = dos.read(Address(0xB800, 0), 4000);
    dos.feed(b"plain\r\n\x1b[H\x1b[P\x1b[2J");
    assert!(dos.word(calls) > 0 && dos.read(Address(0xB800, 0), 4000) == before);
}

fn the_bell_is_short_and_many_sound_once(machine: Machine) {
    let dos = &mut installed(machine, "");
    let ticks_of_sound = dos.load("dw 0");
    dos.hook(
        0x1C,
        &format!(
            "push ax\nin al, 61h\nand ax, 2\nshr ax, 1\nadd [cs:{}], ax\npop ax",
            ticks_of_sound.1
        ),
    );
    let ring = "mov ds, cx\nmov cx, 20\n.wait: hlt\nloop .wait\nmov bx, [46Ch]\nmov cx, 500\n\
        .ring: mov al, 7\nint 29h\nloop .ring\nsub bx, [46Ch]\nneg bx\nin al, 61h";
    let after = dos.run(ring, Registers::default());
    assert!(after.bx <= 4 && after.al() & 2 == 0, "{after:?}");
    assert!((1..=4).contains(&dos.word(ticks_of_sound)));
}

fn the_cursor_can_be_hidden(machine: Machine) {
    let dos = &mut installed(machine, "");
    let shape = dos.word(Address(0x40, 0x60));
    dos.feed(b"\x1b[?25l");
    assert_eq!(dos.word(Address(0x40, 0x60)), shape | 0x2000);
    dos.feed(b"\x1b[?25h");
    assert_eq!(dos.word(Address(0x40, 0x60)), shape);
}

/// The 6845's registers can't be read, so the shape is taken from the call to the BIOS.
fn the_cursor_of_ibms_own_bioses(machine: Machine) {
    let dos = &mut installed(machine, "");
    let shape = dos.load("dw 0");
    dos.hook(0x10, &format!("cmp ah, 1\njne previous\nmov [cs:{}], cx", shape.1));
    let is_exact = |dos: &mut Dos| dos.word(Address(0x40, 0x87)) & 1 != 0;
    if machine == ibm("mda") {
        dos.feed(b"\x1b[?25l\x1b[?25h");
        assert_eq!(dos.word(shape), 0x0B0C);
    } else {
        dos.feed(b"\x1b[=43h");
        assert_eq!((dos.video().rows, dos.word(shape), is_exact(dos)), (43, 0x0607, true));
        dos.feed(b"\x1b[=3h");
        assert_eq!((dos.video().rows, is_exact(dos)), (25, false));
    }
}

fn a_tab_at_the_edge_with_wrap_off_ends(machine: Machine) {
    let dos = &mut installed(machine, "");
    for switches in ["FAST", "SLOW", "SMALL /B0"] {
        reinstall(dos, switches);
        dos.write_handle(1, format!("\x1b[=7l\r{}\t\t\tb\r\nc", "a".repeat(75)).as_bytes());
        let screen = dos.screen();
        assert_eq!(screen.line(1), format!("{}    b", "a".repeat(75)), "{switches}");
        assert_eq!((screen.line(2), screen.cursor), ("c".into(), (2, 2)), "{switches}");
    }
}

fn a_tab_inside_a_sequence_ends(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.write_handle(1, b"ab\x1b[1;\tcd\r\n\x1b[=7l\x1b[75G\x1b[\te\r\nf\x1b[\"\tg");
    let screen = dos.screen();
    assert_eq!(screen.line(1), "ab      cd");
    assert_eq!(screen.line(2), format!("{:>80}", "e"));
    assert_eq!(screen.line(3), "f       g");
}

fn many_spaces_are_no_tab(machine: Machine) {
    let dos = &mut installed(machine, "SLOW /B300");
    dos.write_handle(1, format!("{:1001}", "").as_bytes());
    assert_eq!(dos.screen().cursor, (13, 42));
    let definition = format!("\x1b[97;\"{:255}\"p", "");
    dos.write_handle(1, definition.repeat(2).as_bytes());
    assert!(succeed(dos, "/L").starts_with(&definition));
    dos.write_handle(1, format!("\x1b[=7l{:255}", "").as_bytes());
    assert_eq!(dos.screen().cursor, (13, 80));
}
