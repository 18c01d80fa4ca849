//! The code in the high memory area.

use crate::*;
use rig::Registers;

suite! {
    takes_little_of_dos_memory on [DOS6, FREEDOS, AT], soak [DOS5, Machine::retail("pc-7.00")];
    as_a_device on [DOS6, FREEDOS, AT], soak [DOS5];
    with_a20_off on [DOS6, FREEDOS, AT];
    its_room_is_used_again on [DOS6, FREEDOS];
    where_it_is_too_full on [DOS6];
}

const AT: Machine = Machine::At("ms-5.00");
const XMS: &str = "push ax\nmov ax, 4310h\nint 2Fh\npop ax\npush es\npush bx\nmov bx, sp\ncall far [ss:bx]\nadd sp, 4";

pub fn with_dos_high(machine: Machine) -> Boot {
    let boot = boot(machine).config("DOS=HIGH");
    match machine.version() {
        0 => boot.config("DEVICE=JEMMEX.EXE NOEMS X=A000-FFFF"),
        600.. => boot.tools(&["HIMEM.SYS"]).config("DEVICE=HIMEM.SYS /TESTMEM:OFF"),
        _ => boot.tools(&["HIMEM.SYS"]).config("DEVICE=HIMEM.SYS"),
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
    assert!(bytes <= 1200, "it takes {bytes} bytes");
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
    let bytes = 16 * (bare - dos.free_memory().1);
    assert!(bytes <= 1200 && succeed(dos, "").contains("HMA"), "it takes {bytes} bytes");
    check_it_works(dos);
}

/// DOS turns it off for each program that it starts, and on again at that program's first call.
fn with_a20_off(machine: Machine) {
    let is_off = "xor ax, ax\nmov ds, ax\ndec ax\nmov es, ax\nmov ax, [86h]\ncmp ax, [es:96h]\npush cs\npop ds";
    let turn_off = format!("mov ah, 6\n{XMS}");
    let turn_on = format!("mov ah, 5\n{XMS}");
    let program = format!(
        "org 100h\n{is_off}\nje off\ninc byte [was_on]\n{turn_off}\n{is_off}\njne fail\n\
         off: mov si, text\nnext: lodsb\nint 29h\ncmp al, '!'\njne next\n{is_off}\njne fail\n\
         mov ah, 9\nmov dx, text\nint 21h\ncmp byte [was_on], 0\nje done\n{turn_on}\n\
         done: mov ax, 4C07h\nint 21h\nfail: mov ax, 4C01h\nint 21h\nwas_on: db 0\ntext: db 27, '[3C', 27, '[1mok!$'"
    );
    let boot = with_dos_high(machine).file("OFF.COM", &rig::assemble(&program).unwrap());
    let dos = &mut boot.autoexec("ANSI /E2J").start().unwrap();
    assert_eq!((dos.execute("OFF.COM", ""), dos.screen().line(1)), (7, "   ok!   ok!".into()));
    assert!(succeed(dos, "").contains("HMA"));
}

fn its_room_is_used_again(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let (state, at_first) = (system_state(dos), free_hma(dos));
    let round = |dos: &mut Dos| {
        for switches in ["SMALL", "", "M+ /SB", "SMALL /B0"] {
            assert!(succeed(dos, switches).contains("HMA") && is_acting(dos), "{switches}");
            succeed(dos, "/U");
        }
        free_hma(dos)
    };
    let left = round(dos);
    assert!(at_first - left < 9000, "{at_first} bytes have become {left}");
    (0..amount(2, 20)).for_each(|_| assert_eq!(round(dos), left));
    assert!(system_state(dos) == state);
}

fn where_it_is_too_full(machine: Machine) {
    let dos = &mut with_dos_high(machine).start().unwrap();
    let most = free_hma(dos) - 2000;
    dos.interrupt(0x2F, Registers::new(0x4A02, most, 0, 0));
    let left = free_hma(dos);
    assert!(!succeed(dos, "").contains("HMA") && free_hma(dos) == left);
    check_it_works(dos);
}
