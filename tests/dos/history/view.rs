//! Opening the view, moving in it, and what comes after it.

use super::*;

suite! {
    keys_move_through_it on [CGA, HERCULES, DOS3, ibm("cga")], soak [VGA, FREEDOS, DOS2, DR6];
    at_a_real_prompt on [DOS6], soak [FREEDOS];
    ctrl_c_after_the_view_ends_a_batch_file on [DOS6], soak [DOS3, DR6];
    background_work_goes_on_after_the_view on [DOS3, DOS6, FREEDOS];
    only_a_wait_opens_it on [DOS6, FREEDOS];
    any_screen_comes_back_exactly on [SVGA];
}

fn keys_move_through_it(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI").start().unwrap();
    for switches in ["/SB100", "SMALL SLOW /SB100"] {
        reinstall(dos, switches);
        write_lines(dos, 1..=200);
        let [up, down, page_up, page_down, home, end] =
            [0x4800, 0x5000, 0x4900, 0x5100, 0x4700, 0x4F00];
        assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP]), "line 153 -24/100");
        assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, page_up, up, up, down]), "line 128 -49/100");
        assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, home, up, page_down]), "line 101 -76/100");
        assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, end, down]), "line 177 -0/100");
    }
    dos.feed(b"\x1b[98;'typed'p");
    dos.stuff(&[CTRL_PAGE_UP, 0x3062]);
    assert_eq!(read_characters(dos, 0x0800, 5), b"typed");
    dos.feed(b"\x1b[0;132;'own'p");
    dos.stuff(&[CTRL_PAGE_UP]);
    assert_eq!(read_characters(dos, 0x0800, 3), b"own");
}

fn at_a_real_prompt(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    write_lines(dos, 1..=100);
    dos.start_program(dos.shell_path(), "");
    let type_and_wait_for = |dos: &mut Dos, keys: &str, text: &str, is_there: bool| {
        keys.split(' ').for_each(|key| dos.monitor(&format!("sendkey {key} 60")));
        dos.wait_until(|screen| screen.contains(text) == is_there)
    };
    dos.wait_until(|screen| screen.ends_with('>'));
    let before = type_and_wait_for(dos, "e x", ">ex", true);
    for opener in ["ctrl-pgup", "shift-pgup"] {
        type_and_wait_for(dos, opener, "-24/", true);
        type_and_wait_for(dos, "home", "line 1\n", true);
        type_and_wait_for(dos, "esc", ">ex", true);
        dos.wait_until(|screen| screen == before);
    }
    type_and_wait_for(dos, "ctrl-pgup", ">ex", false);
    dos.send_keys("i t ret", 0.0);
    dos.finish_program();
    assert!(dos.screen().text().contains(">exit"));
}

fn ctrl_c_after_the_view_ends_a_batch_file(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    write_lines(dos, 1..=50);
    dos.write_file("ASK.BAT", b"PAUSE\r\nECHO It went on.\r\n");
    dos.start_program(dos.shell_path(), "");
    dos.wait_until(|screen| screen.ends_with('>'));
    let type_until = |keys: &str, condition: &dyn Fn(&str) -> bool| {
        keys.split(' ').for_each(|key| dos.monitor(&format!("sendkey {key} 60")));
        dos.wait_until(condition)
    };
    type_until("a s k ret", &|screen| screen.contains("key"));
    type_until("ctrl-pgup", &|screen| screen.contains("-24/"));
    type_until("esc", &|screen| !screen.contains("-24/"));
    let screen =
        type_until("ctrl-c", &|screen| screen.contains("Y/N") || screen.contains("went on"));
    assert!(screen.contains("Y/N"), "{screen}");
}

/// The letter that ends the read is typed from INT 28h, once the view has come and gone.
fn background_work_goes_on_after_the_view(machine: Machine) {
    let dos = &mut installed(machine, "/SB");
    write_lines(dos, 1..=50);
    let shapes = dos.load("dw 0");
    dos.hook(
        0x10,
        &format!("cmp ah, 1\njne previous\nmov [cs:{0} + 1], ch\nor [cs:{0}], ch", shapes.1),
    );
    dos.stuff(&[CTRL_PAGE_UP, ESC]);
    dos.hook(0x28, "push ax\npush cx\nmov ah, 1\nint 16h\njnz .done\nmov ah, 5\nmov cx, 1E61h\nint 16h\n.done: pop cx\npop ax");
    assert_eq!(read_characters(dos, 0x0800, 1), b"a");
    assert_eq!(dos.word(shapes) & 0x2020, 0x0020, "the cursor is hidden, and then shown");
}

/// A program that polls, or that reads the BIOS's keys itself, keeps Ctrl-PgUp.
fn only_a_wait_opens_it(machine: Machine) {
    let dos = &mut installed(machine, "/SB A-");
    dos.call(0x3301, 0, 0, 1);
    dos.stuff(&[CTRL_PAGE_UP]);
    write_lines(dos, 1..=50);
    dos.read_file("CONFIG.SYS");
    assert!(is_key_waiting(dos));
    assert_eq!(read_characters(dos, 0x0600, 2), [0, 132]);
}

/// Each cell has a new colour, which is the most that a row can take.
fn any_screen_comes_back_exactly(machine: Machine) {
    let dos = &mut installed(machine, "");
    for (mode, size) in [(1, 40 * 25), (3, 80 * 25), (50, 80 * 50), (0x22, 132 * 44)] {
        reinstall(dos, "/SB100");
        dos.feed(format!("\x1b[=3h\x1b[={mode}h").as_bytes());
        write_lines(dos, 1..=200);
        let mut rng = fastrand::Rng::with_seed(mode);
        let cells = Vec::from_iter(dos.screen().cells.iter().map(|_| rng.u16(..)));
        assert_eq!(cells.len(), size);
        dos.write_words(rig::Address(0xB800, 0), &cells);
        let before = ansi(dos, "/SAVE:ANSI").bytes;
        let view = view_after(dos, &[CTRL_PAGE_UP, 0x4F00]);
        let (second_row, last_row) = (view.columns, cells.len() - view.columns);
        assert!(view.cells[second_row..last_row] == cells[second_row..last_row], "mode {mode}");
        assert!(ansi(dos, "/SAVE:ANSI").bytes == before, "mode {mode}");
    }
}
