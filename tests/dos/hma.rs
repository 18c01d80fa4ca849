//! The code in the high memory area.

use crate::*;
use rig::Registers;

suite! {
    takes_little_of_dos_memory on [DOS6, FREEDOS, AT], soak [DOS5, Machine::retail("pc-7.00")];
    as_a_device on [DOS6, FREEDOS, AT], soak [DOS5];
    its_room_is_used_again on [DOS6, FREEDOS, SVGA], soak [DOS5, DOS7];
    no_room_is_trusted_after_a_boot on [DOS6, FREEDOS];
    a_device_leaves_the_buffers_their_room on [DOS6, DOS7], soak [DOS5, Machine::retail("pc-7.00")];
    where_it_is_too_full on [DOS6];
}

const DOS7: Machine = Machine::retail("ms-7.00");
pub const AT: Machine = Machine::At("ms-5.00");

pub fn with_dos_high(machine: Machine) -> Boot {
    if !machine.has_real_kernel() {
        return boot(machine).config("umb=false");
    }
    with_xms(machine).config("DOS=HIGH")
}

/// Left to itself, HimemX takes QEMU's A20 for one that is always on.
pub fn with_a20_switched(machine: Machine) -> Boot {
    match machine {
        FREEDOS => boot(machine).config("DEVICE=HIMEMX.EXE /METHOD:PORT92").config("DOS=HIGH"),
        _ => with_dos_high(machine),
    }
}

/// By HimemX on FreeDOS, and else by HIMEM.SYS.
fn with_xms(machine: Machine) -> Boot {
    match machine.version() {
        0 => boot(machine).config("DEVICE=HIMEMX.EXE"),
        600.. => boot(machine).tools(&["HIMEM.SYS"]).config("DEVICE=HIMEM.SYS /TESTMEM:OFF"),
        _ => boot(machine).tools(&["HIMEM.SYS"]).config("DEVICE=HIMEM.SYS"),
    }
}

fn free_hma(dos: &mut Dos) -> u16 {
    dos.interrupt(0x2F, Registers::ax(0x4A01)).bx
}

fn check_it_works(dos: &mut Dos) {
    dos.write_handle(1, b"\x1b[97;98p");
    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0700, 1), b"b");
    output::compare_with_the_model(dos, 0..2);
}

fn takes_little_of_dos_memory(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let bytes = memory::bytes_taken(dos, "");
    assert!(bytes <= memory::IN_THE_HMA, "it takes {bytes} bytes");
    assert!(memory::bytes_taken(dos, "/LOW") > 6000);
    install::check_life_cycle(dos);
    assert!(succeed(dos, "").contains("HMA"));
    assert!(memory::bytes_taken(dos, "/W") <= 1024);
    succeed(dos, "/W");
    check_it_works(dos);
}

/// FreeDOS offers none of it until its devices are loaded.
fn as_a_device(machine: Machine) {
    let word = if machine.is_freedos() { "INSTALL" } else { "DEVICE" };
    let bare = with_dos_high(machine).start().unwrap().free_memory().1;
    let dos = &mut with_dos_high(machine).config(&format!("{word}=ANSI.COM")).start().unwrap();
    let bytes = 16 * u32::from(bare - dos.free_memory().1);
    // A device has a header, and DOS gives it another.
    let most = memory::IN_THE_HMA + if machine.is_freedos() { 0 } else { 48 };
    assert!(bytes <= most && succeed(dos, "").contains("HMA"), "it takes {bytes} bytes");
    check_it_works(dos);
}

fn its_room_is_used_again(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let state = system_state(dos);
    let round = |dos: &mut Dos| {
        for switches in ["SMALL", "", "M+ /SB", "SMALL /B0"] {
            assert!(succeed(dos, switches).contains("HMA") && is_acting(dos), "{switches}");
            succeed(dos, "/U");
        }
        free_hma(dos)
    };
    let left = round(dos);
    let other = &mut with_dos_high(machine).start().unwrap();
    succeed(other, "M+ /SB");
    assert_eq!(left, free_hma(other), "they must take no more than the largest of them");
    (0..amount(2, 20)).for_each(|_| assert_eq!(round(dos), left));
    assert!(system_state(dos) == state);
}

fn no_room_is_trusted_after_a_boot(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let boot_after_a_room_was_given_up = |dos: &mut Dos, next: Boot| {
        dos.write_file("CONFIG.SYS", with_dos_high(machine).config_sys().as_bytes());
        dos.reboot();
        let free = free_hma(dos);
        assert!(succeed(dos, "").contains("HMA"));
        let taken = free - free_hma(dos);
        succeed(dos, "/U");
        dos.write_file("CONFIG.SYS", next.config_sys().as_bytes());
        // DOS tells the time of a boot in steps of two seconds, and no PC boots twice within one.
        std::thread::sleep(std::time::Duration::from_secs(2));
        dos.reboot();
        taken
    };
    boot_after_a_room_was_given_up(dos, with_dos_high(machine).config("DEVICE=ANSI.COM"));
    check_it_works(dos);

    boot_after_a_room_was_given_up(dos, with_xms(machine));
    assert!(!succeed(dos, "").contains("HMA"), "DOS is low");

    // Another program gets the same place, and has not yet written to it.
    let taken = boot_after_a_room_was_given_up(dos, with_dos_high(machine));
    let theirs = dos.interrupt(0x2F, Registers::new(0x4A02, taken, 0, 0));
    let free = free_hma(dos);
    assert!(succeed(dos, "").contains("HMA") && free_hma(dos) < free);
    let fill = Registers { di: theirs.di, es: theirs.es, ..Registers::new(0xF4F4, 0, taken, 0) };
    dos.run("rep stosb", fill);
    check_it_works(dos);
}

fn a_device_leaves_the_buffers_their_room(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let mut gain = |line: &str| {
        let [free, low] = ["", "/LOW"].map(|switch| {
            let boot = with_dos_high(machine).config(&format!("DEVICE=ANSI.COM {switch}"));
            dos.write_file("CONFIG.SYS", boot.config(line).config_sys().as_bytes());
            dos.reboot();
            assert!(is_acting(dos), "{line}");
            16 * i32::from(dos.free_memory().1)
        });
        assert!(free >= low, "{line} leaves {} bytes less than with /LOW", low - free);
        free - low
    };
    gain("REM BUFFERS=10");
    let mut gain_with = |count: u8| gain(&format!("BUFFERS={count}"));
    assert!(gain_with(10) > 3000 && gain_with(60) > 3000);
    // A wrong sum would show at the most buffers beside which it still takes the HMA.
    let mut taking = 10;
    let mut leaving = (20..60).step_by(8).find(|&count| gain_with(count) == 0).unwrap();
    while taking + 1 < leaving {
        let middle = taking.midpoint(leaving);
        if gain_with(middle) > 0 { taking = middle } else { leaving = middle }
    }
}

fn where_it_is_too_full(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let most = free_hma(dos) - 2000;
    dos.interrupt(0x2F, Registers::new(0x4A02, most, 0, 0));
    let left = free_hma(dos);
    assert!(!succeed(dos, "").contains("HMA") && free_hma(dos) == left);
    check_it_works(dos);
}
