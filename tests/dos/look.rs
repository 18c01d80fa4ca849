//! `/COLOR`, `B+`, `/PALETTE` and `L+`.

use crate::multitaskers::{press, wait_for};
use crate::*;
use rig::Registers;

suite! {
    default_colours on [VGA, CGA, DOS6, FREEDOS, ibm("ega")], soak [DOS3, DR6, OLD_FREEDOS];
    bright_backgrounds on [ibm("cga"), ibm("vga"), ibm("mda")];
    a_palette on [ibm("vga"), DOS6, BOCHS];
    a_bad_palette_changes_nothing on [FREEDOS];
    every_page_but_no_kept_memory on [VGA, CGA, DOS6];
    nothing_saved_is_the_default on [VGA];
    a_second_instance_hides_the_firsts on [DOS6];
    what_a_program_puts_back_is_undone on [VGA, DOS6, FREEDOS, DOS2];
    a_palette_is_found_beside_the_program on [DOS3, FREEDOS];
    mode_con_decides_the_rows on [DOS6], soak [DOS5, BOCHS];
    so_does_freedoss on [FREEDOS], if rig::cache::program("MODE.COM").is_some();
    an_adapter_that_can_not_says_so on [CGA, HERCULES];
    beside_a_mouse on [BOCHS], if has_program("MOUSE.COM");
    after_edit_and_the_dos_shell on [DOS5], if DOS5.tool("QBASIC.EXE").is_some();
}

pub const ALL: &str = "/COLOR 37;44 B+ /PALETTE SOFT.HEX L+";
/// Of SOFT.HEX, in the VGA's six bits.
const SOFT_BLUE: [u8; 3] = [0x2E / 4, 0x4A / 4, 0x7C / 4];
const BLUE: [u8; 3] = [0, 0, 42];

pub fn with_palettes(boot: Boot) -> Boot {
    xtask::PALETTES.iter().fold(boot, |boot, (name, file)| boot.file(name, file.as_bytes()))
}

pub fn set_mode(dos: &mut Dos, mode: u16) {
    dos.interrupt(0x10, Registers::ax(mode));
}

fn shown(dos: &mut Dos) -> [u8; 3] {
    dos.middle_pixel().map(|part| part / 4)
}

fn attributes(dos: &mut Dos) -> Vec<u8> {
    let mut attributes = Vec::from_iter(dos.screen().cells.iter().map(|cell| (cell >> 8) as u8));
    attributes.dedup();
    attributes
}

/// That all of [`ALL`] and 50 rows come back with a change of mode.
pub fn check_it_lasts(dos: &mut Dos) {
    set_mode(dos, 3);
    assert_eq!((dos.video().rows, attributes(dos), shown(dos)), (50, vec![0x17], SOFT_BLUE));
}

fn default_colours(machine: Machine) {
    let dos = &mut installed(machine, "/COLOR 0");
    dos.feed(b"\x1b[31mred\x1b[0m");
    succeed(dos, "/COLOR 1;33;44");
    assert!(succeed(dos, "").contains("/COLOR 0;1;33;44 B- L-"));
    dos.write_handle(1, b"a\x1b[32;41mb\x1b[39mc\x1b[49md\x1b[7me\x1b[0m");
    assert_eq!(attributes(dos), [0x04, 0x1E, 0x42, 0x4E, 0x1E, 0x70, 0x1E]);
    dos.shell("CLS");
    assert_eq!(attributes(dos), [0x1E]);
    for mode in [1, 3] {
        set_mode(dos, 6);
        assert_eq!(dos.read_words(rig::Address(0xB800, 0), 100), [0; 100]);
        set_mode(dos, mode);
        assert_eq!(attributes(dos), [0x1E]);
    }
    succeed(dos, "OFF");
    assert_eq!(attributes(dos), [0x07]);
    set_mode(dos, 3);
    assert_eq!(attributes(dos), [0x07]);
    succeed(dos, "ON");
    assert_eq!(attributes(dos), [0x1E]);
    succeed(dos, "/U");
    assert_eq!(attributes(dos), [0x07]);
    succeed(dos, "");
    refuse(dos, "B+", "only when installing");
}

fn bright_backgrounds(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let (before, mode) = (system_state(dos), dos.video().mode.into());
    let brightness = |dos: &mut Dos, colours: &str| {
        dos.feed(format!("\x1b[0;30;{colours}m\x1b[2J").as_bytes());
        dos.middle_pixel().into_iter().max().unwrap()
    };
    succeed(dos, "B+");
    let dark = brightness(dos, "47");
    let is_bright = |dos: &mut Dos| brightness(dos, "5;47") > dark;
    assert!(is_bright(dos) && brightness(dos, "107") > dark);
    set_mode(dos, mode);
    assert!(is_bright(dos));
    dos.feed(b"\x1b[?33l");
    assert!(!is_bright(dos) && succeed(dos, "").contains("B-"));
    dos.feed(b"\x1b[?33h");
    assert!(is_bright(dos));
    succeed(dos, "/U");
    assert!(dos.middle_pixel().into_iter().max() == Some(dark) && system_state(dos) == before);
}

fn a_palette(machine: Machine) {
    let dos = &mut with_palettes(boot(machine)).autoexec("ANSI /PALETTE SOFT.HEX").start().unwrap();
    let of = |dos: &mut Dos, colours: &str| {
        dos.feed(format!("\x1b[0;{colours}m\x1b[2J\x1b[11H").as_bytes());
        dos.feed(&[0xDB; 400]);
        shown(dos)
    };
    for (index, line) in xtask::PALETTES[1].1.lines().enumerate() {
        let expected = [1, 3, 5].map(|at| u8::from_str_radix(&line[at..at + 2], 16).unwrap() / 4);
        assert_eq!(of(dos, &format!("{};3{}", index / 8, index % 8)), expected, "colour {index}");
    }
    set_mode(dos, 0x13);
    let first = dos.interrupt(0x10, Registers::new(0x1015, 1, 0, 0));
    assert_eq!(first.cx, 42, "graphics are left alone");
    set_mode(dos, 3);
    assert_eq!(of(dos, "34"), SOFT_BLUE);
    for (switches, blue) in [
        ("OFF", BLUE),
        ("ON", SOFT_BLUE),
        ("/PALETTE", BLUE),
        ("/PA SOFT.HEX", SOFT_BLUE),
        ("/U", BLUE),
    ] {
        succeed(dos, switches);
        assert_eq!(shown(dos), blue, "{switches}");
    }
}

fn a_bad_palette_changes_nothing(machine: Machine) {
    let dos =
        &mut with_palettes(boot(machine)).autoexec(&format!("ANSI {ALL} /E2J")).start().unwrap();
    dos.write_file("BAD.HEX", xtask::PALETTES[0].1.replace("#C08818", "cyan").as_bytes());
    assert!(succeed(dos, "/PALETTE BAD.HEX").contains("BAD.HEX, line 7"));
    assert!(succeed(dos, "/PALETTE NONE.HEX").contains("can't open NONE.HEX"));
    assert!(shown(dos) == SOFT_BLUE && succeed(dos, "").contains("B+ L+ /PALETTE"));
}

fn every_page_but_no_kept_memory(machine: Machine) {
    let dos = &mut installed(machine, "/COLOR 0");
    let last_cell = rig::Address(0xB800, if machine == CGA { 0x3FFE } else { 0x7FFE });
    set_mode(dos, 3);
    succeed(dos, "/COLOR 37;44");
    assert_eq!(dos.word(last_cell), 0x1720);
    dos.write_words(last_cell, &[0]);
    set_mode(dos, 3);
    assert_eq!(dos.word(last_cell), 0x1720);
    dos.feed(b"\x1b[40m\x1b[2J");
    if machine != CGA {
        set_mode(dos, 0x83);
        assert_eq!(attributes(dos), [0x07]);
    }
    // No adapter has this mode.
    dos.feed(b"text");
    dos.interrupt(0x10, Registers::new(0x4F02, 0x01F3, 0, 0));
    assert_eq!((dos.screen().line(1), attributes(dos)), ("text".into(), vec![0x07]));
}

fn nothing_saved_is_the_default(machine: Machine) {
    let dos = &mut installed(machine, "");
    for restore in ["\x1b8", "\x1b[?1049l", "\x1b[?1048l"] {
        reinstall(dos, "V+ /COLOR 37;44");
        dos.feed(format!("\x1b[31m{restore}\x1b[2J").as_bytes());
        assert_eq!(attributes(dos), [0x17], "{restore:?}");
    }
    dos.feed(b"\x1b7");
    succeed(dos, "/COLOR 37;45");
    dos.feed(b"\x1b8\x1b[2J");
    assert_eq!(attributes(dos), [0x57], "the default that was saved has changed since");
}

/// As the VGA's attribute controller has it.
fn blinks(dos: &mut Dos) -> bool {
    let mode_control =
        "mov dx, 3DAh\nin al, dx\nmov dl, 0C0h\nmov al, 30h\nout dx, al\ninc dx\nin al, dx";
    dos.run(mode_control, Registers::default()).al() & 0x08 != 0
}

fn blue(dos: &mut Dos) -> [u8; 3] {
    let dac = dos.interrupt(0x10, Registers::new(0x1015, 1, 0, 0));
    [(dac.dx >> 8) as u8, (dac.cx >> 8) as u8, dac.cx as u8]
}

fn a_second_instance_hides_the_firsts(machine: Machine) {
    let dos = &mut with_palettes(boot(machine)).start().unwrap();
    let (own, bioss) = ((SOFT_BLUE, false, vec![0x17]), (BLUE, true, vec![0x07]));
    for (switches, look) in [
        (ALL, &own),
        ("/W", &bioss),
        ("/U", &bioss),
        ("ON", &own),
        ("/W", &bioss),
        ("/U", &bioss),
        ("/U", &bioss),
    ] {
        succeed(dos, switches);
        assert_eq!(&(blue(dos), blinks(dos), attributes(dos)), look, "{switches}");
    }
}

fn what_a_program_puts_back_is_undone(machine: Machine) {
    let program = "org 100h\nmov ax, 1003h\nmov bx, 1\nint 10h\nmov ax, 1010h\nmov cx, 42\nmov dh, 0\nint 10h\n\
        mov ax, 4C00h\nint 21h";
    let boot = with_palettes(boot(machine)).file("RESET.COM", &rig::assemble(program).unwrap());
    let dos = &mut boot.start().unwrap();
    succeed(dos, ALL);
    dos.execute("RESET.COM", "");
    if machine == DOS2 {
        // It tells of no program's end.
        dos.shell("CLS");
    } else {
        assert_eq!(blue(dos), SOFT_BLUE);
    }
    assert!(!blinks(dos));
    for clear in [|dos: &mut Dos| dos.feed(b"\x1b[2J"), |dos: &mut Dos| dos.shell("CLS")] {
        dos.interrupt(0x10, Registers::new(0x1003, 1, 0, 0));
        clear(dos);
        assert!(!blinks(dos));
    }
    // What the look leaves as the BIOS has it, another program may change for good.
    succeed(dos, "B-");
    dos.interrupt(0x10, Registers::ax(0x1003));
    dos.shell("CLS");
    assert!(!blinks(dos));
}

fn a_palette_is_found_beside_the_program(machine: Machine) {
    let dos = &mut with_palettes(boot(machine)).start().unwrap();
    dos.fill_buffer(b"WORK\0");
    [0x3900, 0x3B00].into_iter().for_each(|function| _ = dos.call(function, 0, 0, 0));
    for (switches, colour) in [("/PALETTE SOFT.HEX", SOFT_BLUE), ("/PALETTE", BLUE)] {
        assert!(!dos.capture("A:\\ANSI.COM", switches).text().contains("can't"));
        assert_eq!(blue(dos), colour);
    }
    dos.write_file("SOFT.HEX", b"The one in the current folder comes first.");
    assert!(dos.capture("A:\\ANSI.COM", "/PALETTE SOFT.HEX").text().contains("line 1"));
}

fn check_mode_con(dos: &mut Dos) {
    for (arguments, rows) in [("CON LINES=50", 50), ("CO80", 50), ("CON LINES=25", 25)] {
        dos.execute("MODE.COM", arguments);
        assert_eq!((dos.video().rows, shown(dos)), (rows, SOFT_BLUE), "{arguments}");
        set_mode(dos, 3);
        assert_eq!(dos.video().rows, rows, "after {arguments}");
    }
}

fn mode_con_decides_the_rows(machine: Machine) {
    let boot = with_palettes(display_calls::with_code_page_850(machine));
    let dos = &mut boot.autoexec(&format!("ANSI {ALL} /E =50h")).start().unwrap();
    check_it_lasts(dos);
    assert!(!display_calls::glyph(dos, 0xD0).contains(&0xFF), "the code page's font is lost");
    check_mode_con(dos);
}

fn so_does_freedoss(machine: Machine) {
    let boot =
        with_palettes(boot(machine)).file("MODE.COM", &rig::cache::program("MODE.COM").unwrap());
    check_mode_con(&mut boot.autoexec(&format!("ANSI {ALL}")).start().unwrap());
}

fn an_adapter_that_can_not_says_so(machine: Machine) {
    let text = succeed(&mut with_palettes(boot(machine)).start().unwrap(), ALL);
    assert!(text.contains("no palette") && text.contains("no 43 or 50 rows"), "{text}");
    assert_eq!(text.contains("no colours"), machine == HERCULES);
}

fn beside_a_mouse(machine: Machine) {
    for lines in
        [["MOUSE", &format!("ANSI {ALL} /E =50h")], [&format!("ANSI {ALL} /E =50h"), "MOUSE"]]
    {
        let boot = with_palettes(boot(machine)).file("MOUSE.COM", &program("MOUSE.COM"));
        let dos = &mut lines.into_iter().fold(boot, Boot::autoexec).start().unwrap();
        assert_eq!(dos.interrupt(0x33, Registers::ax(0)).ax, 0xFFFF);
        set_mode(dos, 0x12);
        check_it_lasts(dos);
    }
}

fn after_edit_and_the_dos_shell(machine: Machine) {
    let boot = with_palettes(boot(machine))
        .tools(&["QBASIC.EXE"])
        .autoexec(&format!("ANSI {ALL} /E =50h"));
    let (dos, _disk) = &mut multitaskers::with_dos_shell(boot);
    dos.start_program("A:\\QBASIC.EXE", "/EDITOR NEW.TXT");
    wait_for(dos, "NEW.TXT");
    press(dos, "alt f x");
    dos.finish_program();
    assert_eq!((dos.video().rows, shown(dos)), (50, SOFT_BLUE), "after EDIT");
    assert!(!blinks(dos));
    dos.start_program("A:\\QBASIC.EXE", "NEW.BAS");
    wait_for(dos, "NEW.BAS");
    press(dos, "alt f x");
    dos.finish_program();
    assert_eq!((dos.video().rows, shown(dos), blinks(dos)), (50, SOFT_BLUE, false), "after QBasic");
    dos.start_program("DOSSHELL.COM", "");
    wait_for(dos, "Directory Tree");
    press(dos, "f3");
    dos.finish_program();
    // It blanks the screen in colours of its own.
    dos.shell("CLS");
    assert_eq!((dos.video().rows, shown(dos)), (50, SOFT_BLUE), "after the DOS Shell");
    check_it_lasts(dos);
}
