//! Lines that programs scroll away through the BIOS.

use super::*;
use fastrand::Rng;
use rig::model::Model;
use rig::{Registers, streams};

suite! {
    a_mixture_is_kept_as_the_model_keeps_it
        on [SVGA, CGA, HERCULES, DOS6, BOCHS, ibm("vga"), ibm("cga"), ibm("ega")],
        soak [VGA, EGA, FREEDOS, DOS2, DR6, ibm("mda")];
    a_window_adds_nothing on [VGA, DOS6];
    edit_loses_no_line on [DOS5], if DOS5.tool("QBASIC.EXE").is_some();
    the_coloured_dir_of_4dos on [SVGA], if rig::cache::program("4DOS.COM").is_some();
    it_takes_little_of_the_programs_stack on [DOS6];
}

/// Does the same to DOS and to the model, to which it says everything by sequences.
struct Mixer<'a> {
    dos: &'a mut Dos,
    model: Model,
    /// What the models of earlier modes have kept.
    kept: Vec<Vec<u16>>,
    rng: Rng,
    size: (usize, usize),
}

impl Mixer<'_> {
    fn text(&mut self, most_pieces: usize) -> Vec<u8> {
        let rng = &mut self.rng;
        let piece = |_| match rng.u8(..12) {
            0..5 => b"\r\n".to_vec(),
            5 => vec![*rng.choice(b"\n\r\x08").unwrap()],
            6 => vec![b' '; rng.usize(1..9)],
            _ => Vec::from_iter((0..rng.usize(1..90)).map(|_| rng.alphanumeric() as u8)),
        };
        (0..most_pieces).flat_map(piece).collect()
    }

    fn by_dos(&mut self, bytes: &[u8]) {
        self.dos.write_handle(1, bytes);
        self.model.write(bytes);
    }

    fn by_teletype(&mut self) {
        let text = self.text(12);
        self.dos.fill_buffer(&text);
        let routine = "lodsb\npush si\nmov ah, 0Eh\nint 10h\npop si\nloop routine";
        self.dos.run(routine, Registers::new(0, 7, text.len() as u16, 0));
        self.model.write(&text);
    }

    /// It may be longer than the screen.
    fn by_string(&mut self) {
        let most_pieces = *self.rng.choice(&[1, 1, 8, 70]).unwrap();
        let (text, mode) = (self.text(most_pieces), self.rng.u16(..4));
        let (column, row) = (self.rng.usize(..self.size.0), self.size.1 - self.rng.usize(1..20));
        let is_ibms = matches!(self.dos.machine, Machine::Xt(..));
        let with_attribute = |&byte: &u8| match mode < 2 || is_ibms && byte < b' ' {
            true => vec![byte],
            false => vec![byte, 0x0A],
        };
        self.dos.fill_buffer(&Vec::from_iter(text.iter().flat_map(with_attribute)));
        let call =
            Registers::new(0x1300 | mode, 0x0E, text.len() as u16, (256 * row + column) as u16);
        self.dos.run("xor bp, bp\nint 10h", call);
        let back = if mode % 2 == 0 { "\x1b[u" } else { "" };
        let start = format!("\x1b[s\x1b[{};{}H", row + 1, column + 1);
        self.model.write(&[start.as_bytes(), &text, back.as_bytes()].concat());
    }

    fn by_scroll(&mut self) {
        let (columns, rows) = self.size;
        let lines = *self.rng.choice(&[0, 1, 1, 1, 3, 20]).unwrap();
        let (top, bottom) = if lines == 1 && self.rng.bool() { (2, 20) } else { (0, rows - 1) };
        let corner = (256 * bottom + columns - 1) as u16;
        self.dos.interrupt(0x10, Registers::new(0x0600 | lines as u16, 0x0700, 256 * top, corner));
        let same = match (lines, top) {
            (0, _) => "\x1b[2J".into(),
            (_, 0) => format!("\x1b[{rows}H{}", "\n".repeat(lines)),
            _ => "\x1b[3H\x1b[M\x1b[21H\x1b[L".into(),
        };
        self.model.write(format!("\x1b[s{same}\x1b[u").as_bytes());
    }

    fn change_mode(&mut self) {
        let modes: &[u16] = match self.dos.machine {
            HERCULES | Machine::Xt("mda", _) => &[7],
            SVGA => &[1, 3, 0x23, 0x22],
            _ => &[1, 3],
        };
        self.dos.interrupt(0x10, Registers::ax(*self.rng.choice(modes).unwrap()));
        self.model.write(b"\x1b[2J");
        self.kept.append(&mut self.model.grid().kept);
        let video = self.dos.video();
        self.size = (video.columns, video.rows);
        self.model = Model::new(video.columns, video.rows, 200);
    }

    fn step(&mut self) {
        match self.rng.u8(..21) {
            0..5 => {
                let (colour, text) = (self.rng.u8(31..38), self.text(20));
                self.by_dos(&[format!("\x1b[{colour}m").as_bytes(), &text].concat())
            }
            5..10 => self.by_teletype(),
            10..15 => self.by_string(),
            15..20 => self.by_scroll(),
            _ => self.change_mode(),
        }
    }

    /// The model's history, and then its screen.
    fn rows(&mut self) -> Vec<Vec<u16>> {
        let screen = self.model.screen();
        let screen = Vec::from_iter(screen.cells.chunks(screen.columns).map(Vec::from));
        [&self.kept[..], &self.model.grid().kept, &screen].concat()
    }
}

fn last_difference(saved: &[u8], expected: &[u8]) -> String {
    let [saved, expected] = [saved, expected].map(String::from_utf8_lossy);
    let pairs = saved.lines().rev().zip(expected.lines().rev());
    let counts = (saved.lines().count(), expected.lines().count());
    format!("{counts:?} lines; {:?}", pairs.enumerate().find(|(_, pair)| pair.0 != pair.1))
}

fn a_mixture_is_kept_as_the_model_keeps_it(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI").start().unwrap();
    let is_slow = matches!(machine, Machine::Xt(..));
    for seed in if is_slow { seeds(2, 3) } else { seeds(4, 8) } {
        let switches =
            ["/SB150", "SLOW /SB 6K", "SMALL /SB150", "/SB6K L+ HOTKEY"][seed as usize % 4];
        dos.interrupt(0x10, Registers::ax(3));
        reinstall(dos, switches);
        let (model, rng) = (Model::new(80, 25, 200), Rng::with_seed(seed));
        let mut mixer = Mixer { dos, model, kept: Vec::new(), rng, size: (80, 25) };
        for round in 0..if is_slow { 3 } else { 12 } {
            (0..20).for_each(|_| mixer.step());
            let (rows, saved) = (mixer.rows(), ansi(mixer.dos, "/SAVE").bytes);
            let what = format!("{switches}, seed {seed}, round {round}");
            let last =
                |count: usize| saved_text(&rows[rows.len().saturating_sub(count + mixer.size.1)..]);
            // No line takes 6 KB / 40.
            let fewest = last(if switches.contains('K') { 40 } else { 150 });
            let most = if switches.contains('K') { saved_text(&rows) } else { last(150) };
            let is_right = saved.ends_with(&fewest) && most.ends_with(&saved);
            assert!(is_right, "{what}, {:?}: {}", mixer.size, last_difference(&saved, &most));
        }
        assert!(is_slow || mixer.rows().len() > 700, "the store must wrap many times");
    }
}

/// An editor has a line of its own at the top or the bottom, or a frame.
fn a_window_adds_nothing(machine: Machine) {
    let dos = &mut installed(machine, "");
    reinstall(dos, "/SB");
    write_lines(dos, 1..=24);
    dos.feed(b"status");
    for (first, last) in [(0x0100, 0x184F), (0, 0x174F), (0x0001, 0x184F), (0, 0x184E)] {
        dos.interrupt(0x10, Registers::new(0x0601, 0x0700, first, last));
        dos.feed(b"\rstatus");
    }
    dos.interrupt(0x10, Registers::new(0x0701, 0x0700, 0, 0x184F));
    assert!(top_line_after(dos, &[CTRL_PAGE_UP]).ends_with("-0/0"));
}

pub fn with_edit(boot: Boot) -> Boot {
    ["EDIT.COM", "QBASIC.EXE"]
        .iter()
        .fold(boot, |boot, name| boot.file(name, &DOS5.tool(name).unwrap()))
}

fn edit_loses_no_line(machine: Machine) {
    let dos = &mut with_edit(boot(machine)).autoexec("ANSI /SB 16K /E2J").start().unwrap();
    write_lines(dos, 1..=60);
    dos.start_program("EDIT.COM", "NEW.TXT");
    multitaskers::wait_for(dos, "NEW.TXT");
    multitaskers::press(dos, "alt-f x");
    dos.finish_program();
    let expected = saved_lines(1..=60);
    let saved = succeed(dos, "/SAVE");
    assert!(saved.ends_with(&expected), "{saved}");
}

fn the_coloured_dir_of_4dos(machine: Machine) {
    let boot = boot(machine).file("4DOS.COM", &rig::cache::program("4DOS.COM").unwrap());
    let batch = b"@ECHO OFF\r\nSET COLORDIR=txt:bri yel\r\nDIR *.TXT\r\n";
    let dos = &mut boot.file("D.BAT", batch).autoexec("ANSI /SB").start().unwrap();
    (100..164).for_each(|number| dos.write_file(&format!("F{number}.TXT"), b""));
    write_lines(dos, 1..=40);
    dos.execute("4DOS.COM", "/C D.BAT");
    assert!(dos.screen().cells.contains(&0x0E31), "it is not in colour");
    let saved = succeed(dos, "/SAVE").to_uppercase();
    let lines = (1..=40).map(|line| format!("LINE {line}\r"));
    for text in lines.chain((100..164).map(|number| format!("F{number}"))) {
        assert_eq!(saved.matches(&text).count(), 1, "{text} in\n{saved}");
    }
}

fn it_takes_little_of_the_programs_stack(machine: Machine) {
    let dos = &mut hotkey::with_a_hungry_xms_driver(machine, "/SB /E2J");
    let text = streams::text(1, 40);
    dos.fill_buffer(&text);
    let teletype = ".next: lodsb\nmov ah, 0Eh\nint 10h\nloop .next";
    let (_, taken) =
        hotkey::on_a_watched_stack(dos, teletype, Registers::new(0, 7, text.len() as u16, 0));
    assert!(taken <= hotkey::SMALL_STACK, "it takes {taken} bytes");
    assert!(succeed(dos, "/SAVE").lines().count() >= 40);
}
