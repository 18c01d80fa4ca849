use crate::*;
use rig::Address;

suite! {
    an_earlier_program_that_knows_only_the_old_calls on [DOS3, DR6], soak [DOS2, DR5];
    the_same_under_switches_k on [DOS6];
    a_buffer_extender_can_stop_a_long_write on [DOS6, FREEDOS], soak [DOS3, DR6];
    the_letter_224 on [DOS3, DOS6, FREEDOS, ibm("cga")];
}

/// Makes a type z, for functions 00h and 01h alone.
const OLD_LAYOUT: &str = "cmp ah, 1\nja previous\npushf\npush cs\ncall previous\npushf\ncmp al, 'a'\njne .done\nmov al, 'z'\n.done: popf\nretf 2";

fn check_old_calls(boot: Boot) {
    let dos = &mut boot.start().unwrap();
    dos.hook(0x16, OLD_LAYOUT);
    succeed(dos, "/E0;133;'!'p");
    dos.feed(b"\x1b[224;71;'g'p\x1b[122;'Z'p");
    dos.press("a f11 b home end");
    assert_eq!(read_characters(dos, 0x0700, 6), b"Z!bg\0\x4f");
}

fn an_earlier_program_that_knows_only_the_old_calls(machine: Machine) {
    check_old_calls(boot(machine));
}

fn the_same_under_switches_k(machine: Machine) {
    check_old_calls(boot(machine).config("SWITCHES=/K"));
}

/// The extender has a Ctrl-C of its own, outside the BIOS's buffer, once line 100 is on the screen.
fn a_buffer_extender_can_stop_a_long_write(machine: Machine) {
    let extender = "test ah, ~11h\njnz previous\npush ds\npush bx\nmov bx, 0B800h\nmov ds, bx\nmov bx, [cs:.wanted]\ncmp [2], bl\npop bx\npop ds\n\
        jne previous\ntest ah, 1\njnz .answer\nmov byte [cs:.wanted], 0FFh\n.answer: mov ax, 2E03h\ntest ax, ax\nretf 2\n.wanted: dw '1'";
    let dos = &mut boot(machine).file("LONG.TXT", &whole_writes::long_text()).start().unwrap();
    dos.hook(0x16, extender);
    succeed(dos, "/E2J");
    assert!(succeed(dos, "").contains("A+"));
    dos.shell("TYPE LONG.TXT");
    let screen = dos.screen().text();
    assert!(screen.contains("^C") && !screen.contains("1199 x"), "{screen}");
}

/// In code page 866 it is a letter, which a layout gives with the scan code of its key.
fn the_letter_224(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    dos.write(Address(0x40, 0x96), &[0]);
    dos.hook(
        0x16,
        &OLD_LAYOUT.replace("cmp ah, 1\nja", "test ah, ~11h\njnz").replace("'z'", "0E0h"),
    );
    succeed(dos, "");
    dos.stuff(&[0x1E61, 0x3062]);
    assert_eq!(read_characters(dos, 0x0700, 2), b"\xe0b");
}
