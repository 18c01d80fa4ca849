//! What DOS's rules allow others to do, and what DOS itself does around a write or a read. Where the
//! system has an ANSI.SYS, that must give the same.

use crate::*;
use rig::{Address, Registers};
use std::fmt::Debug;

suite! {
    a_critical_errors_handler_may_clear_the_flag on [DOS3, DOS6, FREEDOS], soak not_dr_dos();
    a_ctrl_break_outlives_its_key on [DOS2, DOS3, DOS6, DR6, FREEDOS], soak kernels();
    ctrl_c_can_be_turned_off on [DOS3, DOS6, DR6, FREEDOS], soak kernels();
    mode_works_without_the_display_calls on [DOS4, DOS6], soak [DOS5];
    the_rows_of_a_cga_are_25 on [CGA, XT];
}

/// Even without a driver, DR DOS hangs if the handler asks for the version.
fn not_dr_dos() -> Vec<Machine> {
    kernels().into_iter().filter(|machine| !machine.system().starts_with("dr")).collect()
}

/// Gives what `observe` finds under ANSI.COM.
fn as_under_ansi_sys<T: PartialEq + Debug>(machine: Machine, observe: impl Fn(&mut Dos) -> T) -> T {
    let ours = observe(&mut installed(machine, ""));
    if machine.tool("ANSI.SYS").is_some() && !machine.system().starts_with("dr") {
        let dos =
            &mut boot(machine).tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS").start().unwrap();
        dos.write_handle(1, b"\x1b[2J");
        assert_eq!(ours, observe(dos));
    }
    ours
}

/// Exit code 7, unless Ctrl-C ends it.
fn finishes(dos: &mut Dos, body: &str) -> bool {
    let source = format!(
        "org 100h\nmov ax, 2523h\nmov dx, stop\nint 21h\n{body}\nmov ax, 4C07h\nint 21h\nstop: stc\nretf\ntext: db 'text$'"
    );
    dos.write_file("TRY.COM", &rig::assemble(&source).unwrap());
    dos.execute("TRY.COM", "") == 7
}

fn a_critical_errors_handler_may_clear_the_flag(machine: Machine) {
    let line = as_under_ansi_sys(machine, |dos| {
        dos.hook(0x17, "mov ah, 29h\niret");
        let answer = if (1..310).contains(&machine.version()) { 0 } else { 3 };
        dos.hook(0x24, &format!(
            "push bx\npush cx\npush dx\npush ds\npush cs\npop ds\nmov ah, 30h\nint 21h\nmov ah, 9\nmov dx, .text\nint 21h\n\
             mov ah, 2\nmov dl, 8\nint 21h\npop ds\npop dx\npop cx\npop bx\nmov al, {answer}\niret\n.text: db 'no paper$'"
        ));
        dos.interrupt(0x21, Registers::new(0x4000, 4, 1, 0));
        dos.write_handle(1, b"R!");
        dos.screen().line(1)
    });
    // MS-DOS 4.01 calls the handler twice here, with no driver too.
    assert_eq!(line, if machine == DOS4 { "no papeno papeR!" } else { "no papeR!" });
}

fn a_ctrl_break_outlives_its_key(machine: Machine) {
    // As the BIOS does it; then the program takes the key.
    let press = "push ds\nmov ax, 40h\nmov ds, ax\nor byte [71h], 80h\nmov word [1Ah], 1Eh\nmov word [1Ch], 20h\nmov word [1Eh], 0\n\
        pop ds\nint 1Bh\nmov ah, 0\nint 16h";
    let calls = [
        "mov ah, 9\nmov dx, text",
        "mov ah, 2\nmov dl, 'x'",
        "mov ah, 40h\nmov bx, 1\nmov cx, 4\nmov dx, text",
    ];
    let finished = as_under_ansi_sys(machine, |dos| {
        calls.map(|call| {
            finishes(
                dos,
                &format!("{press}\nmov si, 200\nagain: {call}\nint 21h\ndec si\njnz again"),
            )
        })
    });
    assert_eq!(finished, [false; 3]);
}

fn ctrl_c_can_be_turned_off(machine: Machine) {
    let reads_b = "push ds\nmov ax, 40h\nmov ds, ax\nmov word [1Eh], 2E03h\nmov word [20h], 3062h\nmov word [1Ah], 1Eh\nmov word [1Ch], 22h\n\
        pop ds\nmov ah, 9\nmov dx, text\nint 21h\nmov ah, 8\nint 21h\ncmp al, 'b'\nje right\nmov ax, 4C00h\nint 21h\nright:";
    assert!(as_under_ansi_sys(machine, |dos| {
        dos.write_handle(1, b"\x1b[3;0;p");
        finishes(dos, reads_b)
    }));
}

fn mode_works_without_the_display_calls(machine: Machine) {
    let dos = &mut boot(machine).tools(&["MODE.COM"]).start().unwrap();
    let observe = |dos: &mut Dos| {
        let status = dos.capture("MODE.COM", "CON").text();
        let widths =
            ["40", "80"].map(|width| (dos.capture("MODE.COM", width).code, dos.video().columns));
        (status, widths)
    };
    let bare = observe(dos);
    assert_eq!(bare.1, [(0, 40), (0, 80)]);
    for switches in ["SMALL", "I-"] {
        succeed(dos, switches);
        assert_eq!(observe(dos), bare, "{switches}");
        dos.feed(b"\x1b[44m");
        dos.shell("CLS");
        assert_eq!(dos.screen().cells[1999], 0x1720);
        succeed(dos, "/U");
    }
}

/// The AT&T 6300's BIOS leaves this there.
fn the_rows_of_a_cga_are_25(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.write(Address(0x40, 0x84), &[0x3C]);
    dos.feed(b"\x1b[99Hone\r\ntwo");
    dos.write(Address(0x40, 0x84), &[0]);
    assert_eq!([24, 25].map(|row| dos.screen().line(row)), ["one", "two"]);
}
