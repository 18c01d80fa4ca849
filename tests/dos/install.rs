use crate::*;

suite! {
    life_cycle on [VGA, CGA, HERCULES, XT];
    many_rounds on [VGA, FREEDOS, DOS6], soak kernels();
    some_commands_never_install on [VGA];
    a_bad_line_changes_nothing on [VGA];
    buffer_sizes on [VGA, FREEDOS];
    a_buffer_is_cut_down_to_what_fits on [VGA];
    off_stands_aside on [VGA, FREEDOS];
    colours_and_sequences_from_the_line on [VGA, FREEDOS];
    the_old_drivers_switches on [VGA];
    refuses_over_ansi_sys on [DOS3, DOS6], soak [DOS2, DOS4, DOS5, DR5, DR6];
    refuses_over_pc_magazines on [DOS5], if rig::cache::program("peers/PCMAG.COM").is_some();
    refuses_over_another_driver on [VGA, FREEDOS];
    refuses_over_nansi on [FREEDOS], if rig::cache::program("peers/NANSI.SYS").is_some();
    beside_the_print_of_dos_2 on [DOS2], if DOS2.tool("PRINT.COM").is_some();
    tests_for_and_removes_each_release on [VGA, FREEDOS], if has_releases();
    ctrl_c_does_not_break_off_an_install on [FREEDOS];
    the_186_build_and_this_one_keep_apart on [], soak [FREEDOS, SVGA];
}

fn life_cycle(machine: Machine) {
    check_life_cycle(&mut boot(machine).start().unwrap());
}

pub fn check_life_cycle(dos: &mut Dos) {
    refuse(dos, "/T", "not installed");
    let before = system_state(dos);
    let banner = succeed(dos, "");
    let (largest, total) = dos.free_memory();
    assert!(banner.contains(&format!(" {} bytes", 16 * (before.1.1 - total))), "{banner}");
    assert!(before.1.0 - largest <= before.1.1 - total + 16, "it leaves a hole");
    assert!(is_acting(dos));
    assert_eq!(succeed(dos, "/T"), "ANSI.COM is installed.\r\n");
    assert!(succeed(dos, "").contains("ON FAST K+ P+ Q+"));
    succeed(dos, "sl k- p- q-");
    assert!(succeed(dos, "").contains("ON SLOW K- P- Q-"));
    assert_eq!(dos.free_memory(), (largest, total));
    succeed(dos, "/U");
    assert!(system_state(dos) == before);
    assert!(!is_acting(dos));
}

fn many_rounds(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let before = system_state(dos);
    let nul = dos.open(0x3D01, "NUL");
    dos.redirected(1, nul, |dos| {
        for _ in 0..amount(25, if machine.system().is_empty() { 1000 } else { 50 }) {
            assert_eq!((dos.execute("ANSI.COM", ""), dos.execute("ANSI.COM", "/U")), (0, 0));
        }
    });
    assert!(system_state(dos) == before);
}

fn some_commands_never_install(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    refuse(dos, "/U", "not installed");
    refuse(dos, "/C", "not installed");
    assert_eq!(ansi(dos, "/L").code, 1);
    assert_eq!(ansi(dos, "/SAVE").code, 1);
    let help = succeed(dos, "/?");
    assert!(help.contains(env!("CARGO_PKG_VERSION")) && help.lines().count() < 24);
    assert!(help.lines().all(|line| line.len() < 80));
    assert_eq!(ansi(dos, "/T").code, 1);
}

fn a_bad_line_changes_nothing(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    refuse(dos, "fast fish", "fish");
    assert_eq!(ansi(dos, "/T").code, 1);
    succeed(dos, "");
    let status = succeed(dos, "");
    refuse(dos, "OFF /B12x", "/B12x");
    for switch in ["/B100", "SMALL", "/SB", "M+", "A-", "/COLOR 37;44", "l+"] {
        refuse(dos, &format!("OFF {switch}/K"), &format!(": {switch} works only when installing"));
    }
    assert_eq!(succeed(dos, ""), status);
}

fn buffer_sizes(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    for (switch, size) in [("/B0", 0), ("/B:1", 1), ("/B 61440", 61440), ("/B=99999", 61440)] {
        let free = dos.free_memory().1;
        let banner = succeed(dos, switch);
        assert_eq!(banner.contains("cut down to 61440"), switch.ends_with('9'));
        assert!(
            banner.contains(&format!(" {} bytes of", 16 * u32::from(free - dos.free_memory().1)))
        );
        assert!(succeed(dos, "").contains(&format!("{size} bytes, {size} free")));
        assert!(is_acting(dos));
        succeed(dos, "/U");
    }
}

fn a_buffer_is_cut_down_to_what_fits(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let largest = dos.free_memory().0;
    // Room for the command and for the driver, with a few kilobytes to spare.
    let room = BUILD.program.len() + 11_000;
    dos.call(0x4800, largest - (room / 16) as u16, 0, 0);
    assert!(succeed(dos, "/B60000").contains("cut down"));
    assert!(is_acting(dos));
}

fn off_stands_aside(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(b"\x1b[31m\x1b[97;98px");
    succeed(dos, "OFF");
    dos.write_handle(1, b"old\x1b[2Ja\x1b[1mb");
    assert_eq!((dos.screen().line(1), dos.screen().cells[0]), ("a←[1mb".into(), 0x0761));
    dos.press("a");
    assert_eq!(dos.call(0x0700, 0, 0, 0).al(), b'a');
    succeed(dos, "ON");
    dos.feed(b"\rc");
    assert_eq!(dos.screen().cells[0], 0x0463);
    dos.press("a");
    assert_eq!(dos.call(0x0700, 0, 0, 0).al(), b'b');
}

fn colours_and_sequences_from_the_line(machine: Machine) {
    let dos = &mut installed(machine, "/D0;1;33;44m");
    succeed(dos, "/E 5;7H");
    dos.feed(b"a");
    succeed(dos, "/D0;32");
    dos.feed(b"b");
    assert_eq!(dos.screen().row(5)[6..8], [0x1E61, 0x0262]);
}

fn the_old_drivers_switches(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    succeed(dos, "SLOW /B 500 /C");
    assert!(succeed(dos, "").contains("500 bytes"));
    for (switches, state) in
        [("FAST /K KOFF /S", "FAST K- P- Q-"), ("/X /R KON PON", "SLOW K+ P+ Q+"), ("POFF", "P-")]
    {
        succeed(dos, switches);
        assert!(succeed(dos, "").contains(state), "{switches}");
    }
    assert_eq!(["/U /Q", "/Q", "/Q", "/T /Q"].map(|switches| succeed(dos, switches)), [""; 4]);
    assert!(is_acting(dos));
}

fn refuses_over_ansi_sys(machine: Machine) {
    let dos = &mut boot(machine).tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS").start().unwrap();
    refuse(dos, "", "Take the DEVICE= line for ANSI");
}

fn refuses_over_pc_magazines(machine: Machine) {
    let boot = boot(machine).file("PCMAG.COM", &rig::cache::program("peers/PCMAG.COM").unwrap());
    refuse(
        &mut boot.autoexec("PCMAG").start().unwrap(),
        "",
        "Take the line for PCMAG out of AUTOEXEC.BAT",
    );
}

fn tests_for_and_removes_each_release(machine: Machine) {
    RELEASES.iter().for_each(|commit| check_release(machine, commit));
}

fn check_release(machine: Machine, commit: &str) {
    let dos = &mut boot(machine).file("OLD.COM", &released(commit).unwrap()).start().unwrap();
    let before = system_state(dos);
    for switches in ["", "/W"] {
        assert_eq!(dos.capture("OLD.COM", switches).code, 0);
    }
    refuse(dos, "SLOW", "another version");
    ["/T", "/U", "/T", "/U"].iter().for_each(|switch| _ = succeed(dos, switch));
    assert!(system_state(dos) == before);
}

fn refuses_over_another_driver(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let old = dos.hook(0x2F, "cmp ax, 1A00h\njne previous\nmov al, 0FFh\niret");
    refuse(dos, "", "another ANSI driver");
    dos.set_vector(0x2F, old);

    let device = rig::Address(dos.call(0x4800, 2, 0, 0).ax, 0);
    dos.write(device, b"\xff\xff\xff\xff\x13\x80\0\0\0\0CON     \xcf");
    dos.set_vector(0x29, device.plus(18));
    refuse(dos, "", "another ANSI driver");
    dos.write(device.plus(10), b"CONTROL ");
    succeed(dos, "");
}

fn refuses_over_nansi(machine: Machine) {
    let boot = boot(machine).file("NANSI.SYS", &rig::cache::program("peers/NANSI.SYS").unwrap());
    refuse(
        &mut boot.config("DEVICE=NANSI.SYS").start().unwrap(),
        "",
        "Take the DEVICE= line for NANSI out of CONFIG.SYS",
    );
}

/// The key comes as the banner is written, by when the installer has moved itself.
fn ctrl_c_does_not_break_off_an_install(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let press = "cmp ah, 40h\njne previous\ncmp cx, 20\njb previous\nshr byte [cs:.first], 1\njnc previous\n\
        push ax\npush cx\nmov ah, 5\nmov cx, 2E03h\nint 16h\npop cx\npop ax\njmp previous\n.first: db 1";
    dos.hook(0x21, press);
    assert_eq!(dos.execute("ANSI.COM", "A- P-"), 0);
    assert!(dos.screen().text().contains("^C"));
    assert!(succeed(dos, "").contains("P-"));
}

fn beside_the_print_of_dos_2(machine: Machine) {
    let dos = &mut boot(machine).tools(&["PRINT.COM"]).start().unwrap();
    // It asks which device to print on.
    dos.press("ret");
    dos.execute("PRINT.COM", "");
    check_life_cycle(dos);
    succeed(dos, "");
    let free = dos.free_memory();
    assert!(dos.capture("PRINT.COM", "").text().contains("queue is empty"));
    assert!(succeed(dos, "").contains("State") && dos.free_memory() == free);
}

static BUILD_186: LazyLock<Build> = LazyLock::new(|| xtask::build(Edition::Full186).unwrap());

fn the_186_build_and_this_one_keep_apart(machine: Machine) {
    let dos = &mut boot(machine).file("ANSI186.COM", &BUILD_186.program).start().unwrap();
    let before = system_state(dos);
    assert_eq!(dos.capture("ANSI186.COM", "").code, 0);
    output::compare_with_the_model(dos, 0..4);
    refuse(dos, "OFF", "another version");
    succeed(dos, "/T");
    succeed(dos, "/U");
    assert!(system_state(dos) == before);
}
