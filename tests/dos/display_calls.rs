use crate::*;
use rig::Registers;

suite! {
    installation_check on [VGA, FREEDOS];
    get on [VGA, HERCULES, FREEDOS];
    set on [VGA, FREEDOS];
    refusals on [CGA, XT];
    mode_con on [FREEDOS] if rig::cache::program("MODE.COM").is_some();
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

fn mode_con(machine: Machine) {
    let boot = boot(machine).file("MODE.COM", &rig::cache::program("MODE.COM").unwrap());
    let dos =
        &mut boot.autoexec("ANSI").autoexec("MODE CON LINES=50").autoexec("CLS").start().unwrap();
    assert_eq!(call(dos, false, GET, [9; 7]).unwrap()[6], 50);
    dos.feed(b"\x1b[99Hlast");
    assert_eq!(dos.screen().text().trim(), "last");
    assert_eq!(dos.screen().line(50), "last");
}
