//! `HOTKEY`: the view in any program.

use super::*;
use multitaskers::{press, wait_for};
use rig::{Address, Registers};

suite! {
    however_a_program_asks_for_keys on [VGA, DOS2, DOS6, DR6, FREEDOS, ibm("vga")], soak kernels();
    on_a_small_stack on [SVGA, DOS6];
    with_a20_off on [DOS6];
    where_it_can_not_open_the_program_gets_the_key on [DOS6, VGA];
    a_cursor_and_a_page_of_the_programs_own on [DOS6];
    in_the_middle_of_a_write on [DOS3, DOS6, FREEDOS];
    in_a_program_that_fetches_keys_from_their_interrupt on [DOS6];
    into_edit on [DOS5], if DOS5.tool("QBASIC.EXE").is_some() && has_program("MOUSE.COM");
    in_the_dos_shell on [DOS5], if DOS5.tool("DOSSWAP.EXE").is_some();
}

fn hold_shift(dos: &mut Dos, is_down: bool) {
    dos.write(Address(0x40, 0x17), &[is_down.into()]);
}

/// Each leaves a character in AL.
const WAYS: [&str; 6] = [
    "mov ah, 0\nint 16h",
    ".poll: mov ah, 1\nint 16h\njz .poll\nxchg dx, ax\nmov ah, 0\nint 16h\nxchg dx, ax",
    ".poll: mov ah, 0Bh\nint 21h\ntest al, al\njz .poll\nmov ah, 7\nint 21h",
    ".poll: mov ah, 6\nmov dl, 0FFh\nint 21h\njz .poll",
    "mov ah, 10h\nint 16h",
    ".poll: mov ah, 11h\nint 16h\njz .poll\nxchg dx, ax\nmov ah, 10h\nint 16h\nxchg dx, ax",
];

/// Reads characters into the buffer, up to a `$`.
fn reading(way: &str) -> String {
    format!("xor di, di\n.key:\n{way}\nstosb\ncmp al, '$'\njne .key")
}

fn ask_for_the_path(dos: &mut Dos) {
    hold_shift(dos, true);
    dos.stuff(&[&[CTRL_PAGE_UP][..], &finding("deep"), &[ENTER, b'$'.into()]].concat());
}

#[track_caller]
fn check_path_was_read(dos: &mut Dos, answer: Registers, what: &str) {
    let read = dos.read_buffer(answer.di.into());
    assert_eq!(String::from_utf8_lossy(&read), format!("{PATH}$"), "{what}");
}

fn however_a_program_asks_for_keys(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI").start().unwrap();
    for switches in ["/SB 16K HOTKEY", "HOTKEY SMALL /B0", "FULL"] {
        reinstall(dos, switches);
        write_an_old_error(dos);
        let before = dos.screen();
        for way in WAYS {
            ask_for_the_path(dos);
            let given = Registers { si: 0x5151, ..Registers::new(0, 0x0B0B, 0x0C0C, 0) };
            let answer = dos.run(&reading(way), given);
            check_path_was_read(dos, answer, way);
            assert_eq!((answer.bx, answer.cx, answer.si), (given.bx, given.cx, given.si));
            dos.screen().assert_is(&before, way);
        }
        for way in WAYS {
            dos.stuff(&[CTRL_PAGE_UP, HOME, ESC, b'$'.into()]);
            assert_eq!(
                dos.run(&reading(way), Registers::default()).di,
                1,
                "it has seen the view's keys"
            );
        }
        hold_shift(dos, false);
        for (set, carry) in [("stc", true), ("clc", false)] {
            dos.stuff(&[CTRL_PAGE_UP]);
            let answer = dos.run(&format!("{set}\nint 16h"), Registers::ax(0));
            assert_eq!((answer.ax, answer.carry()), (CTRL_PAGE_UP, carry), "without Shift");
        }
    }
}

/// The smallest on which the driver lets a program print through DOS.
pub const SMALL_STACK: usize = 96;

/// Gives also the most bytes that the routine has taken of the stack.
pub fn on_a_watched_stack(
    dos: &mut Dos,
    routine: &str,
    registers: Registers,
) -> (Registers, usize) {
    const BYTES: u16 = 1024;
    let stack = Address(dos.segment, rig::Agent::STACK.start - BYTES);
    dos.write(stack, &[0xA5; BYTES as usize]);
    let routine = format!(
        "mov [cs:.sp], sp\nmov sp, {}\n{routine}\nmov sp, [cs:.sp]\nret\n.sp: dw 0",
        stack.1 + BYTES
    );
    let answer = dos.run(&routine, registers);
    (answer, dos.read(stack, BYTES.into()).iter().skip_while(|&&byte| byte == 0xA5).count())
}

/// It takes all the stack that the specification allows it.
pub fn with_a_hungry_xms_driver(machine: Machine, switches: &str) -> Dos {
    let mut dos = hma::with_dos_high(machine).start().unwrap();
    let entry = dos.interrupt(0x2F, Registers::ax(0x4310));
    if machine.has_real_kernel() {
        let hungry = dos.load(&format!(
            "cmp ah, 0Bh\njne .on\nsub sp, 254\npush ax\nadd sp, 256\n.on: jmp {}:{}",
            entry.es, entry.bx
        ));
        dos.hook(
            0x2F,
            &format!("cmp ax, 4310h\njne previous\npush cs\npop es\nmov bx, {}\niret", hungry.1),
        );
    }
    assert!(succeed(&mut dos, switches).contains("HMA") && succeed(&mut dos, "").contains("XMS"));
    dos
}

fn on_a_small_stack(machine: Machine) {
    let dos = &mut with_a_hungry_xms_driver(machine, "/SB HOTKEY");
    write_an_old_error(dos);
    for way in WAYS {
        ask_for_the_path(dos);
        let (answer, taken) = on_a_watched_stack(dos, &reading(way), Registers::default());
        check_path_was_read(dos, answer, way);
        println!("{taken} bytes of stack");
        // DOSBox's DOS works on its caller's stack.
        let is_counted = machine.has_real_kernel() || way.contains("16h");
        assert!(taken <= SMALL_STACK || !is_counted, "{taken} bytes for {way}");
    }
}

fn with_a20_off(machine: Machine) {
    let dos = &mut with_a_hungry_xms_driver(machine, "/SB HOTKEY");
    write_an_old_error(dos);
    for way in &WAYS[..2] {
        ask_for_the_path(dos);
        dos.run(a20::OFF_BY_PORT, Registers::default());
        let answer = dos.run(&reading(way), Registers::default());
        check_path_was_read(dos, answer, way);
    }
}

fn where_it_can_not_open_the_program_gets_the_key(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    hold_shift(dos, true);
    let check = |dos: &mut Dos, what: &str| {
        for way in &WAYS[..2] {
            dos.stuff(&[CTRL_PAGE_UP, ESC]);
            assert_eq!(dos.run(way, Registers::default()).ax, CTRL_PAGE_UP, "{what}");
            assert_eq!(dos.run(way, Registers::default()).ax, ESC, "{what}");
        }
    };
    check(dos, "without HOTKEY");
    refuse(dos, "HOTKEY", "only when installing");
    reinstall(dos, "/SB HOTKEY OFF");
    check(dos, "while OFF");
    succeed(dos, "ON");
    dos.interrupt(0x10, Registers::ax(0x13));
    check(dos, "in a graphics mode");
    dos.interrupt(0x10, Registers::ax(3));

    // The keyboard's interrupt would never come while the timer's is in service.
    let seen = dos.load("dw 0");
    dos.stuff(&[CTRL_PAGE_UP]);
    let timer =
        dos.hook(0x1C, &format!("push ax\nmov ah, 1\nint 16h\nmov [cs:{}], ax\npop ax", seen.1));
    dos.run("hlt\nhlt\nhlt\nloop routine", Registers::new(0, 0, 2, 0));
    dos.set_vector(0x1C, timer);
    assert_eq!(dos.word(seen), CTRL_PAGE_UP);
}

fn a_cursor_and_a_page_of_the_programs_own(machine: Machine) {
    let dos = &mut installed(machine, "/SB HOTKEY");
    write_an_old_error(dos);
    dos.interrupt(0x10, Registers::ax(0x0502));
    dos.feed(b"second page");
    // Below the screen, which is how many programs hide it.
    dos.interrupt(0x10, Registers::new(0x0200, 0x0200, 0, 0x1900));
    let state = |dos: &mut Dos| {
        let cursor = "mov al, 0Fh\nout dx, al\ninc dx\nin al, dx";
        let cursor = dos.run(cursor, Registers::new(0, 0, 0, 0x3D4)).ax;
        (dos.dump(0xB8000, 0x8000), dos.read(Address(0x40, 0x49), 0x1E), cursor)
    };
    let before = state(dos);
    ask_for_the_path(dos);
    let answer = dos.run(&reading(WAYS[0]), Registers::default());
    check_path_was_read(dos, answer, "on page 2");
    assert!(state(dos) == before);
}

fn in_the_middle_of_a_write(machine: Machine) {
    let dos = &mut installed(machine, "/SB HOTKEY");
    let expected = saved_lines(1..=300);
    reinstall(dos, "/SB HOTKEY");
    hold_shift(dos, true);
    dos.stuff(&[CTRL_PAGE_UP, HOME, ESC]);
    write_lines(dos, 1..=300);
    assert_eq!((dos.keys_waiting(), succeed(dos, "/SAVE")), (0, expected));
}

fn in_a_program_that_fetches_keys_from_their_interrupt(machine: Machine) {
    let dos = &mut installed(machine, "/SB HOTKEY");
    let (bios, last_key) = (dos.vector(9), dos.load("dw 0"));
    let fetcher = format!(
        "pushf\ncall {}:{}\npush ax\nmov ah, 1\nint 16h\njz .done\nmov ah, 0\nint 16h\n\
         mov [cs:{}], ax\n.done: pop ax\niret",
        bios.0, bios.1, last_key.1
    );
    dos.hook(9, &fetcher);
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "Ctrl-F find");
    press(dos, "up esc");
    assert_eq!(dos.word(last_key), 0);
    press(dos, "a");
    assert_eq!(dos.word(last_key), 0x1E61);
}

/// The mouse moves while the view is open, and must leave no pointer behind.
fn into_edit(machine: Machine) {
    let boot = bios_output::with_edit(hma::with_dos_high(machine))
        .file("MOUSE.COM", &program("MOUSE.COM"));
    let dos = &mut boot.autoexec("MOUSE").autoexec("ANSI FULL").start().unwrap();
    write_an_old_error(dos);
    dos.start_program("EDIT.COM", "NEW.TXT");
    wait_for(dos, "NEW.TXT");
    press(dos, "x");
    wait_for(dos, "│x");
    let before = dos.dump(0xB8000, 4000);
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "Ctrl-F find");
    dos.monitor("mouse_move 40 20");
    press(dos, "up esc");
    wait_for(dos, "│x");
    let changed = before.iter().zip(dos.dump(0xB8000, 4000)).filter(|(old, new)| *old != new);
    assert_eq!(changed.count(), 2, "only the pointer has moved");
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "Ctrl-F find");
    press(dos, "ctrl-f d e e ret");
    wait_for(dos, &format!("│x{PATH}"));
    press(dos, "alt-f s alt-f x");
    dos.finish_program();
    assert_eq!(dos.read_file("NEW.TXT"), format!("x{PATH}\r\n").as_bytes());
}

fn in_the_dos_shell(machine: Machine) {
    let (dos, _disk) = &mut multitaskers::with_dos_shell(boot(machine).autoexec("ANSI HOTKEY"));
    write_an_old_error(dos);
    dos.start_program("C:\\DOS\\DOSSHELL.COM", "");
    wait_for(dos, "Main");
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "line 2");
    press(dos, "esc");
    wait_for(dos, "Main");
    press(dos, "f3");
    dos.finish_program();
}
