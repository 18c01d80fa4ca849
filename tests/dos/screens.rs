use crate::output::compare_with_the_model;
use crate::*;
use rig::Registers;

suite! {
    more_lines on [VGA, EGA, CGA, HERCULES];
    fifty_lines_on_a_real_kernel on [FREEDOS];
    other_widths on [SVGA];
    other_pages on [VGA, CGA, FREEDOS];
    changes_behind_its_back on [VGA, FREEDOS];
    a_whole_write_on_the_other_screen on [FREEDOS];
}

fn size(dos: &mut Dos) -> (usize, usize) {
    let video = dos.video();
    (video.columns, video.rows)
}

/// With a fresh driver for each speed.
fn compare_fast_and_slow(dos: &mut Dos) {
    for speed in ["FAST", "SLOW", "SMALL"] {
        succeed(dos, "/U");
        succeed(dos, speed);
        compare_with_the_model(dos, 30..amount(31, 33));
    }
}

fn more_lines(machine: Machine) {
    let expected = match machine {
        VGA => [43, 50],
        EGA => [43, 43],
        _ => [25, 25],
    };
    for (lines, expected) in [43, 50].into_iter().zip(expected) {
        let dos = &mut installed(machine, "");
        dos.feed(format!("\x1b[=43h\x1b[={lines}h\x1b[2J").as_bytes());
        assert_eq!(size(dos), (80, expected));
        compare_fast_and_slow(dos);
    }
}

fn fifty_lines_on_a_real_kernel(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.write_handle(1, b"\x1b[=50h\x1b[99Hlast\x1b[=3h\x1b[99Hagain");
    assert_eq!((size(dos), dos.screen().line(25)), ((80, 25), "again".into()));
    dos.feed(b"\x1b[=50h");
    assert_eq!(size(dos), (80, 50));
    compare_fast_and_slow(dos);
}

fn other_widths(machine: Machine) {
    for (mode, expected) in [(1, (40, 25)), (0x22, (132, 44)), (0x23, (132, 25))] {
        let dos = &mut installed(machine, "");
        dos.feed(format!("\x1b[={mode}h").as_bytes());
        assert_eq!(size(dos), expected);
        compare_fast_and_slow(dos);
    }
}

fn other_pages(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"page 0");
    let first = dos.screen();
    dos.interrupt(0x10, Registers::ax(0x0502));
    compare_fast_and_slow(dos);
    dos.interrupt(0x10, Registers::ax(0x0500));
    dos.screen().assert_is(&first, "page 0");
}

fn changes_behind_its_back(machine: Machine) {
    let dos = &mut installed(machine, "");
    for (speed, by_dos) in [("FAST", false), ("FAST", true), ("SLOW", false), ("SMALL", false)] {
        dos.feed(b"\x1b[=3h");
        reinstall(dos, speed);
        let print = |dos: &mut Dos, letter: u8| match by_dos {
            true => _ = dos.interrupt(0x21, Registers::new(0x0600, 0, 0, letter.into())),
            false => dos.feed(&[letter]),
        };
        let set_cursor = |dos: &mut Dos, page: u16, at: u16| {
            dos.interrupt(0x10, Registers::new(0x0200, page << 8, 0, at))
        };
        dos.feed(b"ab");
        set_cursor(dos, 0, 0x0503);
        print(dos, b'c');
        assert_eq!(dos.screen().line(6), "   c");

        // Each change leaves the cursor where the driver last had it.
        set_cursor(dos, 1, 0x0504);
        dos.interrupt(0x10, Registers::ax(0x0501));
        print(dos, b'd');
        assert_eq!(dos.screen().line(6), "    d");
        dos.interrupt(0x10, Registers::ax(0x0003));
        dos.feed(b"\x1b[6;6H");
        dos.interrupt(0x10, Registers::ax(0x0001));
        set_cursor(dos, 0, 0x0505);
        print(dos, b'e');
        assert_eq!(dos.screen().line(6), "     e");

        dos.feed(b"\x1b[=3h\x1b[=50h\x1b[45;3H");
        dos.interrupt(0x10, Registers::ax(0x1111));
        set_cursor(dos, 0, 0x2C02);
        print(dos, b'f');
        assert_eq!((dos.screen().line(28), dos.screen().cursor), ("  f".into(), (28, 4)));
    }
}

fn a_whole_write_on_the_other_screen(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.interrupt(0x10, Registers::ax(0x0007));
    dos.write_handle(1, b"monochrome");
    dos.interrupt(0x10, Registers::ax(0x0003));
    dos.feed(b"\x1b[0mcolour");
    assert_eq!(dos.screen().line(1), "colour");
}
