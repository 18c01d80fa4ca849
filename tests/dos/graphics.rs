use crate::*;
use rig::Registers;

suite! {
    every_mode on [CGA, FREEDOS], soak [EGA, VGA];
    the_simulated_cursor on [CGA, EGA, VGA];
    text_still_works_without_the_graphics_part on [VGA];
    a_hercules_stays_in_text on [HERCULES];
}

fn modes(machine: Machine) -> &'static [u8] {
    match machine {
        CGA => &[4, 5, 6],
        EGA => &[4, 6, 13, 14, 16],
        VGA => &[4, 5, 6, 13, 14, 15, 16, 17, 18, 19],
        _ => &[6, 18, 19],
    }
}

/// The pixels of the top three rows after some text on a clear screen.
fn drawn(dos: &mut Dos, text: &str) -> Vec<u8> {
    dos.write_handle(1, format!("\x1b[0m\x1b[2J{text}").replace('^', "\x1b[").as_bytes());
    dos.pixels(1..=3).pixels
}

fn every_mode(machine: Machine) {
    let dos = &mut installed(machine, "");
    for &mode in modes(machine) {
        dos.feed(format!("\x1b[={mode}h").as_bytes());
        assert_eq!(dos.video().mode, mode);
        let expected = match mode {
            4 | 5 => [2, 3],
            6 | 17 => [1, 1],
            15 => [1, 5],
            _ => [2, 4],
        };
        // A BIOS may read the planes that a mode does not show.
        let planes = if mode == 15 {
            5
        } else if mode == 17 {
            1
        } else {
            0xFF
        };
        dos.feed(b"\x1b[32m\xdb\x1b[31m\xdb");
        let pixels = dos.pixels(1..=1).pixels;
        assert_eq!([pixels[0], pixels[8]].map(|pixel| pixel & planes), expected, "mode {mode}");

        let same = [
            ("a^33mb^36mc^1;2H^2@", "a  ^33mb^36mc"),
            ("a^33mbc^36md^1;2H^2P", "a^36md"),
            ("abcd^1;2H^2X\r\nefg^2D^K\r\nhij^2D^1K", "a  d\r\ne\r\n  j"),
            ("a\r\nb^H^L", "\r\na\r\nb"),
            ("a\r\nb\r\nc^2H^M", "a\r\nc"),
            ("abc\r\ndef\r\nghi^2;2H^1J^3;2H^J", "\r\n  f\r\ng"),
            ("a\r\n^35mb\r\nc^99H\n", "^35mb\r\nc"),
            ("^1;255Hab", "^1;255Ha^2Hb"),
        ];
        for (edited, plain) in same {
            let expected = drawn(dos, plain);
            assert!(expected.iter().any(|&pixel| pixel != 0));
            assert!(drawn(dos, edited) == expected, "mode {mode}: {edited}");
        }
        assert!(drawn(dos, "abc^44m^2J").iter().all(|&pixel| pixel == 0), "mode {mode}");
        if let Some(folder) = std::env::var_os("PICTURES") {
            drawn(
                dos,
                "^1;33mYellow ^0;32mgreen ^31mred ^7mreverse\r\n^0;36mInserted^2;3H^3@^3H^?25h",
            );
            dos.pixels(1..=3)
                .save(&std::path::Path::new(&folder).join(format!("{machine:?}-{mode}.png")))
                .unwrap();
            dos.feed(b"\x1b[?25l");
        }
    }
}

fn the_simulated_cursor(machine: Machine) {
    let dos = &mut installed(machine, "");
    for &mode in modes(machine) {
        dos.feed(format!("\x1b[={mode}h").as_bytes());
        let plain = drawn(dos, "ab\r\nc");
        let with_cursor = drawn(dos, "^?25hab\r\n");
        dos.feed(b"c");
        let moved = dos.pixels(1..=3);
        assert!(with_cursor != moved.pixels);
        let changed: Vec<usize> =
            (0..plain.len()).filter(|&at| plain[at] != moved.pixels[at]).collect();
        let underline = (2 * dos.video().cell_height - 1) * moved.width + 8;
        assert_eq!(changed, Vec::from_iter(underline..underline + 8), "mode {mode}");

        dos.interrupt(0x10, Registers::ax(mode.into()));
        dos.feed(b"ab\r\nc\x1b[?25l");
        assert!(dos.pixels(1..=3).pixels == plain, "mode {mode}: a cursor is left behind");
    }
}

fn text_still_works_without_the_graphics_part(machine: Machine) {
    let [with, without] = ["", "G-"]
        .map(|switch| drawn(&mut installed(machine, &format!("{switch} /E=18h")), "^32mabc^D^K"));
    assert!(with == without && with.contains(&2));
}

fn a_hercules_stays_in_text(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[=6h\x1b[=18h\x1b[2J\x1b[1mtext");
    assert_eq!((dos.video().mode, dos.screen().cells[0]), (7, 0x0F74));
}
