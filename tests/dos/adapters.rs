//! Two adapters in one machine, and the PCjr's.

use crate::*;
use rig::{Address, Registers};

suite! {
    each_keeps_its_own_rows on [BOTH];
    the_mda_has_no_room_for_a_second_screen on [BOTH];
    installed_while_the_mda_is_active on [BOTH];
    a_pcjr_gets_bright_backgrounds_from_its_bios on [Machine::Dosbox("pcjr", "8086")];
}

const BOTH: Machine = Machine::Xt("vga+mda", "ms-5.00");
const MDA_SCAN_LINES: u32 = 350;

fn with_mode(machine: Machine) -> Dos {
    boot(machine).tools(&["MODE.COM"]).start().unwrap()
}

fn switch_to(dos: &mut Dos, screen: &str) {
    dos.execute("MODE.COM", screen);
    assert_eq!(dos.video().crtc_port, if screen == "MONO" { 0x3B4 } else { 0x3D4 });
}

fn each_keeps_its_own_rows(machine: Machine) {
    let dos = &mut with_mode(machine);
    succeed(dos, "L+");
    for rows in [50, 43] {
        dos.feed(format!("\x1b[={rows}h").as_bytes());
        switch_to(dos, "MONO");
        for sequence in ["", "\x1b[=50h", "\x1b[=7h\x1b[=2h"] {
            dos.feed(format!("{sequence}\x1b[99Hlast").as_bytes());
            assert_eq!((dos.screen().line(25), dos.screen().rows()), ("last".into(), 25));
            let heights = dos.screen_heights();
            assert!(heights.contains(&MDA_SCAN_LINES), "{sequence:?}: {heights:?}");
        }
        // As a debugger goes back to the other screen.
        let equipment = dos.word(Address(0x40, 0x10));
        dos.write_words(Address(0x40, 0x10), &[equipment & !0x10]);
        dos.interrupt(0x10, Registers::ax(3));
        assert_eq!((dos.video().crtc_port, dos.video().rows), (0x3D4, rows));
    }
}

/// An MDA repeats its 4 KB, so a copy at the end of 32 KB would lie over the screen.
fn the_mda_has_no_room_for_a_second_screen(machine: Machine) {
    let dos = &mut with_mode(machine);
    succeed(dos, "V+");
    for (screen, left) in [("MONO", ""), ("CO80", "first")] {
        switch_to(dos, screen);
        dos.feed(b"first\x1b[?1049h\x1b[9Hother\x1b[?1049l");
        assert_eq!(dos.screen().text().trim(), left, "{screen}");
    }
}

fn installed_while_the_mda_is_active(machine: Machine) {
    let dos = &mut with_mode(machine);
    switch_to(dos, "MONO");
    succeed(dos, "");
    switch_to(dos, "CO80");
    dos.feed(b"\x1b[=50h");
    assert_eq!(dos.video().rows, 50);
}

fn a_pcjr_gets_bright_backgrounds_from_its_bios(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let blinks = dos.load("dw 0FFFFh");
    dos.hook(0x10, &format!("cmp ax, 1003h\njne previous\nmov [cs:{}], bx", blinks.1));
    for (switch, asked) in [("B+", 0), ("B-", 1)] {
        succeed(dos, switch);
        assert_eq!(dos.word(blinks), asked, "{switch}");
    }
}
