//! `V+` and `U+`.

use crate::common::vterm::{PROGRAMS, TERMINALS, Vterm, frames, session};
use crate::multitaskers::press;
use crate::*;
use rig::model::Model;
use rig::{Registers, streams};

suite! {
    sessions on [DOS6], soak [FREEDOS, DOS3, DR6];
    random_streams on [VGA, CGA, FREEDOS], soak [EGA, DOS2, DOS6];
    the_first_screen_of_an_mda_is_cleared on [MDA];
    a_command_line_that_wraps on [DOS6, FREEDOS], soak [DOS3, DR6];
    the_same_with_doskey on [DOS5];
    the_shells_commands on [DOS6, FREEDOS];
    nothing_is_held_back_while_dos_waits on [VGA, DOS3, FREEDOS];
    tabs_count_from_the_real_cursor on [DOS3, FREEDOS];
    the_command_undoes_what_a_program_has_left on [FREEDOS];
    beside_music_keys_and_scroll_back on [DOS6];
    in_the_code_page_of_the_screen on [DOS6];
}

#[derive(Clone, Copy, Debug)]
enum Way {
    Type,
    Raw,
    Int29,
}

fn send(dos: &mut Dos, way: Way, bytes: &[u8]) {
    match way {
        Way::Type => {
            dos.write_file("FRAME.ANS", bytes);
            dos.shell("TYPE FRAME.ANS");
        }
        Way::Raw => {
            dos.set_raw(1, true);
            dos.write_handle(1, bytes);
            dos.set_raw(1, false);
        }
        Way::Int29 => dos.feed(bytes),
    }
}

/// Each session goes one way at one speed, and in the soak every way at both.
fn sessions(machine: Machine) {
    let dos = &mut installed(machine, "V+ U+");
    // DR DOS's `COMMAND /C` adds to the screen, and FreeCOM's TYPE drops a CR that stands alone.
    let can_type = ![DR6, FREEDOS].contains(&machine);
    let ways = &[Way::Raw, Way::Int29, Way::Type][..if can_type { 3 } else { 2 }];
    let manners = Vec::from_iter(
        ["FAST", "SLOW"].iter().flat_map(|speed| ways.iter().map(move |way| (speed, *way))),
    );
    let sessions =
        PROGRAMS.iter().flat_map(|program| TERMINALS.map(|terminal| (program, terminal)));
    for (index, (program, terminal)) in sessions.enumerate() {
        for &(speed, way) in manners.iter().cycle().skip(index).take(amount(1, manners.len())) {
            succeed(dos, speed);
            dos.feed(b"\x1bc");
            let mut reference = Vterm::new();
            for frame in frames(&session(program, terminal), 2500) {
                reference.write(frame);
                send(dos, way, frame);
                reference
                    .assert_shows(&dos.screen(), &format!("{program}.{terminal} {speed} {way:?}"));
            }
        }
    }
}

fn random_streams(machine: Machine) {
    let dos = &mut installed(machine, "");
    for (round, switches) in (0..).zip(["FAST", "SLOW", "SMALL"]) {
        for seed in (0..amount(2, 10)).map(|seed| 10 * round + seed) {
            reinstall(dos, &format!("V+ U+ {switches}"));
            let mut model = Model::xterm(80, 25);
            let way =
                if seed % 2 == 0 && machine.has_real_kernel() { Way::Raw } else { Way::Int29 };
            for stream in streams::xterm(seed, 400).concat().chunks(900) {
                model.write(stream);
                send(dos, way, stream);
                dos.screen().assert_is(&model.screen(), &format!("{switches}, seed {seed}"));
            }
        }
    }
}

fn the_first_screen_of_an_mda_is_cleared(machine: Machine) {
    let dos = &mut installed(machine, "V+ /SB20 /Q");
    dos.feed(b"first\x1b[?1049h\x1b[4mother");
    assert_eq!(dos.screen().cells[5], 0x016F);
    dos.feed(b"\x1b[?1049l");
    assert_eq!((dos.screen().text().trim(), dos.screen().cursor), ("", (1, 6)));
    assert!(succeed(dos, "/SAVE").ends_with("first\r\n"));
}

/// Gives the screen as the last column is filled, and after the line has been edited and run.
fn edit_a_long_line(boot: Boot, switches: &str) -> [String; 2] {
    let dos =
        &mut boot.autoexec("PROMPT $$").autoexec(&format!("ANSI {switches} /E2J")).start().unwrap();
    dos.start_program(dos.shell_path(), "");
    dos.wait_until(|screen| screen.ends_with('$'));
    press(dos, &format!("e c h o spc{}", " x".repeat(74)));
    let filled = dos.wait_until(|screen| screen.ends_with(&"x".repeat(74)));
    press(dos, "a b c backspace d ret");
    [filled, dos.wait_until(|screen| screen.contains("abd\n") && screen.ends_with('$'))]
}

fn check_editing(boot: Boot) {
    assert_eq!(edit_a_long_line(boot.clone(), "V+ U+"), edit_a_long_line(boot, ""));
}

fn a_command_line_that_wraps(machine: Machine) {
    check_editing(boot(machine));
}

fn the_same_with_doskey(machine: Machine) {
    check_editing(boot(machine).tools(&["DOSKEY.COM"]).autoexec("DOSKEY"));
}

fn the_shells_commands(machine: Machine) {
    let (more, text) =
        (if machine.is_freedos() { "MORE.EXE" } else { "MORE.COM" }, streams::text(1, 15));
    let boot = boot(machine).file("TEXT.TXT", &streams::with_tabs(&text));
    let dos = &mut if machine.is_freedos() { boot } else { boot.tools(&[more]) }
        .autoexec("ANSI")
        .start()
        .unwrap();
    ansi(dos, "");
    for command in ["DIR /W *.COM", "MORE <TEXT.TXT", "TYPE TEXT.TXT", "CLS"] {
        let [plain, xterm] = ["", "V+ U+"].map(|switches| {
            reinstall(dos, switches);
            dos.feed(b"start\r\n");
            dos.shell(command);
            dos.screen()
        });
        xterm.assert_is(&plain, command);
    }
}

/// In code page 437 the first byte of many a character is a Greek letter.
fn nothing_is_held_back_while_dos_waits(machine: Machine) {
    let dos = &mut installed(machine, "U+");
    dos.stuff(&[0x00E1, 0x0082, 0x00E0]);
    assert_eq!(read_characters(dos, 0x0100, 3), b"\xe1\x82\xe0");
    assert!(!is_key_waiting(dos));
    // DOSBox looks at the keyboard once more after its echo.
    assert_eq!(dos.screen().line(1), if machine.has_real_kernel() { "ßé" } else { "ßéα" });
    dos.press_during("a", |dos| dos.start("int 21h", Registers::ax(0x0800)));
    dos.finish();
    assert_eq!(dos.screen().line(1), "ßéα");
}

fn tabs_count_from_the_real_cursor(machine: Machine) {
    let dos = &mut installed(machine, "V+");
    let line = b"\rxxxxxxxxxx\r\x1b[1ma\x1b[m\tb\r\n";
    dos.write_handle(1, line);
    dos.fill_buffer(&[&line[..], b"$"].concat());
    dos.call(0x0900, 0, 0, 0);
    line.iter().for_each(|&byte| _ = dos.call(0x0200, 0, 0, byte.into()));
    assert_eq!([1, 2, 3].map(|row| dos.screen().line(row)), ["axxxxxxxbx"; 3]);
}

fn the_command_undoes_what_a_program_has_left(machine: Machine) {
    let dos = &mut installed(machine, "V+ U+");
    assert!(succeed(dos, "").contains("V+ U+"));
    let mess = b"\x1b[?1049h\x1b[2;5r\x1b[?6h\x1b[4h\x1b(0\x1b[7m\x1b[?7l";
    dos.feed(&[b"first", &mess[..], b"\x1b]0;unended"].concat());
    succeed(dos, "V+");
    dos.feed(b"\x1b[Hq");
    assert_eq!((dos.screen().line(1), dos.screen().cells[0]), ("qirst".into(), 0x0771));
    dos.feed(mess);
    dos.interrupt(0x10, Registers::ax(3));
    dos.feed(b"\x1b[Hq");
    assert_eq!(dos.screen().cells[0], 0x0771);
    succeed(dos, "V- U-");
    dos.feed(b"\x1b[2J\x1b7\xc3\xa9");
    assert_eq!(dos.screen().line(1), "←7├⌐");
    reinstall(dos, "");
    refuse(dos, "V+", "only when installing");
}

fn beside_music_keys_and_scroll_back(machine: Machine) {
    let dos = &mut installed(machine, "V+ U+ M+ /SB /Q");
    dos.write_handle(1, b"one\r\ntwo\x1b[H\x1b[M\x1b[NL64C\x0e\x1b[97;\"\xc3\xa9\"p\x1b[6n");
    dos.stuff(&[0x8400, 0x011B, 0x1E61]);
    assert_eq!(read_characters(dos, 0x0800, 10), b"\x1b[01;01R\xc3\xa9");
    assert_eq!(dos.screen().text().trim(), "two");
}

fn in_the_code_page_of_the_screen(machine: Machine) {
    let dos =
        &mut display_calls::with_code_page_850(machine).autoexec("ANSI U+ /E2J").start().unwrap();
    dos.write_handle(1, "øπ".as_bytes());
    assert_eq!(dos.screen().cells[..2], [0x079B, 0x073F]);
}
