use crate::*;

suite! {
    as_a_device on LAYOUTS, soak kernels();
    by_install on [DOS4, DOS5, DR6, FREEDOS], soak [DOS6, DR5, OLD_FREEDOS];
    a_bad_line_lets_the_boot_go_on on [DOS2, DOS6, FREEDOS], soak kernels();
    loaded_high on [DOS6, DR6, FREEDOS], soak [DOS5, DR5];
    ansi_sys_switches on [DOS5];
}

fn as_a_device(machine: Machine) {
    let boot = boot(machine).file("ANSI.SYS", &BUILD.program).file("KEYS.ANS", b"\x1b[97;98p");
    let dos = &mut boot.config("DEVICE=ANSI.SYS /B300 /@KEYS.ANS").start().unwrap();
    assert!(dos.screen().text().contains("is installed"));
    let status = succeed(dos, "");
    assert!(status.contains("300 bytes") && status.contains("A+"), "{status}");
    dos.press("a");
    assert_eq!(read_characters(dos, 0x0700, 1), b"b");
    output::compare_with_the_model(dos, 0..2);
    dos.feed(&[0; 300]);
    refuse(dos, "/U", "CONFIG.SYS");
    assert!(is_acting(dos));
    succeed(dos, "OFF");
    assert!(!is_acting(dos));
}

fn by_install(machine: Machine) {
    let bare = boot(machine).start().unwrap().free_memory().1;
    let dos = &mut boot(machine).config("INSTALL=ANSI.COM /B300").start().unwrap();
    let screen = dos.screen().text();
    assert!(screen.contains("is installed") && !screen.contains("rror"), "{screen}");
    assert!(is_acting(dos));
    assert!(succeed(dos, "").contains("300 bytes"));
    let taken = 16 * (bare - dos.free_memory().1);
    // DR DOS splits its own block around ours, which takes one more header.
    let own = taken - if machine.system().starts_with("dr") { 16 } else { 0 };
    assert!(screen.contains(&format!(" {own} bytes")), "it takes {taken} bytes");
    // Where the shell has hooked an interrupt since, this can only turn it off.
    ansi(dos, "/U");
    assert!(!is_acting(dos));
}

fn a_bad_line_lets_the_boot_go_on(machine: Machine) {
    let dos = &mut boot(machine).config("DEVICE=ANSI.COM FISH").start().unwrap();
    assert!(dos.screen().text().contains("FISH"));
    install::check_life_cycle(dos);
}

fn loaded_high(machine: Machine) {
    let word = if machine.system().starts_with("dr") { "HIDEVICE" } else { "DEVICEHIGH" };
    let dos = &mut memory::with_upper_memory(machine)
        .config(&format!("{word}=ANSI.COM"))
        .start()
        .unwrap();
    assert!(dos.vector(0x29).0 >= 0xA000 && succeed(dos, "").contains("upper memory"));
    dos.write_handle(1, b"\x1b[97;98p");
    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0700, 1), b"b");
    output::compare_with_the_model(dos, 0..2);
}

fn ansi_sys_switches(machine: Machine) {
    let dos = &mut boot(machine).config("DEVICE=ANSI.COM /K /R /L").start().unwrap();
    assert!(succeed(dos, "").contains("SLOW K+ P+ Q-"));
    dos.feed(b"\x1b[=50h\x1b[=2h");
    assert_eq!((dos.video().mode, dos.video().rows), (2, 50));
}
