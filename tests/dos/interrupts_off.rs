//! How long the driver keeps interrupts off on an XT.

use crate::*;
use rig::{Address, Registers};

suite! {
    at_most_a_millisecond on [ibm("vga"), ibm("cga")];
    the_tiny_edition_too on [ibm("vga")];
    a_release_took_longer on [ibm("vga")], if has_releases();
}

const MILLISECOND: u32 = 4772;
const RELEASED_PARTS: &str = "/B9000 /SB30 V+ U+ M+ /COLOR 37;44 B+ L+";
const EVERY_PART: &str = "/B9000 /SB30 V+ U+ M+ /COLOR 37;44 B+ L+ X+ N+ HOTKEY";

type Entry = (&'static str, fn(&mut Dos));

fn call(dos: &mut Dos, number: u8, ax: u16, bx: u16, cx: u16, dx: u16) {
    dos.interrupt(number, Registers::new(ax, bx, cx, dx));
}

/// The buffer holds a display packet, and then text up to a `$` that ends a long string.
const TEXT: u16 = 18;
const STRING_BYTES: usize = 1000;
const CTRL_PAGE_UP: u16 = 0x8400;

const CONSOLE: [Entry; 6] = [
    ("INT 29h", |dos| dos.feed(b"ab\x1b[1m\x1b[25H\n\x07\x1b[255;98p")),
    ("a write", |dos| call(dos, 0x21, 0x4000, 1, 20, TEXT)),
    // The fast path gives up only at its end, and Rust then starts anew.
    ("a short write that holds a line's end", |dos| {
        let text = dos.buffer().plus(TEXT + 2000);
        dos.write(text, b"abcdefghijklmn\r\n");
        (0..3).for_each(|_| call(dos, 0x21, 0x4000, 1, 16, text.1));
    }),
    ("a character", |dos| {
        [0x0200, 0x0600].into_iter().for_each(|ax| call(dos, 0x21, ax, 0, 0, 65))
    }),
    ("a poll for a key", |dos| call(dos, 0x21, 0x0B00, 0, 0, 0)),
    ("a key, while a wrap waits", |dos| {
        dos.feed(b"\x1b[25;80Hx");
        dos.stuff(&[0x1E61]);
        read_characters(dos, 0x0800, 1);
    }),
];

const OTHERS: [Entry; 14] = [
    ("a string", |dos| call(dos, 0x21, 0x0900, 0, 0, TEXT)),
    ("the history", |dos| {
        dos.stuff(&[CTRL_PAGE_UP, 0x1E61]);
        read_characters(dos, 0x0800, 1);
        dos.interrupt(0x21, Registers::ax(0x0C00));
    }),
    ("an erase", |dos| call(dos, 0x10, 0x0600, 0x0700, 0, 0x314F)),
    ("a mode", |dos| call(dos, 0x10, 0x0003, 0, 0, 0)),
    ("a font", |dos| call(dos, 0x10, 0x1114, 0, 0, 0)),
    ("a VESA mode", |dos| call(dos, 0x10, 0x4F02, 3, 0, 0)),
    ("the display calls of INT 21h", |dos| call(dos, 0x21, 0x440C, 1, 0x037F, 0)),
    ("the display calls of INT 2Fh", |dos| {
        [0x7F, 0x5F].into_iter().for_each(|cx| call(dos, 0x2F, 0x1A01, 0, cx, 0))
    }),
    ("the installation check", |dos| call(dos, 0x2F, 0x1A00, 0, 0, 0)),
    ("AMIS", |dos| call(dos, 0x2D, 0, 0, 0, 0)),
    // A real one would take the watched emulator minutes to load.
    ("a program's beginning and end", |dos| {
        let (exec, registers) = dos.exec_call("Q:NONE.COM", "");
        dos.run(exec, registers);
        call(dos, 0x2F, 0x1122, 0, 0, 0);
    }),
    ("the BIOS's output", |dos| {
        dos.feed(b"\x1b[99H");
        call(dos, 0x10, 0x0E0A, 7, 0, 0);
        dos.run("mov bp, 18\nint 10h", Registers::new(0x1301, 7, 3, 0x2A00));
    }),
    ("the hot key", |dos| {
        dos.write(Address(0x40, 0x17), &[1]);
        dos.stuff(&[CTRL_PAGE_UP, 0x1E61]);
        call(dos, 0x16, 0, 0, 0, 0);
        dos.interrupt(0x21, Registers::ax(0x0C00));
    }),
    ("KEYSTACK", |dos| call(dos, 0x2F, 0xD44F, 1, 255, TEXT)),
];

/// The entries that keep them off for too long.
fn too_long(machine: Machine, program: &[u8], switches: &str, entries: &[Entry]) -> Vec<String> {
    let boot = Boot::new(machine).file("DRIVER.COM", program);
    let dos = &mut boot.start().unwrap();
    // It says that 4DOS is running.
    dos.hook(0x2F, "cmp ax, 0D44Dh\njne previous\nmov ax, 44DDh\niret");
    assert_eq!(dos.execute("DRIVER.COM", switches), 0);
    let keys: String = (1..=130).map(|scan| format!("\x1b[0;{scan};'x'p")).collect();
    dos.feed(format!("\x1b[=43h{keys}").as_bytes());
    let driver = Address(dos.vector(0x29).0, 0).linear()..0xA0000;
    let (mut found, mut longest) = (Vec::new(), (0, ""));
    for (name, entry) in entries {
        let clocks = dos.longest_with_interrupts_off(driver.clone(), |dos| {
            let string = [&[b'\r'; STRING_BYTES][..], b"$"].concat();
            dos.fill_buffer(&[&[0, 0, 14][..], &[0; TEXT as usize - 3], &string].concat());
            entry(dos);
        });
        assert!(clocks > 0, "{switches}: {name} did not reach the driver");
        longest = longest.max((clocks, name));
        found.extend((clocks > MILLISECOND).then(|| format!("{name}: {clocks} clocks")));
    }
    println!("{switches}: the most clocks: {longest:?}");
    found
}

fn at_most_a_millisecond(machine: Machine) {
    for switches in [EVERY_PART, "/B9000 /SB30 SMALL SLOW I+"] {
        let found = too_long(machine, &BUILD.program, switches, &[&CONSOLE[..], &OTHERS].concat());
        assert!(found.is_empty(), "{switches}: {found:?}");
    }
}

fn the_tiny_edition_too(machine: Machine) {
    assert_eq!(too_long(machine, &TINY.program, "/B9000", &CONSOLE), [""; 0]);
}

fn a_release_took_longer(machine: Machine) {
    let entries = [CONSOLE[5], OTHERS[0], OTHERS[3]];
    let found = too_long(machine, &released("666517d").unwrap(), RELEASED_PARTS, &entries);
    assert_eq!(found.len(), entries.len(), "{found:?}");
}
