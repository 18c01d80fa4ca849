use crate::*;
use rig::{Address, Registers};

suite! {
    answers_amis on [VGA, FREEDOS];
    leaves_from_the_middle_of_a_chain on [VGA, FREEDOS];
    turns_off_under_a_plain_hook on [VGA, FREEDOS];
    finds_its_link_behind_a_plain_hook on [VGA];
    second_instance on [VGA, FREEDOS, DOS6];
    a_second_instance_brings_the_code_that_the_first_lacks on [VGA];
}

const HOOKED: [u8; 5] = [0x16, 0x21, 0x29, 0x2F, 0x2D];

fn answers_amis(machine: Machine) {
    let dos = &mut installed(machine, "");
    let check = dos.interrupt(0x2D, Registers::ax(0));
    assert_eq!((check.al(), check.cx), (0xFF, 0x0102));
    assert_eq!(dos.read(Address(check.dx, check.di), 17), b"ANSI.COMANSI    \0");
    assert_eq!([1, 3, 5, 6, 0x100].map(|ax| dos.interrupt(0x2D, Registers::ax(ax)).al()), [0; 5]);
    let removal = dos.interrupt(0x2D, Registers::ax(2));
    assert_eq!((removal.al(), removal.bx), (3, check.dx));
    let list = dos.interrupt(0x2D, Registers::ax(4));
    assert_eq!(list.al(), 4);
    for (entry, number) in dos.read(Address(list.dx, list.bx), 15).chunks(3).zip(HOOKED) {
        let handler = Address(list.dx, u16::from_le_bytes([entry[1], entry[2]]));
        assert_eq!((entry[0], handler), (number, dos.vector(number)));
        let header = dos.read(handler, 18);
        assert_eq!(
            (&header[..2], &header[6..10], &header[11..]),
            (&b"\xeb\x10"[..], &b"KB\0\xeb"[..], &[0; 7][..])
        );
    }
}

/// Hooks an interrupt with an interrupt-sharing header, and gives the handler.
fn hook_politely(dos: &mut Dos, number: u8, body: &str) -> Address {
    let old = dos.vector(number);
    let header = format!(
        "jmp short .start\n.previous: dw {}, {}\ndb 'KB', 0\njmp short .reset\ntimes 7 db 0",
        old.1, old.0
    );
    let handler =
        dos.load(&format!("{header}\n.start:\n{body}\n.on: jmp far [cs:.previous]\n.reset: retf"));
    dos.set_vector(number, handler);
    handler
}

fn leaves_from_the_middle_of_a_chain(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let (originals, free) = (HOOKED.map(|number| dos.vector(number)), dos.free_memory());
    succeed(dos, "");
    let later =
        HOOKED.map(|number| [hook_politely(dos, number, ""), hook_politely(dos, number, "")]);
    succeed(dos, "/U");
    assert_eq!(later.map(|[first, _]| dos.pointer(first.plus(2))), originals);
    assert_eq!(later.map(|[_, second]| second), HOOKED.map(|number| dos.vector(number)));
    assert_eq!(dos.free_memory(), free);
    assert!(!is_acting(dos));
}

fn turns_off_under_a_plain_hook(machine: Machine) {
    let dos = &mut installed(machine, "");
    let ours = dos.hook(0x2F, "");
    let before = system_state(dos);
    refuse(dos, "/U", "turned OFF");
    assert!(system_state(dos) == before && !is_acting(dos));
    dos.set_vector(0x2F, ours);
    succeed(dos, "/U");
}

fn finds_its_link_behind_a_plain_hook(machine: Machine) {
    let dos = &mut installed(machine, "");
    let keyboard = hook_politely(dos, 0x16, "");
    let answer = format!(
        "cmp ah, 9\njne .on\nmov dx, cs\nmov di, .list\nmov bx, di\ncmp al, 0\njne .done\ndec al\n.done: iret\n\
         .list: db 16h\ndw {}\ndb 2Dh\ndw routine",
        keyboard.1
    );
    hook_politely(dos, 0x2D, &answer);
    dos.hook(0x16, "");
    succeed(dos, "/U");
    dos.press("a");
    assert_eq!(dos.call(0x0700, 0, 0, 0).al(), b'a');
}

fn second_instance(machine: Machine) {
    let dos = &mut installed(machine, "SLOW /E97;98p");
    let before = system_state(dos);
    succeed(dos, "/W");
    assert!(16 * (before.1.1 - dos.free_memory().1) <= 1024);
    assert_eq!(dos.interrupt(0x2D, Registers::ax(2)).al(), 5);
    assert!(succeed(dos, "").contains("ON FAST") && succeed(dos, "/L").is_empty());
    dos.feed(b"\x1b[98;99p");
    dos.press("a b");
    assert_eq!([(); 2].map(|()| dos.call(0x0700, 0, 0, 0).al()), *b"ac");
    succeed(dos, "/C");
    output::compare_with_the_model(dos, 40..42);
    succeed(dos, "/U");
    assert!(system_state(dos) == before);
    assert_eq!(dos.interrupt(0x2D, Registers::ax(2)).al(), 3);
    assert!(succeed(dos, "").contains("OFF SLOW") && succeed(dos, "ON /L").contains("97"));
    assert!(is_acting(dos));
}

fn a_second_instance_brings_the_code_that_the_first_lacks(machine: Machine) {
    let dos = &mut installed(machine, "/B0");
    succeed(dos, "/W /E97;98p");
    dos.press("a");
    assert_eq!(dos.call(0x0700, 0, 0, 0).al(), b'b');
}
