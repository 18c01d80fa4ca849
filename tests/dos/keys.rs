use crate::*;
use rig::Registers;

suite! {
    every_dos_input_function on [VGA, CGA, FREEDOS, DOS3], soak kernels();
    the_bios_gives_real_keys on [VGA, FREEDOS];
    a_status_check_takes_nothing_and_a_flush_takes_all on [VGA, FREEDOS, DOS2], soak kernels();
    redirected_input_is_untouched on [VGA, FREEDOS];
    f10_at_the_prompt on [VGA, FREEDOS, DOS6], soak with_room_for_a_prompt();
    enhanced_keys on [VGA, FREEDOS, DOS3], soak kernels();
    a_call_that_never_returns on [FREEDOS];
    reports_without_a_buffer on [VGA, FREEDOS];
    keystack on [VGA, FREEDOS];
    keystack_under_4dos on [SVGA], if rig::cache::program("4DOS.COM").is_some();
}

/// Before DOS 3.3, a second shell has no room in its environment.
fn with_room_for_a_prompt() -> Vec<Machine> {
    Vec::from_iter(
        kernels()
            .into_iter()
            .filter(|machine| !machine.system().starts_with("pc") || machine.version() >= 330),
    )
}

fn read_line(dos: &mut Dos) -> Vec<u8> {
    dos.fill_buffer(&[40, 0]);
    dos.interrupt(0x21, Registers::ax(0x0A00));
    let buffer = dos.read_buffer(42);
    buffer[2..3 + usize::from(buffer[1])].to_vec()
}

fn every_dos_input_function(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[0;68;\"dir\";13p");
    for is_report in [false, true] {
        let start = |dos: &mut Dos| {
            if is_report { dos.feed(b"\x1b[12;5H\x1b[6n") } else { dos.press("f10") }
        };
        let text: &[u8] = if is_report { b"\x1b[12;05R\r" } else { b"dir\r" };
        for function in [0x0100, 0x0600, 0x0700, 0x0800] {
            start(dos);
            assert!(is_key_waiting(dos));
            assert_eq!(dos.call(0x4406, 0, 0, 0).al(), 0xFF);
            assert_eq!(read_characters(dos, function, text.len()), text, "{function:04X}");
            assert!(!is_key_waiting(dos));
        }
        // DOS's line editor may take the report's ESC for "start again".
        start(dos);
        assert!(read_line(dos).ends_with(&text[usize::from(is_report)..]));
        start(dos);
        assert!(
            dos.read_handle(0, 80).ends_with(&[&text[usize::from(is_report)..], b"\n"].concat())
        );
        dos.set_raw(0, true);
        start(dos);
        assert_eq!(dos.read_handle(0, text.len()), text);
        dos.set_raw(0, false);
    }
    // Function 0Ch flushes first, so its key must come while it waits.
    dos.press_during("f10", |dos| dos.start("int 21h", Registers::ax(0x0C08)));
    assert_eq!([vec![dos.finish().al()], read_characters(dos, 0x0800, 3)].concat(), b"dir\r");
}

fn the_bios_gives_real_keys(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[0;68;\"dir\"p\x1b[6n");
    assert!(dos.interrupt(0x16, Registers::ax(0x0100)).zero());
    read_characters(dos, 0x0800, 9);
    dos.press("f10");
    // Neither DOS's look at the key nor a program run meanwhile may take it.
    assert!(is_key_waiting(dos));
    succeed(dos, "/T");
    let seen = dos.interrupt(0x16, Registers::ax(0x1100));
    assert_eq!((seen.ax, seen.zero()), (0x4400, false));
    assert_eq!(dos.interrupt(0x16, Registers::ax(0)).ax, 0x4400);
    assert!(!is_key_waiting(dos));
}

fn a_status_check_takes_nothing_and_a_flush_takes_all(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[97;\"xyz\"p");
    dos.press("a a");
    assert_eq!(read_characters(dos, 0x0700, 1), b"x");
    assert!(is_key_waiting(dos) && is_key_waiting(dos));
    assert_eq!(read_characters(dos, 0x0700, 1), b"y");
    dos.feed(b"\x1b[6n");
    dos.interrupt(0x21, Registers::ax(0x0C00));
    assert!(!is_key_waiting(dos));
}

fn redirected_input_is_untouched(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.write_file("INPUT.TXT", b"abc");
    dos.feed(b"\x1b[97;98p\x1b[6n");
    let file = dos.open(0x3D00, "INPUT.TXT");
    assert_eq!(dos.redirected(0, file, |dos| read_characters(dos, 0x0800, 3)), b"abc");
}

fn f10_at_the_prompt(machine: Machine) {
    let batch = b"PROMPT $e[0;68;\"dir\";13p$p$g\r\n";
    let dos = &mut boot(machine).file("P.BAT", batch).autoexec("ANSI").start().unwrap();
    dos.press_during("p ret f10 e x i t ret", |dos| dos.start_program(dos.shell_path(), ""));
    dos.finish_program();
    let text = dos.screen().text();
    assert!(text.contains(">dir") && text.contains("AGENT"), "{text}");
}

fn enhanced_keys(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[0;133;'1'p\x1b[0;134;'2'p\x1b[0;71;'w'p\x1b[224;71;'g'p\x1b[0;79;'e'p");
    dos.press("f11 f12 kp_7 home end left");
    assert_eq!(read_characters(dos, 0x0700, 7), b"12wge\0\x4b");
    succeed(dos, "Q-");
    dos.press("home");
    assert_eq!(read_characters(dos, 0x0700, 1), b"w");
}

fn a_call_that_never_returns(machine: Machine) {
    let reader = rig::assemble("mov ah, 8\nint 21h\nmov ax, 4C07h\nint 21h").unwrap();
    let dos = &mut boot(machine).file("READ.COM", &reader).autoexec("ANSI").start().unwrap();
    dos.feed(b"\x1b[97;98p");
    dos.press_during("ctrl-c", |dos| dos.start_program("READ.COM", ""));
    assert_ne!(dos.finish_program(), 7);
    dos.press("a a");
    assert_eq!(dos.interrupt(0x16, Registers::ax(0)).al(), b'a');
    assert_eq!(read_characters(dos, 0x0800, 1), b"b");
}

fn reports_without_a_buffer(machine: Machine) {
    let dos = &mut installed(machine, "/B0");
    dos.feed(b"\x1b[97;98p\x1b[255n");
    dos.press("a");
    assert_eq!(read_characters(dos, 0x0700, 10), b"\x1b[25;80R\ra");
    assert!(succeed(dos, "").contains("too small"));
}

fn keystack(machine: Machine) {
    let dos = &mut installed(machine, "");
    let check = Registers::ax(0xD44F);
    assert_ne!(dos.interrupt(0x2F, check).ax, 0x44DD);
    succeed(dos, "/U");
    dos.hook(0x2F, "cmp ax, 0D44Dh\njne previous\nmov ax, 44DDh\niret");
    succeed(dos, "/B0");
    assert_eq!(dos.interrupt(0x2F, check).ax, 0x44DD);
    let buffer = dos.buffer();
    dos.write_words(buffer, &[0, 0x1E61, 0xFFFF, 3, 0x3B00]);
    assert_ne!(dos.interrupt(0x2F, Registers::new(0xD44F, 1, 256, 0)).ax, 0);
    assert_eq!(dos.interrupt(0x2F, Registers::new(0xD44F, 1, 5, 0)).ax, 0);
    assert!(dos.interrupt(0x16, Registers::ax(0x0100)).zero());
    assert!(!dos.interrupt(0x16, Registers::ax(0x0100)).zero());
    assert_eq!(
        [0, 0x1000].map(|function| dos.interrupt(0x16, Registers::ax(function)).ax),
        [0x1E61, 0x3B00]
    );
    assert!(dos.interrupt(0x16, Registers::ax(0x0100)).zero());
}

fn keystack_under_4dos(machine: Machine) {
    let batch = b"ANSI\r\nKEYSTACK \"stacked\" Enter\r\nINPUT %%text\r\nECHO %text>GOT.TXT\r\n";
    let boot = boot(machine).file("4DOS.COM", &rig::cache::program("4DOS.COM").unwrap());
    let dos = &mut boot.file("K.BAT", batch).autoexec("4DOS /C K.BAT").start().unwrap();
    assert_eq!(dos.read_file("GOT.TXT"), b"stacked\r\n");
}
