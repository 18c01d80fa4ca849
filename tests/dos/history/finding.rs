//! Finding text in the view, and taking it. tests/host/history.rs has the finer points.

use super::*;

suite! {
    a_path_comes_back on [CGA, VGA, DOS2, DOS6, DR6, FREEDOS, ibm("vga")], soak kernels();
    onto_a_half_typed_command on [DOS6, FREEDOS], soak [DOS3, DR6, OLD_FREEDOS];
    under_doskey on [DOS5], if DOS5.tool("DOSKEY.COM").is_some();
    under_4dos on [SVGA], if rig::cache::program("4DOS.COM").is_some();
    what_is_typed_stays_text on [DOS6];
    national_letters_have_cases_too on [DOS6];
    the_picture_in_the_manual on [VGA];
}

const CTRL_B: u16 = 0x3002;

fn take(dos: &mut Dos, keystrokes: &[u16]) -> Vec<u8> {
    dos.stuff(&[&[CTRL_PAGE_UP], keystrokes, &[ENTER, b'$'.into()]].concat());
    let characters = std::iter::repeat_with(|| read_characters(dos, 0x0700, 1)[0]);
    characters.take_while(|&character| character != b'$').collect()
}

fn a_path_comes_back(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI").start().unwrap();
    for switches in ["/SB 16K", "SMALL SLOW /SB400"] {
        reinstall(dos, switches);
        write_an_old_error(dos);
        let before = dos.screen();
        assert_eq!(take(dos, &finding("DEEp")), PATH.as_bytes());
        dos.screen().assert_is(&before, "after the view");
        let view = view_after(dos, &[&[CTRL_PAGE_UP][..], &finding("dee"), &[CTRL_F]].concat());
        let marked = view.cells[80..24 * 80].iter().filter(|&cell| cell >> 8 == 0x70);
        assert_eq!(String::from_iter(marked.map(|&cell| rig::screen::glyph(cell))), PATH);
        assert!(view.line(25).contains("No older: dee"), "{}", view.text());
    }
}

fn check_prompt(boot: Boot) {
    let dos = &mut boot.autoexec("ANSI /SB").start().unwrap();
    write_an_old_error(dos);
    dos.start_program(dos.shell_path(), "");
    dos.wait_until(|screen| screen.ends_with('>'));
    multitaskers::press(dos, "e c h o spc x ctrl-pgup");
    multitaskers::wait_for(dos, "Ctrl-F find");
    multitaskers::press(dos, "ctrl-f d e e ret");
    dos.wait_until(|screen| screen.ends_with(&format!(">echo x{PATH}")));
    multitaskers::press(dos, "y ret");
    multitaskers::wait_for(dos, &format!("\nx{PATH}y\n"));
}

fn onto_a_half_typed_command(machine: Machine) {
    check_prompt(boot(machine));
}

fn under_doskey(machine: Machine) {
    check_prompt(boot(machine).tools(&["DOSKEY.COM"]).autoexec("DOSKEY"));
}

/// The timer presses the keys, one whenever the last has been read.
fn under_4dos(machine: Machine) {
    let shell = rig::cache::program("4DOS.COM").unwrap();
    let dos = &mut boot(machine).file("4DOS.COM", &shell).autoexec("ANSI /SB").start().unwrap();
    write_an_old_error(dos);
    let letters = |text: &str| Vec::from_iter(text.bytes().map(u16::from));
    let (start, end) =
        (letters("echo x"), [letters("y"), vec![ENTER], letters("exit"), vec![ENTER]]);
    let keys = [start, vec![CTRL_PAGE_UP], finding("dee"), vec![ENTER], end.concat()].concat();
    let keys = String::from_iter(keys.iter().map(|key| format!("{key}, ")));
    dos.hook(
        0x1C,
        &format!(
            "push ax\npush si\npush ds\nmov ax, 40h\nmov ds, ax\nmov ax, [1Ah]\ncmp ax, [1Ch]\njne .done\n\
             mov si, [cs:.next]\nmov ax, [cs:si]\ntest ax, ax\njz .done\nadd word [cs:.next], 2\n\
             mov word [1Ah], 1Eh\nmov [1Eh], ax\nmov word [1Ch], 20h\n\
             .done: pop ds\npop si\npop ax\njmp previous\n.next: dw .keys\n.keys: dw {keys} 0"
        ),
    );
    dos.execute("4DOS.COM", "");
    let screen = dos.screen().text();
    assert!(screen.contains(&format!("\nx{PATH}y\n")), "{screen}");
}

fn what_is_typed_stays_text(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    dos.feed(b"\x1b['a';'bomb';13p\x1b[32;13p\x1b[24H");
    let glyphs = b"a\r\x1b\x03\x00\x7f\x08\xe0\x48\xff";
    dos.write_words(rig::Address(0xB800, 160 * 23), &glyphs.map(|glyph| 0x0700 | u16::from(glyph)));
    const END: u16 = 0x4F00;
    assert_eq!(take(dos, &[END, CTRL_B, CTRL_B, END]), b"a      \xe0\x48\xff");
    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0700, 5), b"bomb\r");

    // A flush drops it, as it does any key.
    dos.stuff(&[CTRL_PAGE_UP, END, CTRL_B, CTRL_B, END, ENTER]);
    assert_eq!(read_characters(dos, 0x0700, 1), b"a");
    dos.interrupt(0x21, rig::Registers::ax(0x0C00));
    assert!(!is_key_waiting(dos));
}

fn national_letters_have_cases_too(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    dos.write_handle(1, b"\x9aBEL.TXT\r\n");
    write_lines(dos, 1..=50);
    assert_eq!(take(dos, &[CTRL_F, 0x81, b'b'.into()]), b"\x9aBEL.TXT");
}

/// With `PICTURES`, it saves docs/scroll-back.png anew.
fn the_picture_in_the_manual(machine: Machine) {
    let dos = &mut installed(machine, "");
    reinstall(dos, "/SB");
    dos.write_handle(1, b"C:\\WORK>make\r\n");
    let names = ["main", "parse", "scan", "table", "emit", "file", "print", "queue", "stack"];
    for (index, name) in names.iter().cycle().take(330).enumerate() {
        let folder = ["core", "util", "deep", "port"].get(index / 9).unwrap_or(&"more");
        let mut line = format!(
            "\x1b[32mcc\x1b[0m -O -c -Iinclude -o obj\\{name}.obj src\\{folder}\\{name}.c\r\n"
        );
        if index == 23 {
            line += &format!("\x1b[1;31mError\x1b[0m {PATH} 112: undefined symbol 'handle'\r\n");
        }
        dos.write_handle(1, line.as_bytes());
    }
    let view = view_after(dos, &[&[CTRL_PAGE_UP][..], &finding("deep\\f")].concat());
    assert!(
        view.line(13).starts_with("Error") && view.line(25).contains("Enter take"),
        "{}",
        view.text()
    );
    if let Some(folder) = std::env::var_os("PICTURES") {
        dos.write_words(rig::Address(0xB800, 0), &view.cells);
        dos.text_picture().save(&std::path::Path::new(&folder).join("scroll-back.png")).unwrap();
    }
}
