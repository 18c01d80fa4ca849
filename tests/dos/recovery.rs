//! Calls into the driver that never return.

use crate::*;

suite! {
    ctrl_c_in_a_display_call on [DOS6, FREEDOS];
    a_program_that_ends_in_an_interrupt on [VGA, DOS2, DOS3, DOS6, DR6, FREEDOS], soak kernels();
}

fn ctrl_c_in_a_display_call(machine: Machine) {
    let asker = "org 100h\nmov ax, 2523h\nmov dx, abort\nint 21h\nmov ax, 3301h\nmov dl, 1\nint 21h\nmov ah, 5\nmov cx, 2E03h\nint 16h\n\
        mov ax, 440Ch\nmov bx, 1\nmov cx, 037Fh\nmov dx, 200h\nint 21h\nmov ax, 4C07h\nint 21h\nabort: stc\nretf";
    let dos = &mut boot(machine)
        .file("ASK.COM", &rig::assemble(asker).unwrap())
        .autoexec("ANSI")
        .start()
        .unwrap();
    assert_ne!(dos.execute("ASK.COM", ""), 7);
    assert!(is_acting(dos));
    succeed(dos, "/U");
}

/// A program that hooks the video BIOS, writes, and ends when the driver calls that.
pub fn quitter(write: &str) -> Vec<u8> {
    rig::assemble(&format!(
        "org 100h\nmov ax, 3510h\nint 21h\nmov [old], bx\nmov [old + 2], es\nmov ax, 2510h\nmov dx, quit\nint 21h\n{write}\nret\n\
         quit: xor ax, ax\nmov es, ax\nmov ax, [cs:old]\nmov [es:40h], ax\nmov ax, [cs:old + 2]\nmov [es:42h], ax\n\
         mov ax, 4C07h\nint 21h\nold: dd 0\ntext: db 10, '$'"
    ))
    .unwrap()
}

pub fn wait_at_the_prompt(dos: &mut Dos) {
    dos.feed(b"A>");
    dos.press_during("a", |dos| dos.start("int 21h", rig::Registers::ax(0x0800)));
    dos.finish();
}

fn a_program_that_ends_in_an_interrupt(machine: Machine) {
    let dos = &mut installed(machine, "SLOW");
    let through_dos = machine.has_real_kernel().then_some("mov ah, 9\nmov dx, text\nint 21h");
    for write in ["mov al, 10\nint 29h"].into_iter().chain(through_dos) {
        dos.write_file("QUIT.COM", &quitter(write));
        assert_eq!(dos.execute("QUIT.COM", ""), 7);
        if !machine.has_real_kernel()
            || ["pc-2.00", "pc-2.10", "pc-3.00", "dr-3.41"].contains(&machine.system())
        {
            // These announce no end of a program, so it takes the prompt's wait for a key.
            wait_at_the_prompt(dos);
        }
        assert!(is_acting(dos), "{write}");
    }
    succeed(dos, "/U");
}
