//! Taking a whole write must change nothing that can be seen. `A-` leaves every write to DOS.

use crate::*;
use rig::{Address, Registers, streams};

suite! {
    the_same_as_byte_by_byte on LAYOUTS, soak [&kernels()[..], &[XT]].concat();
    tabs_at_the_edges_of_a_row_and_a_write on [FREEDOS, DOS3];
    any_handle_of_the_console on [FREEDOS, DOS2, DOS3, DR6], soak kernels();
    keys_typed_during_a_write on [DOS3, DR6], soak RETAIL.map(Machine::retail);
    dos_is_not_asked on LAYOUTS, soak [&kernels()[..], &[XT]].concat();
    a_critical_errors_handler_is_left_to_dos on LAYOUTS, soak kernels();
    redirection_is_untouched on [FREEDOS];
    ctty_is_untouched on [FREEDOS, DOS3];
    a_later_hook_sees_every_byte on [FREEDOS, DOS3];
    keys_stop_and_pause_a_long_write on [FREEDOS];
    keys_stop_and_pause_type on [FREEDOS];
    printer_echo on [FREEDOS];
}

/// A byte of DOS's own data, by its distance from the InDOS flag.
pub fn kernel_byte(dos: &mut Dos, distance: i16) -> Address {
    let in_dos = dos.call(0x3400, 0, 0, 0);
    Address(in_dos.es, in_dos.bx.wrapping_add_signed(distance))
}

pub fn column_field(dos: &mut Dos) -> Address {
    let distance = match dos.machine.system() {
        "" => -33,
        "pc-2.00" | "pc-2.10" => -85,
        "pc-3.00" => -496,
        "dr-3.41" => 23,
        "dr-5.00" | "dr-6.00" => 29,
        _ => -296,
    };
    kernel_byte(dos, distance)
}

/// Sends the buffer's CX bytes one by one, and sums up in DI what each call gives back.
const SINGLY: &str = "xor si, si\nxor di, di\nmov bl, ah\n.next: lodsb\nmov dl, al\nmov ax, 0\nmov ah, bl\nint 21h\nadc di, ax\nloop .next";

/// The agent's own segments and the address of the text are left out.
fn observe(
    dos: &mut Dos,
    column: Address,
    function: u16,
    piece: &[u8],
    carry: bool,
) -> impl PartialEq + std::fmt::Debug + use<> {
    dos.fill_buffer(&[piece, b"$"].concat());
    let whole = format!("xor di, di\n{}\nint 21h", if carry { "stc" } else { "" });
    let routine = if function < 0x0900 { SINGLY } else { &whole };
    let answer = dos.run(routine, Registers::new(function, 1, piece.len() as u16, 0));
    (Registers { ds: 0, es: 0, ..answer }, dos.read(column, 1), dos.video().cursor)
}

fn the_same_as_byte_by_byte(machine: Machine) {
    let dos = &mut installed(machine, "");
    let column = column_field(dos);
    let [whole, single] = ["A+", "A-"].map(|switch| {
        reinstall(dos, &format!("P- {switch}"));
        assert!(succeed(dos, "").contains(switch));
        dos.write_handle(1, b"\r");
        let (mut calls, mut screens) = (Vec::new(), Vec::new());
        for seed in 0..amount(3, 12) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut stream = if seed % 3 == 0 {
                streams::with_tabs(&streams::text(seed, 100))
            } else {
                streams::mixed(seed, 4000)
            };
            // With AH=06h that would read a key, and a report would be one.
            stream.retain(|byte| !b"\xffn".contains(byte));
            // Among plain lines, this is what a look ahead for line feeds must not pass.
            stream.insert(rng.usize(2000..3000), 0x1A);
            for piece in streams::pieces(seed, &stream).iter().flat_map(|piece| piece.chunks(1200))
            {
                let (is_raw, function) = (
                    rng.u8(..3) == 0,
                    [0x4000, 0x4000, 0x4000, 0x0900, 0x0200, 0x0600][rng.usize(..6)],
                );
                dos.set_raw(1, is_raw);
                let what = format!(
                    "seed {seed}, raw {is_raw}, AX={function:04X}: {}",
                    piece.escape_ascii()
                );
                calls.push((what, observe(dos, column, function, piece, rng.bool())));
            }
            screens.push(dos.screen());
        }
        for (is_raw, function) in
            [true, false].into_iter().flat_map(|raw| [0x4000, 0x0200, 0x0600].map(|ax| (raw, ax)))
        {
            dos.feed(&[0; 300]);
            dos.set_raw(1, is_raw);
            let every_byte = Vec::from_iter(0..u8::MAX);
            calls.push((
                format!("every byte, raw {is_raw}, AX={function:04X}"),
                observe(dos, column, function, &every_byte, false),
            ));
        }
        (calls, screens)
    });
    whole
        .0
        .iter()
        .zip(&single.0)
        .for_each(|(whole, single)| assert_eq!(whole.1, single.1, "{}", whole.0));
    whole.1.iter().zip(&single.1).for_each(|(whole, single)| whole.assert_is(single, "the screen"));
}

fn tabs_at_the_edges_of_a_row_and_a_write(machine: Machine) {
    let dos = &mut installed(machine, "");
    let [whole, single] = ["A+", "A-"].map(|switch| {
        reinstall(dos, switch);
        dos.write_handle(1, b"\x1b[0m\x1b[2J\x1b[44m");
        for width in [0, 1, 7, 8].into_iter().chain(70..=80) {
            let line = format!("\r\n{}\ty\t", "x".repeat(width));
            dos.fill_buffer(line.as_bytes());
            // The last TAB lies just beyond the write.
            dos.call(0x4000, 1, line.len() as u16 - 1, 0);
        }
        dos.screen()
    });
    whole.assert_is(&single, "the screen");
    assert_eq!(whole.line(3), "x       y");
}

/// Counts the writes that get past the driver to DOS.
pub fn count_writes(dos: &mut Dos) -> Address {
    let asked = dos.load("dw 0");
    let is_write =
        [2, 6, 9, 0x40].map(|function| format!("cmp ah, {function}\nje .count\n")).concat();
    dos.hook(0x21, &format!("{is_write}jmp previous\n.count: inc word [cs:{}]", asked.1));
    succeed(dos, "/E2J");
    dos.write_words(asked, &[0]);
    asked
}

fn dos_is_not_asked(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let asked = count_writes(dos);
    dos.write_handle(1, b"\rone\t");
    dos.write_handle(2, b"two ");
    dos.fill_buffer(b"three\t$");
    dos.interrupt(0x21, Registers::ax(0x0900));
    [0x0200, 0x0600]
        .into_iter()
        .for_each(|function| _ = dos.interrupt(0x21, Registers::new(function, 0, 0, 0x21)));
    assert_eq!((dos.word(asked), dos.screen().line(1)), (0, "one     two three       !!".into()));
}

/// The InDOS flag is clear then, but DOS's stack is in use.
fn a_critical_errors_handler_is_left_to_dos(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let asked = count_writes(dos);
    let out_of_paper = "mov ah, 29h\niret";
    dos.hook(0x17, out_of_paper);
    let handler = format!(
        "push dx\npush word [cs:{0}]\nmov ah, 2\nmov dl, '!'\nint 21h\npop dx\nsub [cs:{0}], dx\npop dx\nmov al, 0\niret",
        asked.1
    );
    dos.hook(0x24, &handler);
    dos.interrupt(0x21, Registers::new(0x4000, 4, 1, 0));
    assert!(dos.word(asked) == 1 && dos.screen().line(1).starts_with('!'));
}

/// The last of these lies beyond DOS's first table of files. `CTTY CON` opens such a handle too.
fn any_handle_of_the_console(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let asked = count_writes(dos);
    let handles = [(); 8].map(|()| dos.open(0x3D02, "CON"));
    handles.iter().for_each(|&handle| _ = dos.write_handle(handle, b"a"));
    dos.redirected(1, handles[7], write_both_ways);
    assert_eq!((dos.word(asked), dos.screen().line(1)), (0, "aaaaaaaaonetwo".into()));
    // DR DOS lets a handle that was opened for reading write too.
    let read_only = if machine.system().starts_with("dr") { 18 } else { dos.open(0x3D00, "CON") };
    for handle in [read_only, 19, 20, 0xFFFF] {
        dos.interrupt(0x21, Registers::new(0x4000, handle, 1, 0));
    }
    assert_eq!(dos.word(asked), 4);
}

/// Each key is typed before the write, and DOS must get to act on it.
fn keys_typed_during_a_write(machine: Machine) {
    let writer = |call: &str| {
        format!(
            "org 100h\nmov ax, 2523h\nmov dx, stop\nint 21h\nmov si, 20\nagain: {call}\ndec si\njnz again\nmov ax, 4C07h\nint 21h\nstop: stc\nretf\ntext: times 100 db 'x'\ndb '$'"
        )
    };
    let calls = [
        "mov ah, 40h\nmov bx, 1\nmov cx, 100\nmov dx, text\nint 21h",
        "mov ah, 9\nmov dx, text\nint 21h",
        "mov cx, 100\nnext: mov ah, 2\nmov dl, 'x'\nint 21h\nloop next",
    ];
    let dos = &mut installed(machine, "");
    let printed = dos.load("dw 0");
    dos.hook(
        0x17,
        &format!("cmp ah, 0\njne .ready\ninc word [cs:{}]\n.ready: mov ah, 90h\niret", printed.1),
    );
    for call in calls {
        dos.write_file("WRITE.COM", &rig::assemble(&writer(call)).unwrap());
        let [whole, single] = ["A+", "A-"].map(|switch| {
            reinstall(dos, switch);
            ["ctrl-c", "ctrl-s a", "ctrl-p", "a"].map(|keys| {
                // Loading the program must not be what takes the key.
                dos.call(0x3301, 0, 0, 0);
                dos.write_words(printed, &[0]);
                dos.press(keys);
                let finished = dos.execute("WRITE.COM", "") == 7;
                let result = (finished, dos.keys_waiting(), dos.word(printed) > 1800);
                if result.2 {
                    dos.press("ctrl-p");
                    dos.execute("WRITE.COM", "");
                }
                dos.interrupt(0x21, Registers::ax(0x0C00));
                result
            })
        });
        assert_eq!(whole, single, "{call}");
        assert_eq!(
            [whole[0], whole[1], whole[3]],
            [(false, 0, false), (true, 0, false), (true, 1, false)],
            "{call}"
        );
    }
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
pub fn long_text() -> Vec<u8> {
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
    let (flag, printed) = (kernel_byte(dos, -35), dos.load("dw 0"));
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
