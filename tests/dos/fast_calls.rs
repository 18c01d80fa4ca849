//! The fast path for single characters and short writes must change nothing that can be seen. Each
//! test makes its calls in one go, since the rig's own work between two would reset the fast path.

use crate::whole_writes::{column_field, kernel_byte};
use crate::*;
use rig::{Address, Registers, streams};

suite! {
    the_same_as_by_dos on LAYOUTS, soak [&kernels()[..], &[XT]].concat();
    the_same_in_company on [FREEDOS, DOS6];
    the_same_in_the_hma on [FREEDOS, DOS6];
    a_change_between_two_calls on LAYOUTS, soak kernels();
    a_ctrl_c_between_two_calls on [FREEDOS, DOS3, DR6];
    a_further_instance_takes_its_own_calls on [DOS3];
    they_do_not_enter_rust on [DOS2, DOS3, DR6, FREEDOS];
    a_cga_is_told_of_snow on [CGA, MDA, EGA, VGA];
}

/// Makes the calls that the buffer lists, each as its function, handle, count and bytes. After each
/// it notes AX, the carry flag, the BIOS's cursor, the CRTC's, and DOS's column.
fn caller(Address(segment, offset): Address) -> String {
    format!(
        "xor si, si\nmov di, {NOTES}\npush ds\npop es\n\
         .next: lodsw\ntest al, al\njz .done\nmov bl, ah\nmov bh, 0\nmov ah, al\nlodsb\n\
         mov cl, al\nmov ch, 0\nmov dx, si\ncmp ah, 40h\nje .call\nmov dl, [si]\n\
         .call: add si, cx\nmov al, 0\ntest si, 1\njz .clear\nstc\n.clear: int 21h\nstosw\nsbb al, al\nstosb\n\
         push ds\nxor ax, ax\nmov ds, ax\nmov ax, [450h]\nstosw\nmov dx, [463h]\n\
         mov al, 0Eh\nout dx, al\ninc dx\nin al, dx\nstosb\ndec dx\nmov al, 0Fh\nout dx, al\ninc dx\nin al, dx\nstosb\n\
         mov ax, {segment}\nmov ds, ax\nmov al, [{offset}]\nstosb\npop ds\njmp .next\n.done:"
    )
}

const NOTES: u16 = 0x4000;
const NOTE_BYTES: usize = 8;

/// Cuts seeded output into small calls.
fn calls(seed: u64) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut stream = [streams::text(seed, 35), streams::mixed(seed, 1200)].concat();
    // With AH=06h that would read a key, and a report would be one.
    stream.retain(|byte| !b"\xffn".contains(byte));
    stream.extend(0..u8::MAX);
    let (mut calls, mut rest) = (Vec::new(), &stream[..]);
    while !rest.is_empty() {
        let function = [2, 6, 0x40, 0x40][rng.usize(..4)];
        let most = if function == 0x40 && rng.bool() { 18 } else { 1 };
        let bytes = rest.split_off(..rng.usize(1..=most).min(rest.len())).unwrap();
        calls.push([&[function, rng.u8(1..=2), bytes.len() as u8], bytes].concat());
    }
    calls
}

/// `A-` leaves every call to DOS.
fn compare_with_dos(dos: &mut Dos, switches: &str) {
    let (routine, notes) = (caller(column_field(dos)), dos.buffer().plus(NOTES));
    for seed in seeds(2, 6) {
        let calls = calls(seed);
        let [fast, plain] = ["A+", "A-"].map(|switch| {
            reinstall(dos, &format!("P- {switches} {switch}"));
            dos.interrupt(0x10, Registers::ax(3));
            dos.write_handle(1, b"\r");
            dos.set_raw(1, seed % 2 == 1);
            dos.fill_buffer(&[&calls.concat()[..], &[0]].concat());
            dos.run(&routine, Registers::default());
            let seen = (dos.read(notes, NOTE_BYTES * calls.len()), dos.screen());
            dos.set_raw(1, false);
            seen
        });
        let pairs = fast.0.chunks(NOTE_BYTES).zip(plain.0.chunks(NOTE_BYTES));
        for (index, (fast, plain)) in pairs.enumerate() {
            assert_eq!(fast, plain, "{switches}, seed {seed}, call {index}: {:?}", calls[index]);
        }
        fast.1.assert_is(&plain.1, &format!("{switches}, seed {seed}"));
    }
}

fn the_same_as_by_dos(machine: Machine) {
    compare_with_dos(&mut installed(machine, ""), "");
}

fn the_same_in_company(machine: Machine) {
    let dos = &mut installed(machine, "");
    for switches in ["SLOW", "U+ /SB20 /COLOR 37;44"] {
        compare_with_dos(dos, switches);
    }
    compare_with_dos(dos, "SMALL");
    succeed(dos, "/U");
    dos.hook(0x16, "");
    succeed(dos, "");
    compare_with_dos(dos, "");
}

fn the_same_in_the_hma(machine: Machine) {
    compare_with_dos(&mut a20::in_the_hma(machine, ""), "");
}

/// Each way writes "ab", and leaves SI, DI and BP.
const WAYS: [&str; 4] = [
    "mov ah, 2\nmov dl, 'a'\nint 21h\nmov ah, 2\nmov dl, 'b'\nint 21h",
    "mov ah, 6\nmov dl, 'a'\nint 21h\nmov ah, 6\nmov dl, 'b'\nint 21h",
    "mov bx, 1\nmov cx, 1\nxor dx, dx\nmov ah, 40h\nint 21h\ninc dx\nmov ah, 40h\nint 21h",
    "mov bx, 1\nmov cx, 2\nxor dx, dx\nmov ah, 40h\nint 21h",
];

/// Writes "ab" four times, and has `change` in force for the third.
fn write_around(dos: &mut Dos, way: &str, change: &str, undo: &str) {
    dos.fill_buffer(b"ab");
    dos.run(&[way, way, change, way, undo, way].join("\n"), Registers::default());
}

fn a_change_between_two_calls(machine: Machine) {
    let dos = &mut installed(machine, "");
    let (file, psp) = (dos.open(0x3C00, "FILE"), dos.call(0x5100, 0, 0, 0).bx);
    let (console, buffer) = (dos.call(0x4500, 1, 0, 0).ax, dos.buffer().0);
    let force = |handle: u16| format!("mov ah, 46h\nmov bx, {handle}\nmov cx, 1\nint 21h");
    let in_psp = |code: &str| format!("mov ax, {psp}\nmov es, ax\n{code}");
    let swap = in_psp(&format!("mov al, [es:19h]\nxchg al, [es:18h + {file}]\nmov [es:19h], al"));
    // A copy of the PSP, whose own table has the file for handle 1.
    let mut copy = dos.read(Address(psp, 0), 0x100);
    copy[0x19] = copy[0x18 + usize::from(file)];
    copy[0x36..0x38].copy_from_slice(&(buffer + 0x100).to_le_bytes());
    dos.write(Address(buffer + 0x100, 0), &copy);
    let set_psp = |psp: u16| format!("mov ah, 50h\nmov bx, {psp}\nint 21h");
    let set_table = |segment: u16| in_psp(&format!("mov word [es:36h], {segment}"));
    let mut redirections = vec![
        (force(file), force(console)),
        (swap.clone(), swap),
        (set_psp(buffer + 0x100), set_psp(psp)),
    ];
    if machine != DOS2 {
        redirections.push((set_table(buffer + 0x100), set_table(psp)));
    }
    let seen = dos.load("dw 0");
    let ours = dos.hook(0x29, &format!("inc word [cs:{}]", seen.1));
    let later = dos.vector(0x29);
    dos.set_vector(0x29, ours);
    let set_vector = |Address(segment, offset)| {
        format!(
            "xor ax, ax\nmov es, ax\ncli\nmov word [es:0A4h], {offset}\nmov word [es:0A6h], {segment}\nsti"
        )
    };
    for way in WAYS {
        for (change, undo) in &redirections {
            let size = dos.call(0x4202, file, 0, 0).ax;
            dos.feed(b"\x1b[2J");
            write_around(dos, way, change, undo);
            let written = dos.call(0x4202, file, 0, 0).ax - size;
            assert_eq!((dos.screen().line(1), written), ("ababab".into(), 2), "{change}\n\n{way}");
        }
        dos.write_words(seen, &[0]);
        write_around(dos, way, &set_vector(later), &set_vector(ours));
        assert_eq!(dos.word(seen), 2, "a later hook on INT 29h:\n{way}");
    }
    if [DOS3, DOS6].contains(&machine) {
        check_printer_echo(dos);
    }
}

fn check_printer_echo(dos: &mut Dos) {
    let (Address(segment, offset), printed) = (kernel_byte(dos, -35), dos.load("dw 0"));
    let count =
        format!("cmp ah, 0\njne .ready\ninc word [cs:{}]\n.ready: mov ah, 90h\niret", printed.1);
    dos.hook(0x17, &count);
    let set_echo =
        |flag: u8| format!("mov ax, {segment}\nmov es, ax\nmov byte [es:{offset}], {flag}");
    // DOS does not echo what AH=06h writes.
    for (way, echoed) in WAYS.into_iter().zip([2, 0, 2, 2]) {
        dos.write_words(printed, &[0]);
        write_around(dos, way, &set_echo(0xFF), &set_echo(0));
        assert_eq!(dos.word(printed), echoed, "{way}");
    }
}

/// The key is in the BIOS's buffer, or in that of an extender that came before or after the driver.
fn a_ctrl_c_between_two_calls(machine: Machine) {
    const FLAG: &str = "byte [4F0h]";
    let extender = format!(
        "test ah, ~11h\njnz previous\npush ds\npush bx\nxor bx, bx\nmov ds, bx\nmov bl, {FLAG}\n\
         test ah, 1\njnz .stays\nmov {FLAG}, 0\n.stays: test bl, bl\npop bx\npop ds\njz previous\nmov ax, 2E03h\nretf 2"
    );
    let in_extender = format!("push ds\nxor ax, ax\nmov ds, ax\nmov {FLAG}, 1\npop ds");
    for (place, press) in [
        ("BIOS", "mov ah, 5\nmov cx, 2E03h\nint 16h"),
        ("before", &in_extender),
        ("after", &in_extender),
    ] {
        let dos = &mut boot(machine).start().unwrap();
        dos.write(Address(0, 0x4F0), &[0]);
        (place == "before").then(|| dos.hook(0x16, &extender));
        succeed(dos, "");
        (place == "after").then(|| dos.hook(0x16, &extender));
        for way in [WAYS[0], WAYS[2], WAYS[3]] {
            let program = format!(
                "org 100h\nmov word [0], 'ab'\nmov ax, 2523h\nmov dx, stop\nint 21h\nmov si, 200\n\
                 again: cmp si, 190\njne write\n{press}\nwrite: {way}\ndec si\njnz again\n\
                 mov ax, 4C07h\nint 21h\nstop: mov ax, 4C03h\nint 21h"
            );
            dos.write_file("WRITE.COM", &rig::assemble(&program).unwrap());
            assert_eq!(dos.execute("WRITE.COM", ""), 3, "{place}:\n{way}");
        }
    }
}

fn a_further_instance_takes_its_own_calls(machine: Machine) {
    let dos = &mut installed(machine, "");
    write_around(dos, WAYS[0], "", "");
    succeed(dos, "/W /D44 /E2J");
    WAYS.iter().for_each(|way| write_around(dos, way, "", ""));
    let screen = dos.screen();
    assert_eq!(screen.line(1), "ab".repeat(16));
    assert!(
        screen.cells[..32].iter().all(|cell| cell >> 8 == 0x17),
        "{:04X?}",
        &screen.cells[..32]
    );
}

/// Rust takes several times as much of the caller's stack, which shows which way a call has gone.
fn they_do_not_enter_rust(machine: Machine) {
    let dos = &mut installed(machine, "");
    // A timer tick would add its own use of the stack.
    dos.run("in al, 21h\nor al, 1\nout 21h, al", Registers::default());
    let text = dos.buffer().plus(0x78);
    dos.write(text, b"abcdefghijklmnopq");
    let mut depth = |ax: u16, cx: u16| {
        let mut call =
            || stress::call_on_painted_stack(dos, 0x21, Registers::new(ax, 1, cx, text.1)).1;
        [call(), call(), call()][2]
    };
    let [fast @ .., long] = [(0x0200, 0), (0x0600, 0), (0x4000, 1), (0x4000, 16), (0x4000, 17)]
        .map(|(ax, cx)| depth(ax, cx));
    assert!(fast.iter().all(|&bytes| bytes <= 32) && long > 32, "{fast:?} and {long} bytes");
}

fn a_cga_is_told_of_snow(machine: Machine) {
    let dos = &mut boot(machine).file("TINYANSI.COM", &TINY.program).start().unwrap();
    for program in ["ANSI.COM", "TINYANSI.COM"] {
        for (switches, is_fast) in [("", true), ("SLOW", false)] {
            let said = dos.capture(program, switches).text();
            assert_eq!(said.contains("snow, SLOW cures"), machine == CGA && is_fast, "{said}");
            assert!(!dos.capture(program, "").text().contains("snow"));
            assert_eq!(dos.capture(program, "/U").code, 0);
        }
    }
}
