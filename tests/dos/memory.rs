use crate::*;

suite! {
    upper_memory on [SVGA, FREEDOS, DOS6, DR5, DR6], soak [DOS5];
    upper_memory_of_an_xms_driver on [DOS6];
    it_keeps_to_its_budgets on [FREEDOS, DOS3];
    only_those_who_ask_pay on [DOS3];
}

fn with_memory_manager(machine: Machine, frame: &str) -> Boot {
    let boot = boot(machine).tools(&["HIMEM.SYS", "EMM386.EXE"]);
    let quickly = if machine.version() > 600 { " /TESTMEM:OFF" } else { "" };
    boot.config(&format!("DEVICE=HIMEM.SYS{quickly}")).config(&format!("DEVICE=EMM386.EXE {frame}"))
}

pub fn with_upper_memory(machine: Machine) -> Boot {
    match machine.system() {
        "" if machine.is_freedos() => {
            boot(machine).config("DEVICE=JEMMEX.EXE NOEMS X=TEST I=D000-DFFF").config("DOS=UMB")
        }
        "" => boot(machine),
        "dr-5.00" | "dr-6.00" => boot(machine)
            .tools(&["EMM386.SYS"])
            .config("DEVICE=EMM386.SYS /F=NONE /I=D000-DFFF /B=FFFF")
            .config("HIDOS=ON"),
        _ => with_memory_manager(machine, "NOEMS I=D000-DFFF").config("DOS=HIGH,UMB"),
    }
}

fn upper_memory(machine: Machine) {
    let dos = &mut with_upper_memory(machine).start().unwrap();
    let high = if machine.system().starts_with("dr") { "HILOAD" } else { "LH" };
    // Run as the agent's own children, they would find no shell below them.
    dos.shell("REM");
    let before = system_state(dos);
    for (loader, switch) in [("", ""), (high, ""), ("", "/LOW"), (high, "/LOW")] {
        let command = format!("{loader} ANSI {switch}");
        dos.shell(command.trim());
        assert!(is_acting(dos), "{command}");
        let (segment, is_high) = (dos.vector(0x29).0, switch.is_empty());
        assert_eq!(segment >= 0xA000, is_high, "{command}");
        assert_eq!(succeed(dos, "").contains("upper memory"), is_high);
        let (largest, total) = dos.free_memory();
        if is_high {
            assert_eq!(largest, before.1.0, "{command}");
        } else if !loader.is_empty() && machine.has_real_kernel() {
            // Only the shell that ran it may have been below it.
            assert!(before.1.0 - largest < before.1.1 - total + 0x300, "{command} leaves a hole");
        }
        if machine.is_freedos() {
            let mem = dos.capture("MEM.EXE", "/C").text();
            assert!(mem.contains(" ANSI "), "{mem}");
        }
        succeed(dos, "/U");
        assert!(system_state(dos) == before, "{command}");
    }
}

fn upper_memory_of_an_xms_driver(machine: Machine) {
    let dos = &mut with_memory_manager(machine, "NOEMS I=D000-DFFF").start().unwrap();
    let before = system_state(dos);
    let places = [(); 2].map(|()| {
        assert!(succeed(dos, "").contains("upper memory") && is_acting(dos));
        assert_eq!(dos.free_memory(), before.1);
        let place = dos.vector(0x29);
        succeed(dos, "/U");
        place
    });
    assert!(system_state(dos) == before && places[0] == places[1]);
}

pub fn bytes_taken(dos: &mut Dos, switches: &str) -> u32 {
    let free = dos.free_memory().1;
    succeed(dos, switches);
    let bytes = 16 * u32::from(free - dos.free_memory().1);
    succeed(dos, "/U");
    bytes
}

/// The budget for what stays below of a plain `ANSI`.
pub const IN_THE_HMA: u32 = 1200;

fn it_keeps_to_its_budgets(machine: Machine) {
    assert!(BUILD.program.len() <= 53_248, "the file has {} bytes", BUILD.program.len());
    let dos = &mut boot(machine).start().unwrap();
    let budgets = [("", 7168), ("SMALL", 3936), ("SMALL /B0", 3472), ("SMALL A+", 5712)];
    for (switches, budget) in budgets {
        let bytes = bytes_taken(dos, switches);
        assert!(bytes <= budget, "ANSI {switches} takes {bytes} bytes");
    }
}

fn only_those_who_ask_pay(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let plain = bytes_taken(dos, "");
    assert!(bytes_taken(dos, "M+") > plain && bytes_taken(dos, "/SB1") > plain);
    let map = BUILD.resident.symbols(&xtask::plain_parts());
    let asked_for = [
        "music",
        "history",
        "ring",
        "scroll_back",
        "view.",
        "pack_",
        "bios_output",
        "speaker.sound",
        "syntax",
        "xterm",
        "utf8",
        "look.show",
        "lookcodes",
        "video_hook",
    ];
    let stray = map
        .iter()
        .find(|symbol| asked_for.iter().any(|word| symbol.name.to_lowercase().contains(word)));
    assert_eq!(stray.map(|symbol| symbol.name), None);
}
