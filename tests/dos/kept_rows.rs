//! `L+`.

use crate::look::set_mode;
use crate::*;
use rig::Registers;

suite! {
    rows_stay on [VGA, BOCHS, ibm("ega"), ibm("vga")];
    the_users_rows_come_back on [SVGA, DOS6, FREEDOS, ibm("vga")], soak [BOCHS, DOS3, DR6];
    through_vesas_call on [Machine::Dosbox("svga_s3", "386"), DOS6];
    a_font_gives_what_it_does_without_the_driver on [VGA, ibm("vga"), ibm("ega"), DOS6];
    the_screen_is_kept_once on [VGA, DOS6, BOCHS];
    before_display_sys on [BOCHS, Machine::At("ms-5.00")];
}

const MODE_3: &str = "mov ax, 3\nint 10h\n";
const FONT_8X8: &str = "mov ax, 1112h\nxor bx, bx\nint 10h\n";
const FONT_8X16: &str = "mov ax, 1114h\nxor bx, bx\nint 10h\n";
/// Runs CHILD.COM.
const SPAWN: &str = "mov sp, 1000h\nmov ah, 4Ah\nmov bx, 100h\nint 21h\nmov [block + 4], cs\n\
    mov ax, 4B00h\nmov dx, name\nmov bx, block\nint 21h\n";

fn write_program(dos: &mut Dos, name: &str, body: &str) {
    let source = format!(
        "org 100h\n{body}mov ax, 4C00h\nint 21h\nname: db 'CHILD.COM', 0\nblock: dw 0, 80h, 0, 0, 0, 0, 0"
    );
    dos.write_file(name, &rig::assemble(&source).unwrap());
}

fn rows_after(dos: &mut Dos, steps: &[&str]) -> usize {
    write_program(dos, "TRY.COM", &steps.concat());
    dos.execute("TRY.COM", "");
    dos.video().rows
}

fn rows_stay(machine: Machine) {
    let rows = if machine == ibm("ega") || machine == VGA { 43 } else { 50 };
    let dos = &mut installed(machine, &format!("L+ /E ={rows}h"));
    for (mode, expected) in
        [(3, rows), (2, rows), (0x83, rows), (1, 25), (3, rows), (6, 25), (3, rows)]
    {
        set_mode(dos, mode);
        assert_eq!(dos.video().rows, expected, "mode {mode}");
    }
    dos.feed(b"\x1b[=6h\x1b[=3h");
    assert_eq!(dos.video().rows, rows);
    succeed(dos, "L-");
    set_mode(dos, 3);
    assert_eq!(dos.video().rows, 25);
}

fn the_users_rows_come_back(machine: Machine) {
    let dos = &mut installed(machine, "L+");
    write_program(dos, "CHILD.COM", MODE_3);
    let graphics = "mov ax, 12h\nint 10h\n";
    for (user, font) in [(25, FONT_8X8), (50, FONT_8X16)] {
        for visit in [&[MODE_3, font][..], &[font], &[graphics], &[font, SPAWN], &[graphics, SPAWN]]
        {
            assert_eq!(rows_after(dos, &[visit, &[MODE_3]].concat()), user, "{visit:?}");
        }
        // A program that leaves other rows behind has been run for that.
        assert_eq!(rows_after(dos, &[MODE_3, font]), 75 - user);
        assert_eq!(rows_after(dos, &[MODE_3]), 75 - user);
    }
}

fn through_vesas_call(machine: Machine) {
    let dos = &mut installed(machine, "L+ /E =50h");
    let vesa = |mode: u16| format!("mov ax, 4F02h\nmov bx, {mode}\nint 10h\n");
    assert_eq!(rows_after(dos, &[&vesa(0x101), MODE_3]), 50);
    assert_eq!(rows_after(dos, &[&vesa(0x101), &vesa(3)]), 50);
    assert_eq!(dos.interrupt(0x10, Registers::new(0x4F02, 3, 0, 0)).ax, 0x004F);
}

fn a_font_gives_what_it_does_without_the_driver(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let select_350 = "mov ax, 1201h\nmov bl, 30h\nint 10h\n";
    let select_400 = "mov ax, 1202h\nmov bl, 30h\nint 10h\n";
    let text = "mov ax, 0E78h\nint 10h\n";
    let mut fonts = vec![0x1111, 0x1112, 0x1101];
    fonts.extend((machine != ibm("ega")).then_some(0x1114));
    let observe = |dos: &mut Dos, user: &str| {
        let selections = fonts.iter().flat_map(|font| [("", font), (select_350, font)]);
        Vec::from_iter(selections.map(|(selection, font)| {
            dos.feed(user.as_bytes());
            let load = format!("mov ax, {font}\nxor bx, bx\nint 10h\n");
            dos.run(&[selection, MODE_3, text, &load, select_400].concat(), Registers::default());
            let (video, mode) = (dos.video(), dos.interrupt(0x10, Registers::ax(0x0F00)).al());
            (video.rows, video.cell_height, video.cursor, mode, dos.word(rig::Address(0xB800, 0)))
        }))
    };
    let bare = observe(dos, "");
    succeed(dos, "L+");
    for user in ["\x1b[=43h", "\x1b[=50h"] {
        assert_eq!(observe(dos, user), bare, "{user:?}");
    }
}

fn the_screen_is_kept_once(machine: Machine) {
    let dos = &mut installed(machine, "");
    reinstall(dos, "/SB L+");
    dos.feed(b"\x1b[=50h");
    let mut expected = String::new();
    for (ax, bx) in [(3, 0), (0x4F02, 3), (2, 0)] {
        let line = format!("before {ax:X}\r\n");
        dos.feed(line.as_bytes());
        if dos.interrupt(0x10, Registers::new(ax, bx, 0, 0)).ax == 0x4F02 {
            // This BIOS has no such call, and the line is still on the screen.
            dos.feed(b"\x1b[H\x1b[K");
        }
        expected += &line;
    }
    assert_eq!((succeed(dos, "/SAVE"), dos.video().rows), (expected, 50));
}

/// DISPLAY.SYS then hears of a mode first, and loads its font after the driver has had its turn.
fn before_display_sys(machine: Machine) {
    let boot = display_calls::adding_code_page_850(boot(machine).config("DEVICE=ANSI.COM /L"));
    let dos = &mut boot.start().unwrap();
    for rows in if machine == BOCHS { [50, 50] } else { [43, 50] } {
        dos.feed(format!("\x1b[={rows}h").as_bytes());
        set_mode(dos, 3);
        assert_eq!(dos.video().rows, rows);
        assert!(!display_calls::glyph(dos, 0xD0).contains(&0xFF), "the code page's font is lost");
    }
}
