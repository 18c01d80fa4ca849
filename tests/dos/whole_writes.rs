//! Taking a whole write must change nothing that can be seen. `A-` leaves every write to DOS.

use crate::*;
use rig::{Address, Registers, streams};

suite! {
    the_same_as_byte_by_byte on [FREEDOS, XT];
    dos_is_not_asked on [FREEDOS, XT];
    redirection_is_untouched on [FREEDOS];
    ctty_is_untouched on [FREEDOS];
    a_later_hook_sees_every_byte on [FREEDOS];
    keys_stop_and_pause_a_long_write on [FREEDOS];
    keys_stop_and_pause_type on [FREEDOS];
    printer_echo on [FREEDOS];
}

/// A byte of DOS's own data, by its distance before the InDOS flag.
fn kernel_byte(dos: &mut Dos, distance: u16) -> Address {
    let in_dos = dos.call(0x3400, 0, 0, 0);
    Address(in_dos.es, in_dos.bx - distance)
}

fn the_same_as_byte_by_byte(machine: Machine) {
    let mut pair = ["", "A-"].map(|switch| installed(machine, &format!("P- {switch}")));
    let column = kernel_byte(&mut pair[0], 33);
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut stream =
            if seed % 3 == 0 { streams::text(seed, 80) } else { streams::mixed(seed, 4000) };
        stream.retain(|&byte| byte != b'\t' || seed % 2 == 0);
        // Among plain lines, this is what a look ahead for line feeds must not pass.
        stream.insert(rng.usize(2000..3000), 0x1A);
        for piece in streams::pieces(seed, &stream) {
            let (is_raw, function, carry) =
                (rng.u8(..3) == 0, [0x4000, 0x4000, 0x0900][rng.usize(..3)], rng.bool());
            let [whole, single] = pair.each_mut().map(|dos| {
                dos.set_raw(1, is_raw);
                dos.fill_buffer(&[piece, b"$"].concat());
                let call = format!("xor di, di\n{}\nint 21h", if carry { "stc" } else { "" });
                let answer = dos.run(&call, Registers::new(function, 1, piece.len() as u16, 0));
                (Registers { ds: 0, es: 0, ..answer }, dos.read(column, 1), dos.video().cursor)
            });
            assert_eq!(whole, single, "seed {seed}: {}", piece.escape_ascii());
        }
        let [whole, single] = pair.each_mut().map(|dos| dos.screen());
        whole.assert_is(&single, &format!("seed {seed}"));
    }
}

fn dos_is_not_asked(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let asked = dos.load("dw 0");
    dos.hook(
        0x21,
        &format!(
            "cmp ah, 9\nje .count\ncmp ah, 40h\njne previous\n.count: inc word [cs:{}]",
            asked.1
        ),
    );
    succeed(dos, "/E2J");
    dos.write_words(asked, &[0]);
    dos.write_handle(1, b"one ");
    dos.write_handle(2, b"two ");
    dos.fill_buffer(b"three$");
    dos.interrupt(0x21, Registers::ax(0x0900));
    assert_eq!((dos.word(asked), dos.screen().line(1)), (0, "one two three".into()));
}

fn write_both_ways(dos: &mut Dos) {
    assert_eq!(dos.write_handle(1, b"\x1b[1mone"), 7);
    dos.fill_buffer(b"two$");
    dos.interrupt(0x21, Registers::ax(0x0900));
}

fn redirection_is_untouched(machine: Machine) {
    let dos = &mut installed(machine, "");
    for (function, name) in [(0x3C00, "FILE"), (0x3D01, "NUL")] {
        let handle = dos.open(function, name);
        dos.redirected(1, handle, write_both_ways);
    }
    dos.shell("ECHO piped|MORE >PIPED");
    assert_eq!(dos.read_file("FILE"), b"\x1b[1monetwo");
    assert!(dos.read_file("PIPED").starts_with(b"piped"));
    assert_eq!(dos.screen().text().trim(), "");
}

fn ctty_is_untouched(machine: Machine) {
    let batch = b"@ECHO OFF\r\nCTTY NUL\r\nECHO hidden\r\nANSI\r\nCTTY CON\r\nECHO shown\r\n";
    let dos = &mut boot(machine).file("C.BAT", batch).autoexec("ANSI /E2J").start().unwrap();
    dos.shell("C.BAT");
    assert_eq!(dos.screen().text().trim(), "shown");
}

fn a_later_hook_sees_every_byte(machine: Machine) {
    let dos = &mut installed(machine, "");
    let seen = dos.load("dw 0");
    dos.hook(0x29, &format!("inc word [cs:{}]", seen.1));
    write_both_ways(dos);
    assert_eq!((dos.word(seen), dos.screen().line(1)), (10, "onetwo".into()));
}

/// 1,200 numbered lines, with a bell in the hundredth to take some timer ticks there.
fn long_text() -> Vec<u8> {
    (0..1200)
        .flat_map(|line| {
            format!("{}{line:04} {}\r\n", if line == 100 { "\x07" } else { "" }, "x".repeat(40))
                .into_bytes()
        })
        .collect()
}

/// Has the timer put a key into the BIOS's buffer while the bell sounds, and two spaces later. Gives
/// the place where it notes the first digits of the screen's top line at that later time.
fn press_during_the_bell(dos: &mut Dos, keystroke: u16) -> Address {
    let state = dos.load(&format!("dw 0, 0, {keystroke}"));
    let (ticks, top_line) = (state.1, state.1 + 2);
    dos.write_words(state, &[0, 0]);
    let handler = format!(
        "push ax\npush cx\npush ds\nmov cx, {keystroke}\ncmp word [cs:{ticks}], 0\njne .later\nin al, 61h\ntest al, 2\njz .done\njmp .press\n\
         .later: mov cx, 3920h\ncmp word [cs:{ticks}], 20\nje .press\ncmp word [cs:{ticks}], 18\njne .count\nmov ax, 0B800h\nmov ds, ax\nmov al, [0]\nmov ah, [2]\nmov [cs:{top_line}], ax\n\
         .press: mov ah, 5\nint 16h\n.count: inc word [cs:{ticks}]\n.done: pop ds\npop cx\npop ax"
    );
    dos.hook(0x1C, &handler);
    state.plus(2)
}

fn check_stop_and_pause(machine: Machine, command: &str) {
    // Reads the file, and writes it in one call.
    let writer = "org 100h\nmov ax, 3D00h\nmov dx, name\nint 21h\nxchg ax, bx\nmov ah, 3Fh\nmov cx, 60000\nint 21h\n\
        xchg ax, cx\nmov bx, 1\nmov ah, 40h\nint 21h\ncmp ax, cx\njne $\nret\nname: db 'LONG.TXT', 0";
    for (keystroke, finishes) in [(0x2E03, false), (0x1F13, true)] {
        let boot = boot(machine)
            .file("LONG.TXT", &long_text())
            .file("WRITE.COM", &rig::assemble(writer).unwrap());
        // Counted time keeps the bell as long on a fast host as on a slow one.
        let dos = &mut boot.autoexec("ANSI").counting_instructions().start().unwrap();
        let top_line = press_during_the_bell(dos, keystroke);
        dos.shell(command);
        assert_eq!(dos.screen().text().contains("1199 x"), finishes, "{}", dos.screen().text());
        if finishes {
            assert!(matches!(&dos.read(top_line, 2)[..], b"00" | b"01"), "it did not pause");
        }
    }
}

fn keys_stop_and_pause_a_long_write(machine: Machine) {
    check_stop_and_pause(machine, "WRITE");
}

fn keys_stop_and_pause_type(machine: Machine) {
    check_stop_and_pause(machine, "TYPE LONG.TXT");
}

/// FreeDOS has the echo but no key for it, so the test sets the flag that Ctrl-P sets in MS-DOS.
fn printer_echo(machine: Machine) {
    let dos = &mut installed(machine, "");
    let (flag, printed) = (kernel_byte(dos, 35), dos.load("dw 0"));
    dos.hook(
        0x17,
        &format!("cmp ah, 0\njne .ready\ninc word [cs:{}]\n.ready: mov ah, 90h\niret", printed.1),
    );
    // In cooked mode FreeDOS would echo the echo, without end.
    dos.set_raw(4, true);
    let [whole, single] = ["", "A-"].map(|switch| {
        succeed(dos, "/U");
        succeed(dos, switch);
        dos.write_words(printed, &[0]);
        dos.write(flag, &[1]);
        write_both_ways(dos);
        dos.write(flag, &[0]);
        dos.word(printed)
    });
    assert!(whole == single && whole > 0, "{whole} and {single} bytes were printed");
}
