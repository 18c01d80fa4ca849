//! `/COLOR`, `B+`, `/PALETTE` and `L+`.

use crate::multitaskers::{press, wait_for};
use crate::*;
use rig::Registers;

suite! {
    default_colours on [VGA, CGA, DOS6, FREEDOS, ibm("ega")], soak [DOS3, DR6, OLD_FREEDOS];
    bright_backgrounds on [ibm("cga"), ibm("vga"), ibm("mda")];
    a_palette on [ibm("vga"), DOS6, BOCHS];
    a_bad_palette_changes_nothing on [FREEDOS];
    rows_stay on [VGA, BOCHS, ibm("ega"), ibm("vga")];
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

fn set_mode(dos: &mut Dos, mode: u16) {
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

fn rows_stay(machine: Machine) {
    let rows = if machine == ibm("ega") || machine == VGA { 43 } else { 50 };
    let dos = &mut installed(machine, &format!("L+ /E ={rows}h"));
    for (mode, expected) in
        [(3, rows), (2, rows), (0x83, rows), (1, 25), (3, rows), (6, 25), (3, rows)]
    {
        set_mode(dos, mode);
        assert_eq!(dos.video().rows, expected, "mode {mode}");
    }
    dos.feed(b"\x1b[=6h\x1b[=3h");
    assert_eq!(dos.video().rows, rows);
    succeed(dos, "L-");
    set_mode(dos, 3);
    assert_eq!(dos.video().rows, 25);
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
    dos.start_program("DOSSHELL.COM", "");
    wait_for(dos, "Directory Tree");
    press(dos, "f3");
    dos.finish_program();
    // It blanks the screen in colours of its own.
    dos.shell("CLS");
    assert_eq!((dos.video().rows, shown(dos)), (50, SOFT_BLUE), "after the DOS Shell");
    check_it_lasts(dos);
}
