//! Programs that switch A20, while DOS is in the HMA.

use crate::hma::{AT, with_a20_switched, with_dos_high};
use crate::*;
use rig::{Address, Registers};

suite! {
    a_program_that_starts_with_it_off on [DOS6, FREEDOS, AT];
    turned_off_by_the_port on [DOS6, FREEDOS, SVGA];
    turned_off_where_the_xms_driver_never_switches_it on [FREEDOS];
    turned_on_by_the_port on [DOS6, FREEDOS], soak [DOS5];
    turned_off_within_a_call_of_ours on [DOS6, FREEDOS];
    the_hma_is_as_fast_as_low_memory on [DOS6, FREEDOS];
    it_takes_no_more_stack on [DOS6, FREEDOS], soak [DOS5];
}

const XMS: &str = "push ax\nmov ax, 4310h\nint 2Fh\npop ax\npush es\npush bx\nmov bx, sp\ncall far [ss:bx]\nadd sp, 4";
/// Sets the zero flag if it is off.
const IS_OFF: &str =
    "push ds\nxor ax, ax\nmov ds, ax\ndec ax\nmov es, ax\nmov ax, [86h]\ncmp ax, [es:96h]\npop ds";
pub const OFF_BY_PORT: &str = "push ax\nin al, 92h\nand al, 0FCh\nout 92h, al\npop ax";
const ON_BY_PORT: &str = "push ax\nin al, 92h\nand al, 0FEh\nor al, 2\nout 92h, al\npop ax";

fn is_on(dos: &mut Dos) -> bool {
    !dos.run(IS_OFF, Registers::default()).zero()
}

/// Leaves it off with a count of 0, as MS-DOS does for a program that it starts.
fn turn_off_by_xms(dos: &mut Dos) {
    dos.run(XMS, Registers::ax(0x0500));
    for _ in 0..20 {
        dos.run(XMS, Registers::ax(0x0600));
    }
    assert!(!is_on(dos));
}

pub fn in_the_hma(machine: Machine, switches: &str) -> Dos {
    let mut dos = with_a20_switched(machine).start().unwrap();
    assert!(succeed(&mut dos, &format!("{switches} /E2J")).contains("HMA"), "{switches}");
    dos
}

/// DOS turns it off for each program that it starts, and on again at that program's first call.
fn a_program_that_starts_with_it_off(machine: Machine) {
    let program = format!(
        "org 100h\n{IS_OFF}\nje off\ninc byte [was_on]\nmov ah, 6\n{XMS}\n{IS_OFF}\njne fail\n\
         off: mov si, text\nnext: lodsb\nint 29h\ncmp al, '!'\njne next\n{IS_OFF}\njne fail\n\
         mov ah, 9\nmov dx, text\nint 21h\ncmp byte [was_on], 0\nje done\nmov ah, 5\n{XMS}\n\
         done: mov ax, 4C07h\nint 21h\nfail: mov ax, 4C01h\nint 21h\nwas_on: db 0\ntext: db 27, '[3C', 27, '[1mok!$'"
    );
    let dos = &mut in_the_hma(machine, "");
    dos.write_file("OFF.COM", &rig::assemble(&program).unwrap());
    assert_eq!((dos.execute("OFF.COM", ""), dos.screen().line(1)), (7, "   ok!   ok!".into()));
}

/// `prepare` comes before each call.
fn check_calls_with_it_off(dos: &mut Dos, prepare: impl Fn(&mut Dos)) {
    let with_it_off = |dos: &mut Dos, number: u8, ax: u16| {
        prepare(dos);
        dos.run(OFF_BY_PORT, Registers::default());
        assert!(!is_on(dos));
        dos.interrupt(number, Registers::ax(ax))
    };
    dos.stuff(&[0x1E61]);
    assert_eq!(with_it_off(dos, 0x16, 0).ax, 0x1E61);
    assert_eq!(with_it_off(dos, 0x2F, 0x1A00).al(), 0xFF);
    with_it_off(dos, 0x10, 3);
    b"\x1b[3Ca".iter().for_each(|&byte| _ = with_it_off(dos, 0x29, byte.into()));
    assert_eq!(dos.screen().cells[2..4], [0x1720, 0x1761]);
}

/// The XMS driver's count says that it is on.
fn turned_off_by_the_port(machine: Machine) {
    let dos = &mut in_the_hma(machine, "/SB /COLOR 37;44");
    check_calls_with_it_off(dos, |dos| {
        dos.call(0x1900, 0, 0, 0);
        dos.run(XMS, Registers::ax(0x0500));
    });

    // The installer finds it off too, after each of its questions about the HMA.
    succeed(dos, "/U");
    dos.hook(0x2F, &format!("cmp ax, 4310h\njne previous\n{OFF_BY_PORT}"));
    assert!(succeed(dos, "").contains("HMA") && is_acting(dos));
}

fn turned_off_where_the_xms_driver_never_switches_it(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    assert!(succeed(dos, "/SB /COLOR 37;44").contains("HMA"));
    check_calls_with_it_off(dos, |_| ());
}

/// The count says that it is off, so HIMEM.SYS turns it off after it has moved a line.
fn turned_on_by_the_port(machine: Machine) {
    let dos = &mut in_the_hma(machine, "");
    for switches in ["/SB", "/SB /LOW", "/SB SMALL"] {
        dos.feed(b"\x1b[2J");
        reinstall(dos, switches);
        let text: String = (1..=40).map(|line| format!("line {line}\r\n")).collect();
        for (half, is_by_dos) in text.as_bytes().chunks(text.len() * 3 / 4).zip([true, false]) {
            turn_off_by_xms(dos);
            dos.run(ON_BY_PORT, Registers::default());
            if is_by_dos {
                _ = dos.write_handle(1, half)
            } else {
                dos.feed(half)
            }
            assert!(is_on(dos), "{switches}");
        }
        assert_eq!(succeed(dos, "/SAVE"), text, "{switches}");
    }
}

/// As a video or keyboard program does that moves XMS memory, while the count is 0.
fn turned_off_within_a_call_of_ours(machine: Machine) {
    let dos = &mut in_the_hma(machine, "");
    for switches in ["SLOW", "SLOW SMALL"] {
        reinstall(dos, switches);
        let video = dos.hook(0x10, OFF_BY_PORT);
        dos.feed(b"one\x1b[=3h\x1b[25Htwo\r\n");
        dos.set_vector(0x10, video);
        dos.run(ON_BY_PORT, Registers::default());
        assert_eq!(dos.screen().line(24), "two", "{switches}");
    }
}

fn the_hma_is_as_fast_as_low_memory(machine: Machine) {
    let dos = &mut with_a20_switched(machine).counting_instructions().start().unwrap();
    for call in ["mov ah, 2\nmov dl, 'x'\nint 21h", "mov ah, 1\nint 16h"] {
        let routine = format!(
            "cpu 586\nrdtsc\npush eax\n.next: {call}\nloop .next\nrdtsc\npop edx\nsub eax, edx\nshr eax, 14"
        );
        let [low, high] = ["/LOW", ""].map(|place| {
            assert_eq!(succeed(dos, &format!("{place} /E2J")).contains("HMA"), place.is_empty());
            turn_off_by_xms(dos);
            let cost = dos.run(&routine, Registers::new(0, 0, 1000, 0)).ax;
            succeed(dos, "/U");
            64 * u32::from(cost)
        });
        println!("1,000 of {call:?}: {high} instructions in the HMA, {low} in low memory");
        assert!(high <= low + low / 10, "{call}: {high} instructions against {low}");
    }
}

fn it_takes_no_more_stack(machine: Machine) {
    let dos = &mut in_the_hma(machine, "");
    // A timer tick would add its own use of the stack.
    dos.run("in al, 21h\nor al, 1\nout 21h, al", Registers::default());
    let text = Address(dos.buffer().0, 0x78);
    for (ax, cx) in [(0x0200, 0), (0x0600, 0), (0x0900, 0), (0x4000, 3)] {
        for is_off in [true, false] {
            dos.write(text, b"abc$");
            if is_off {
                turn_off_by_xms(dos);
            } else {
                dos.call(0x1900, 0, 0, 0);
            }
            let registers = Registers::new(ax, 1, cx, text.1);
            let (answer, depth) = stress::call_on_painted_stack(dos, 0x21, registers);
            println!("AX={ax:04X} with A20 off: {is_off}: {depth} bytes");
            assert!(!answer.carry() && depth <= 72, "AX={ax:04X} takes {depth} bytes");
        }
    }
}
