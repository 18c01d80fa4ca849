use crate::*;

suite! {
    the_overlay_is_only_for_commands on [DOS6];
    as_a_device on LAYOUTS, soak kernels();
    by_install on [DOS4, DOS5, DR6, FREEDOS], soak [DOS6, DR5, OLD_FREEDOS];
    a_bad_line_lets_the_boot_go_on on [DOS2, DOS6, FREEDOS], soak kernels();
    loaded_high on [DOS6, DR6, FREEDOS], soak [DOS5, DR5];
    ansi_sys_switches on [DOS5];
    nansis_switches on [FREEDOS];
    a_line_in_capitals on [DOS6, FREEDOS], soak [DOS4, DR6];
    it_keeps_to_the_memory_that_it_is_offered on [DOS6];
    in_128_kilobytes on [DOS3];
    a_large_block_moves_the_installer on [DOS3, DOS6], soak kernels();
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
    refuse(dos, "/B500", "CONFIG.SYS");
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

fn nansis_switches(machine: Machine) {
    assert!(is_acting(&mut boot(machine).config("DEVICE=ANSI.COM /t54 /B /P /C").start().unwrap()));
}

fn a_line_in_capitals(machine: Machine) {
    for word in ["device", "install"] {
        let dos =
            &mut boot(machine).config(&format!("{word}=ansi.com /e 1;37;44m")).start().unwrap();
        dos.feed(b"\x1b[Hx");
        assert_eq!(dos.screen().cells[0], 0x1F78, "{word}");
        dos.feed(b"\x1b[H\x1b[0m");
        succeed(dos, "/E 1M");
        assert_ne!(dos.screen().cells[0], 0x1F78, "a typed M deletes a line");
    }
}

/// A device before it fills most of conventional memory, as a RAM disk would.
fn it_keeps_to_the_memory_that_it_is_offered(machine: Machine) {
    let filler = "dd -1\ndw 8000h, strategy, interrupt\ndb 'FILLER  '\nrequest: dd 0\n\
        strategy: mov [cs:request], bx\nmov [cs:request + 2], es\nretf\n\
        interrupt: push ax\npush bx\npush cx\npush di\npush es\nles bx, [cs:request]\nmov word [es:bx + 3], 100h\n\
        cmp byte [es:bx + 2], 0\njne done\nmov word [es:bx + 14], 0\nmov word [es:bx + 16], 7000h\n\
        mov bx, 4000h\nfill: mov es, bx\nxor di, di\nmov cx, 8000h\nmov ax, 5A5Ah\ncld\nrep stosw\nadd bh, 10h\ncmp bh, 70h\njb fill\n\
        done: pop es\npop di\npop cx\npop bx\npop ax\nretf";
    for switches in ["", "/B9000", "/B61440 V+ U+ M+ /LOW"] {
        let boot =
            memory::with_upper_memory(machine).file("FILLER.SYS", &rig::assemble(filler).unwrap());
        let dos = &mut boot
            .config("DEVICE=FILLER.SYS")
            .config(&format!("DEVICEHIGH=ANSI.COM {switches}"))
            .start()
            .unwrap();
        assert_eq!(dos.screen().text().contains("cut down"), switches == "/B61440 V+ U+ M+ /LOW");
        assert!(dos.dump(0x40000, 0x30000).iter().all(|&byte| byte == 0x5A));
        assert!(dos.vector(0x29).0 >= 0xA000 && is_acting(dos), "{switches}");
    }
}

/// The agent needs more memory than there is, so the screen tells how the boot went.
fn in_128_kilobytes(machine: Machine) {
    let boot = boot(machine).kilobytes(128).config("DEVICE=ANSI.COM");
    let screen = boot.autoexec("ECHO \x1b[2J\x1b[3Cbooted").screen_without_agent("booted").unwrap();
    assert!(screen.starts_with("   booted"), "{screen}");
}

fn a_large_block_moves_the_installer(machine: Machine) {
    for (switches, status) in [("/B3000", "3000 bytes"), ("/B20000 /SB300", "300 lines")] {
        let dos =
            &mut boot(machine).config(&format!("DEVICE=ANSI.COM {switches}")).start().unwrap();
        assert!(!dos.screen().text().contains("cut down") && succeed(dos, "").contains(status));
        output::compare_with_the_model(dos, 0..1);
    }
}

fn the_overlay_is_only_for_commands(machine: Machine) {
    let boot = boot(machine).config("DEVICE=ANSI.COM").config("DEVICE=ANSI.COM /SAVE");
    let dos = &mut boot.start().unwrap();
    assert!(dos.screen().text().contains("work only as a command"));
    dos.feed(b"\x1b[2Jsaved");
    assert_eq!(succeed(dos, "/W /SAVE"), "saved\r\n");
    // This leaves room for the file and the environment, but not for the overlay.
    let needed = BUILD.program.len() as u16 / 16 + 64;
    let largest = dos.free_memory().0;
    let filler = dos.call(0x4800, largest - needed, 0, 0).ax;
    assert_eq!(ansi(dos, "/SAVE").code, 1);
    assert!(dos.screen().text().contains("enough memory"));
    succeed(dos, "SLOW");
    dos.interrupt(0x21, rig::Registers { es: filler, ..rig::Registers::ax(0x4900) });
}
