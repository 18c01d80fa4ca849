use crate::*;
use rig::Registers;

suite! {
    installation_check on [VGA, FREEDOS];
    get on [VGA, HERCULES, FREEDOS, DOS3];
    set on [VGA, FREEDOS, DOS6];
    refusals on [CGA, XT];
    failures_as_ansi_sys_gives_them on [DOS6], soak [DOS4, DOS5];
    microsofts_mode_con on [DOS4, DOS6], soak [DOS5, BOCHS];
    files_are_read_in_the_code_page_of_the_screen on [DOS6], soak [DOS5];
    mode_con_on_an_ega_says_why on [Machine::Xt("ega", "ms-5.00")];
    mode_con on [FREEDOS], if rig::cache::program("MODE.COM").is_some();
}

const GET: u16 = 0x037F;
const SET: u16 = 0x035F;
const NONE: u16 = 0xFFFF;

/// Flags, kind, colours, width, height, columns, rows.
type Fields = [u16; 7];

fn call(dos: &mut Dos, by_multiplex: bool, function: u16, fields: Fields) -> Result<Fields, u16> {
    let packet = dos.buffer();
    dos.write_words(packet, &[&[0, 14], &fields[..]].concat());
    let answer = match by_multiplex {
        true => dos.run("stc\nint 2Fh", Registers::new(0x1A01, 0, function, 0)),
        false => dos.run("stc\nint 21h", Registers::new(0x440C, 2, function, 0)),
    };
    if answer.carry() {
        Err(answer.ax)
    } else {
        Ok(dos.read_words(packet.plus(4), 7).try_into().unwrap())
    }
}

fn installation_check(machine: Machine) {
    assert_eq!(installed(machine, "").interrupt(0x2F, Registers::ax(0x1A00)).ax, 0x1AFF);
}

fn get(machine: Machine) {
    let dos = &mut installed(machine, "");
    let colours = if machine == HERCULES { 0 } else { 16 };
    for by_multiplex in [false, true] {
        assert_eq!(call(dos, by_multiplex, GET, [9; 7]), Ok([0, 1, colours, NONE, NONE, 80, 25]));
    }
    let file = dos.open(0x3C00, "FILE");
    assert!(dos.interrupt(0x21, Registers::new(0x440C, file, GET, 0)).carry());
}

fn set(machine: Machine) {
    let dos = &mut installed(machine, "");
    let modes = [
        (3, [0, 1, 16, NONE, NONE, 80, 50]),
        (1, [0, 1, 16, NONE, NONE, 40, 25]),
        (4, [0, 2, 4, 320, 200, 40, 25]),
        (5, [0, 2, 2, 320, 200, 40, 25]),
        (6, [0, 2, 2, 640, 200, 80, 25]),
        (13, [0, 2, 16, 320, 200, 40, 25]),
        (14, [0, 2, 16, 640, 200, 80, 25]),
        (16, [0, 2, 16, 640, 350, 80, 25]),
        (17, [0, 2, 2, 640, 480, 80, 30]),
        (18, [0, 2, 16, 640, 480, 80, 30]),
        (19, [0, 2, 256, 320, 200, 40, 25]),
    ];
    for (mode, fields) in modes {
        call(dos, mode % 2 == 0, SET, fields).unwrap();
        assert_eq!(dos.video().mode, mode);
        assert_eq!(call(dos, false, GET, [9; 7]).unwrap()[1..], fields[1..]);
    }
    if machine == VGA {
        let bright = [1, 1, 16, NONE, NONE, 80, 43];
        call(dos, false, SET, bright).unwrap();
        assert_eq!(call(dos, false, GET, [9; 7]), Ok(bright));
    }
}

fn refusals(machine: Machine) {
    let dos = &mut installed(machine, "");
    assert_eq!(call(dos, true, SET, [0, 1, 16, 0, 0, 80, 43]), Err(10));
    assert_eq!(call(dos, true, SET, [0, 1, 16, 0, 0, 80, 24]), Err(10));
    assert_eq!(call(dos, true, SET, [0, 2, 256, 320, 200, 40, 25]), Err(10));
    assert_eq!(call(dos, true, SET, [1, 1, 16, 0, 0, 80, 25]), Err(1));
    assert_eq!(call(dos, true, 0x0340, [0; 7]), Err(1));
    let packet = dos.buffer();
    dos.write_words(packet, &[0, 13, 9]);
    assert!(dos.interrupt(0x2F, Registers::new(0x1A01, 0, GET, 0)).carry());
    assert_eq!((dos.word(packet.plus(4)), dos.video().mode), (9, 3));
}

fn failures_as_ansi_sys_gives_them(machine: Machine) {
    let theirs = boot(machine).tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS");
    let [ours, theirs] = [boot(machine).autoexec("ANSI"), theirs].map(|boot| {
        let dos = &mut boot.start().unwrap();
        [[0, 1, 16, 0, 0, 80, 24], [4, 1, 16, 0, 0, 80, 25]].map(|fields| {
            (call(dos, false, SET, fields), dos.interrupt(0x21, Registers::ax(0x5900)).ax)
        })
    });
    assert_eq!((ours, ours[0]), (theirs, (Err(5), 0x1D)));
}

/// What the VGA draws for a character, from its font in plane 2.
pub fn glyph(dos: &mut Dos, character: u8) -> Vec<u8> {
    let set = |[read, mode, place]: [u16; 3]| {
        format!(
            "mov dx, 3CEh\nmov ax, {read}\nout dx, ax\nmov ax, {mode}\nout dx, ax\nmov ax, {place}\nout dx, ax\n"
        )
    };
    let sequencer = |mode: u16| format!("mov dx, 3C4h\nmov ax, {mode}\nout dx, ax\n");
    let routine = [
        sequencer(0x0704),
        set([0x0204, 0x0005, 0x0406]),
        "rep movsb\n".into(),
        sequencer(0x0304),
        set([0x0004, 0x1005, 0x0E06]),
    ];
    dos.run(
        &routine.concat(),
        Registers { si: 32 * u16::from(character), ds: 0xA000, ..Registers::new(0, 0, 8, 0) },
    );
    dos.read_buffer(8)
}

pub fn with_code_page_850(machine: Machine) -> Boot {
    adding_code_page_850(boot(machine))
}

pub fn adding_code_page_850(boot: Boot) -> Boot {
    let boot = boot
        .tools(&["MODE.COM", "DISPLAY.SYS", "EGA.CPI"])
        .config("DEVICE=DISPLAY.SYS CON=(EGA,437,1)");
    boot.autoexec("MODE CON CP PREP=((850) EGA.CPI)").autoexec("MODE CON CP SEL=850")
}

/// Character D0h is an eth in code page 850, and a piece of a box in the ROM's font, with a line
/// right across.
fn microsofts_mode_con(machine: Machine) {
    let dos = &mut with_code_page_850(machine).autoexec("ANSI").start().unwrap();
    dos.execute("MODE.COM", "CON LINES=50");
    let by_mode = (dos.video().rows, glyph(dos, 0xD0));
    assert!(by_mode.0 == 50 && !by_mode.1.contains(&0xFF), "{by_mode:?}");
    dos.write_handle(1, b"\x1b[=3h\x1b[=50h");
    assert_eq!((dos.video().rows, glyph(dos, 0xD0)), by_mode);
    dos.shell("CLS");
    assert_eq!((dos.video().rows, dos.screen().text().trim()), (50, ""));
}

fn mode_con_on_an_ega_says_why(machine: Machine) {
    let dos = &mut boot(machine).tools(&["MODE.COM"]).autoexec("ANSI /E2J").start().unwrap();
    dos.execute("MODE.COM", "CON LINES=50");
    assert!(dos.screen().text().contains("not supported"), "{}", dos.screen().text());
}

fn mode_con(machine: Machine) {
    let boot = boot(machine).file("MODE.COM", &rig::cache::program("MODE.COM").unwrap());
    let dos =
        &mut boot.autoexec("ANSI").autoexec("MODE CON LINES=50").autoexec("CLS").start().unwrap();
    assert_eq!(call(dos, false, GET, [9; 7]).unwrap()[6], 50);
    dos.feed(b"\x1b[99Hlast");
    assert_eq!(dos.screen().text().trim(), "last");
    assert_eq!(dos.screen().line(50), "last");
}

fn files_are_read_in_the_code_page_of_the_screen(machine: Machine) {
    let boot = with_code_page_850(machine).file("KEYS.ANS", "\x1b[97;'ø'p".as_bytes());
    let dos = &mut boot.autoexec("ANSI /@KEYS.ANS").start().unwrap();
    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0700, 1), [0x9B]);
}
