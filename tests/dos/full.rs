//! `FULL`, and what makes it fit to be left on: `CLS`, `X+`, answers; and `N+`.

use crate::multitaskers::press;
use crate::*;
use rig::model::Model;
use rig::{Registers, streams};

suite! {
    takes_little_with_its_code_in_the_hma on [DOS6, FREEDOS, SVGA];
    as_a_device on [DOS6, FREEDOS];
    without_xms_its_history_is_small on [DOS3, CGA];
    only_cls_undoes_what_a_program_has_left on [VGA, DOS2, DOS3, DOS4, DOS6, DR6, FREEDOS, OLD_FREEDOS], soak kernels_but_dr_3();
    the_same_under_4dos on [SVGA], if rig::cache::program("4DOS.COM").is_some();
    cls_in_autoexec on [VGA, DOS2, DOS6, DR6, Machine::retail("dr-3.41"), FREEDOS], soak kernels();
    a_day_at_the_prompt on [DOS6, Machine::retail("dr-3.41"), FREEDOS], soak [DOS3, DOS5, DR6];
    programs_get_an_xterms_keys on [VGA, DOS3, DOS6, DR6, FREEDOS], soak kernels();
    the_prompt_gets_dos_keys on [DOS5, FREEDOS];
    answers_come_in_order on [VGA, DOS2, DOS6, FREEDOS];
    both_encodings_by_every_way on [VGA, DOS6, FREEDOS];
    it_judges_afresh_after_a_key on [VGA, DOS3, FREEDOS];
    a_country_loads_no_font on [DOS6];
    an_mda_shows_dark_grey on [MDA];
    bare_line_feeds on [VGA, DOS3, DOS6, FREEDOS];
    tabs_within_sequences_end on [VGA];
}

const MESS: &[u8] = b"\x1b[?1049h\x1b[2;5r\x1b[?6;1h\x1b[?7l\x1b[4h\x1b[3g\x1b(0\x1b[7m";

fn takes_little_with_its_code_in_the_hma(machine: Machine) {
    let dos = &mut hma::with_dos_high(machine).config("BUFFERS=4").start().unwrap();
    let bytes = memory::bytes_taken(dos, "FULL");
    assert!(bytes <= 2304, "it takes {bytes} bytes");
    assert_eq!(succeed(dos, "FULL").lines().count(), 1);
    succeed(dos, "/COLOR 37;44");
    let status = succeed(dos, "");
    assert!(
        ["HMA", "V+ U+ X+", "HOTKEY", "500 lines, in XMS"].iter().all(|it| status.contains(it)),
        "{status}"
    );
    refuse(dos, "FULL", "only when installing");
    if machine.has_real_kernel() {
        let crowded = &mut hma::with_dos_high(machine).config("BUFFERS=30").start().unwrap();
        assert!(succeed(crowded, "FULL").contains("BUFFERS=4"));
    }
}

fn as_a_device(machine: Machine) {
    let boot = hma::with_dos_high(machine).config("BUFFERS=4").config("DEVICE=ANSI.COM FULL");
    let dos = &mut boot.start().unwrap();
    assert!(succeed(dos, "V+ U+").is_empty() && succeed(dos, "").contains("V+ U+ X+"));
    check_cls(dos, dos.shell_path());
}

fn without_xms_its_history_is_small(machine: Machine) {
    let boot =
        if machine == CGA { boot(machine).config("xms=false\r\nems=false") } else { boot(machine) };
    let dos = &mut boot.start().unwrap();
    let [with, without] =
        ["FULL /LOW", "FULL /LOW /SB0"].map(|line| memory::bytes_taken(dos, line));
    assert_eq!(with, memory::bytes_taken(dos, "FULL /LOW /SB 16K"));
    assert!((16_384..25_000).contains(&(with - without)), "{with} and {without} bytes");
}

/// Nothing marks its second shell as one.
fn kernels_but_dr_3() -> Vec<Machine> {
    Vec::from_iter(kernels().into_iter().filter(|machine| machine.system() != "dr-3.41"))
}

fn is_messed_up(dos: &mut Dos) -> bool {
    dos.feed(b"\x1b[Hq");
    dos.screen().cells[0] != 0x0771
}

fn check_cls(dos: &mut Dos, shell: &str) {
    let long = [streams::text(1, 150), b"\x1b[2J".to_vec(), streams::text(2, 3)].concat();
    dos.write_file("LONG.ANS", &long);
    dos.write_file("SHORT.ANS", b"\x1b[2J");
    dos.write_file("C.BAT", b"ECHO OFF\r\nCLS\r\nREM\r\n");
    for cls in ["CLS", "C.BAT"] {
        dos.feed(&[b"\x1bcmain", MESS].concat());
        dos.write_handle(1, b"\x1b[2J");
        assert!(is_messed_up(dos), "after a program's");
        for command in ["TYPE SHORT.ANS", "TYPE LONG.ANS"] {
            dos.execute(shell, &format!("/C {command}"));
            assert!(is_messed_up(dos), "after {command}");
        }
        dos.execute(shell, &format!("/C {cls}"));
        assert!(!is_messed_up(dos), "after {cls}");
        let mut fresh = Model::full();
        let text = [b"\x1b[2Ja\tq".to_vec(), streams::text(3, 30), vec![b'x'; 90]].concat();
        fresh.write(&text);
        dos.feed(&text);
        dos.screen().assert_is(&fresh.screen(), cls);
    }
    assert_eq!(succeed(dos, "/SAVE").matches("main").count(), 2);
    // DOSBox's own shell makes no calls by which its commands could be told apart.
    if dos.machine != VGA {
        dos.execute(shell, "/C ECHO \x1b(0\x1b[2J");
        assert!(is_messed_up(dos), "after ECHO");
    }
}

fn only_cls_undoes_what_a_program_has_left(machine: Machine) {
    let dos = &mut installed(machine, "FULL /SB200");
    check_cls(dos, dos.shell_path());
}

fn the_same_under_4dos(machine: Machine) {
    let boot = boot(machine).file("4DOS.COM", &rig::cache::program("4DOS.COM").unwrap());
    check_cls(&mut boot.autoexec("ANSI FULL").start().unwrap(), "4DOS.COM");
}

fn cls_in_autoexec(machine: Machine) {
    let boot =
        boot(machine).file("MESS.ANS", MESS).autoexec("ANSI FULL /@MESS.ANS").autoexec("CLS");
    assert!(!is_messed_up(&mut boot.start().unwrap()));
}

fn a_day_at_the_prompt(machine: Machine) {
    let boot =
        boot(machine).file("M", MESS).file("U", "é.\r\n".as_bytes()).file("B", b"\xCD\xBB.\r\n");
    let dos = &mut boot.autoexec("PROMPT $$").autoexec("ANSI FULL").start().unwrap();
    // The agent ends, and leaves the first shell at its prompt.
    dos.start("int 21h", Registers::ax(0x4C00));
    for (command, shows) in [
        ("", "$"),
        ("type m", "$"),
        ("cls", "$"),
        ("type u", "é."),
        ("type b", "═╗."),
        ("type u", "═╗."),
    ] {
        command.chars().for_each(|it| press(dos, &it.to_string().replace(' ', "spc")));
        press(dos, "ret");
        dos.wait_until(|screen| screen.contains(shows) && screen.ends_with('$'));
    }
    dos.wait_until(|screen| screen.matches("$type u\né.").count() == 2);
}

fn programs_get_an_xterms_keys(machine: Machine) {
    const KEYS: [u16; 3] = [0x5000, 0x5100, 0x3B00];
    let dos = &mut installed(machine, "FULL");
    for (asking, function, expected) in [
        ("", 0x0800, "\0P\0Q\0;"),
        ("\x1b[?1h", 0x0800, "\x1bOB\x1b[6~\x1bOP"),
        ("\x1b[?1l\x1b[?2004h", 0x0600, "\x1b[B\x1b[6~\x1bOP"),
    ] {
        dos.feed(asking.as_bytes());
        dos.stuff(&KEYS);
        assert!(is_key_waiting(dos));
        assert_eq!(read_characters(dos, function, expected.len()), expected.as_bytes());
        assert!(!is_key_waiting(dos));
    }
    dos.stuff(&[0x5000]);
    assert_eq!(dos.interrupt(0x16, Registers::ax(0)).ax, 0x5000);
    dos.stuff(&[0x1E61, 0x3062, 0x5100, 0x1C0D]);
    dos.fill_buffer(&[40, 0]);
    dos.interrupt(0x21, Registers::ax(0x0A00));
    assert_eq!(dos.read_buffer(4)[2..], *b"ab");
    succeed(dos, "X-");
    dos.stuff(&[0x5000]);
    assert_eq!(read_characters(dos, 0x0800, 2), b"\0P");
    succeed(dos, "/U");
    assert!(succeed(dos, "X+").contains("without V+"));
}

fn the_prompt_gets_dos_keys(machine: Machine) {
    let mut boot = boot(machine).autoexec("PROMPT $$").autoexec("ANSI FULL /E?1;1049h");
    if !machine.is_freedos() {
        boot = boot.tools(&["DOSKEY.COM"]).autoexec("DOSKEY");
    }
    let dos = &mut boot.start().unwrap();
    dos.start_program(dos.shell_path(), "");
    dos.wait_until(|screen| screen.ends_with('$'));
    press(dos, "e c h o spc a x c ret up left backspace ret");
    dos.wait_until(|screen| screen.contains("\nac\n"));
}

fn answers_come_in_order(machine: Machine) {
    const ANSWERS: &[u8] = b"\x1b[01;01R\x1b[?1;2c\x1b[0n\x1b[03;04R\x1b[8;25;80t";
    let dos = &mut installed(machine, "FULL");
    assert!(!is_key_waiting(dos));
    dos.write_handle(1, b"\x1b[6n\x1b[c\x1b[5n\x1b[3;4H\x1b[6n\x1b[18t");
    assert_eq!(read_characters(dos, 0x0800, ANSWERS.len()), ANSWERS);
    assert!(!is_key_waiting(dos));
    dos.feed(b"\x1b[>c");
    assert!(is_key_waiting(dos));
    dos.interrupt(0x21, Registers::ax(0x0C00));
    assert!(!is_key_waiting(dos));
}

/// The fast paths in assembly judge as the model does.
fn both_encodings_by_every_way(machine: Machine) {
    const BYTES: &[u8] = b"ab\x7F\x80\x94\xA9\xB0\xBB\xC1\xC2\xC3\xC4\xD1\xD2\xDB\xE1\xE2\xE2\xE3";
    let (dos, mut rng) = (&mut installed(machine, "FULL"), fastrand::Rng::with_seed(1));
    let mut model = Model::full();
    for round in 0..amount(8, 40) {
        let mut stream = Vec::from_iter((0..900).map(|_| BYTES[rng.usize(..BYTES.len())]));
        stream.splice(400..400, "é→日本".bytes());
        stream.push(b'.');
        model.write(&stream);
        match round % 4 {
            0 => dos.feed(&stream),
            1 => stream.iter().for_each(|&byte| _ = dos.call(0x0200, 0, 0, byte.into())),
            way => stream.chunks([11, 300][way - 2]).for_each(|it| _ = dos.write_handle(1, it)),
        }
        dos.screen().assert_is(&model.screen(), &format!("round {round}"));
    }
}

fn it_judges_afresh_after_a_key(machine: Machine) {
    let dos = &mut installed(machine, "FULL");
    for text in ["é".as_bytes(), b"\xCD\xBB.", "ô".as_bytes()] {
        dos.write_handle(1, text);
        assert!(!is_key_waiting(dos));
        dos.stuff(&[0x1E61]);
        read_characters(dos, 0x0800, 1);
    }
    assert_eq!(dos.screen().line(1), "é═╗.ô");
}

fn a_country_loads_no_font(machine: Machine) {
    let boot = boot(machine).tools(&["COUNTRY.SYS"]).config("COUNTRY=049,,COUNTRY.SYS");
    let dos = &mut boot.autoexec("ANSI FULL /E2J").start().unwrap();
    assert_eq!(dos.call(0x6601, 0, 0, 0).bx, 850);
    dos.write_handle(1, "øπ".as_bytes());
    assert_eq!(dos.screen().line(1), "oπ");
}

fn an_mda_shows_dark_grey(machine: Machine) {
    let dos = &mut boot(machine).autoexec("CLS").autoexec("ANSI FULL /Q").start().unwrap();
    dos.feed(b"\x1b[90m\x1b[H.\x1b[0;38;5;235m.\x1b[0;7;8m.");
    assert_eq!(dos.screen().cells[..3], [0x072E, 0x072E, 0x002E]);
}

fn bare_line_feeds(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.write_file("GCC.LOG", b"main.c: error\n\tx = 1;\nend\n");
    for switches in ["N+", "N+ SMALL", "N+ FULL"] {
        reinstall(dos, switches);
        dos.interrupt(0x10, Registers::ax(3));
        dos.shell("TYPE GCC.LOG");
        let text = dos.screen().text();
        // Without whole writes, DOS expands a TAB by its own count.
        let is_exact = switches.contains("SMALL") || text.contains("\n        x = 1;\n");
        assert!(
            is_exact && text.starts_with("main.c: error\n") && text.contains(";\nend\n"),
            "{switches}\n{text}"
        );
    }
    succeed(dos, "N- /E2J");
    dos.write_handle(1, b"a\nb");
    assert_eq!(dos.screen().line(2), " b");
}

/// DOSBox-X sends spaces until the cursor is at a multiple of eight.
fn tabs_within_sequences_end(machine: Machine) {
    let dos = &mut installed(machine, "V+");
    for start in ["\x1b", "\x1b(", "\x1b[3g\x1b[1", "\x1b[?1", "\x1b]"] {
        dos.write_handle(1, format!("\x1bca{start}\tb").as_bytes());
        assert_eq!(dos.screen().line(1), "a       b", "{start:?}");
    }
}
