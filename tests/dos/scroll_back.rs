use crate::*;
use rig::Registers;

suite! {
    keys_move_through_it on [CGA, HERCULES, DOS3, ibm("cga")], soak [VGA, FREEDOS, DOS2, DR6];
    at_a_real_prompt on [DOS6], soak [FREEDOS];
    in_xms_and_ems on [SVGA, DOS6, FREEDOS];
    what_is_kept_is_what_left_the_screen on [VGA, DOS3];
    other_sizes on [SVGA];
    saved_colours_draw_the_same_screen on [VGA];
    ctrl_c_after_the_view_ends_a_batch_file on [DOS6], soak [DOS3, DR6];
    background_work_goes_on_after_the_view on [DOS3, DOS6, FREEDOS];
    only_a_wait_opens_it on [DOS6, FREEDOS];
    cls_and_changes_of_mode_lose_nothing on [VGA, DOS6, FREEDOS, OLD_FREEDOS];
    a_failed_map_leaves_the_page_frame_alone on [SVGA];
    what_a_release_saved_is_typed_back on [DOS3], if has_releases();
    xms_beside_a_cga on [Machine::Dosbox("cga", "286")];
    it_says_when_xms_is_missing on [DOS6];
}

const CTRL_PAGE_UP: u16 = 0x8400;
const ESC: u16 = 0x011B;

/// As on an 8088.
fn without_extra_memory(machine: Machine) -> Boot {
    if machine.has_real_kernel() {
        boot(machine)
    } else {
        boot(machine).config("xms=false").config("ems=false")
    }
}

fn write_lines(dos: &mut Dos, lines: std::ops::RangeInclusive<usize>) {
    let text: String =
        lines.map(|line| format!("\x1b[3{}mline {line}\r\n", line % 7 + 1)).collect();
    dos.write_handle(1, format!("{text}\x1b[0m").as_bytes());
}

/// Reads a key through DOS. Once the driver has taken all these and waits for more, the timer
/// copies the screen to the buffer and types Esc and a letter. Gives that copy's top line.
fn top_line_after(dos: &mut Dos, keystrokes: &[u16]) -> String {
    let video = dos.video();
    let (segment, buffer) =
        (if video.crtc_port == 0x3B4 { 0xB000 } else { 0xB800 }, dos.buffer().0);
    let ticks = dos.load("dw 0");
    let watcher = format!(
        "push ax\npush cx\npush si\npush di\npush ds\npush es\nmov ax, 40h\nmov ds, ax\nmov ax, [1Ah]\ncmp ax, [1Ch]\njne .done\n\
         inc word [cs:{}]\ncmp word [cs:{0}], 9\njne .done\nmov word [1Ah], 1Eh\nmov word [1Eh], {ESC}\nmov word [20h], 1E61h\nmov word [1Ch], 22h\n\
         mov ax, {segment}\nmov ds, ax\nmov ax, {buffer}\nmov es, ax\nxor si, si\nxor di, di\nmov cx, 132\ncld\nrep movsw\n\
         .done: pop es\npop ds\npop di\npop si\npop cx\npop ax",
        ticks.1
    );
    let before = dos.screen();
    dos.stuff(keystrokes);
    dos.write_words(ticks, &[0]);
    let timer = dos.hook(0x1C, &watcher);
    assert_eq!(read_characters(dos, 0x0800, 1), b"a");
    dos.set_vector(0x1C, timer);
    dos.screen().assert_is(&before, "after the history");
    let row: String = dos
        .read_words(rig::Address(buffer, 0), video.columns)
        .into_iter()
        .map(rig::screen::glyph)
        .collect();
    row.split_whitespace().collect::<Vec<_>>().join(" ")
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
        assert_eq!(type_and_wait_for(dos, "esc", ">ex", true), before);
    }
    type_and_wait_for(dos, "ctrl-pgup", ">ex", false);
    dos.send_keys("i t ret", 0.0);
    dos.finish_program();
    assert!(dos.screen().text().contains(">exit"));
}

fn in_xms_and_ems(machine: Machine) {
    let (boot, kind) = match machine {
        SVGA => (boot(machine), "EMS"),
        DOS6 => {
            (boot(machine).tools(&["HIMEM.SYS"]).config("DEVICE=HIMEM.SYS /TESTMEM:OFF"), "XMS")
        }
        _ => (boot(machine).config("DEVICE=JEMMEX.EXE NOEMS X=TEST"), "XMS"),
    };
    let dos = &mut boot.start().unwrap();
    if kind == "EMS" {
        // DOSBox-X has no EMS without XMS, so hide the latter.
        dos.hook(0x2F, "cmp ah, 43h\njne previous\niret");
    }
    let free = |dos: &mut Dos| match kind {
        "EMS" => dos.interrupt(0x67, Registers::ax(0x4200)).bx,
        _ => {
            dos.run(
                "int 2Fh\npush es\npush bx\nmov bx, sp\nmov ah, 8\ncall far [ss:bx]\nadd sp, 4",
                Registers::ax(0x4310),
            )
            .dx
        }
    };
    let before = free(dos);
    let more = memory::bytes_taken(dos, "/LOW /SB") - memory::bytes_taken(dos, "/LOW");
    assert!(more <= 1500, "it takes {more} bytes more");
    succeed(dos, "/SB /E2J");
    assert!(succeed(dos, "").contains(&format!("500 lines, in {kind}")) && free(dos) < before);
    write_lines(dos, 1..=700);
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, 0x4700]), "line 177 -500/500");
    let expected: String = (177..=700).map(|line| format!("line {line}\r\n")).collect();
    assert_eq!(succeed(dos, "/SAVE"), expected);
    succeed(dos, "/U");
    assert_eq!(free(dos), before);
}

/// As `/SAVE` writes it.
fn saved_text(rows: &[Vec<u16>]) -> Vec<u8> {
    let glyph = |&cell: &u16| match cell as u8 {
        0 => b' ',
        7..=10 | 13 | 26 | 27 => b'?',
        glyph => glyph,
    };
    let trim = |mut text: Vec<u8>, blanks: &[u8]| {
        text.truncate(
            text.iter().rposition(|byte| !blanks.contains(byte)).map_or(0, |last| last + 1),
        );
        [text, b"\r\n".to_vec()].concat()
    };
    trim(rows.iter().flat_map(|row| trim(row.iter().map(glyph).collect(), b" ")).collect(), b"\r\n")
}

fn what_is_kept_is_what_left_the_screen(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI").start().unwrap();
    for (seed, switches) in [(1, "FAST"), (2, "SLOW"), (3, "SMALL")] {
        dos.feed(b"\x1b[2J");
        reinstall(dos, &format!("/SB300 {switches}"));
        let stream =
            [rig::streams::mixed(seed, 6000), vec![0; 300], rig::streams::text(seed, 90)].concat();
        let mut model = rig::model::Model::new(80, 25, 200);
        model.write(&stream);
        if machine.has_real_kernel() {
            dos.set_raw(1, true);
            dos.write_handle(1, &stream);
            dos.set_raw(1, false);
        } else {
            dos.feed(&stream);
        }
        let (screen, kept) = (model.screen(), &model.grid().kept);
        let rows = [
            &kept[kept.len().saturating_sub(300)..],
            &Vec::from_iter(screen.cells.chunks(80).map(Vec::from)),
        ]
        .concat();
        assert!(ansi(dos, "/SAVE").bytes == saved_text(&rows), "{switches}");
    }
}

/// The slots are made for 80 columns, so a wider line takes two.
fn other_sizes(machine: Machine) {
    let dos = &mut without_extra_memory(machine).autoexec("ANSI /SB200").start().unwrap();
    for (mode, top) in [(1, 13), (50, 1), (0x23, 13)] {
        dos.feed(b"\x1b[=3h");
        reinstall(dos, "/SB200");
        dos.feed(format!("\x1b[={mode}h").as_bytes());
        let width = dos.video().columns - 1;
        let text: String = (1..=60)
            .map(|line| format!("{:<1$}|\r\n", format!("line {line}"), width - 1))
            .collect();
        dos.write_handle(1, text.as_bytes());
        assert_eq!(succeed(dos, "/SAVE"), text);
        assert!(
            top_line_after(dos, &[CTRL_PAGE_UP]).starts_with(&format!("line {top} -")),
            "mode {mode}"
        );
    }
    dos.feed(b"\x1b[=3h");
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, 0x4700]), "line 1 -60/60");
}

fn saved_colours_draw_the_same_screen(machine: Machine) {
    let dos = &mut installed(machine, "");
    dos.feed(
        format!("\x1b[1;5;33;44mone\x1b[0m two\r\n\n\x1b[41m{:80}\x1b[0;36mthree\x1b[0m\r\n", "")
            .as_bytes(),
    );
    let (before, saved) = (dos.screen(), ansi(dos, "/SAVE:ANSI").bytes);
    dos.feed(&[b"\x1b[2J", &saved[..]].concat());
    dos.screen().assert_is(&before, "drawn again");
    dos.feed(&[b"\x1b[2J\x1b[25H", &saved[..]].concat());
    assert!(dos.screen().cells[20 * 80..24 * 80] == before.cells[..4 * 80], "at the bottom");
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

fn cls_and_changes_of_mode_lose_nothing(machine: Machine) {
    let dos = &mut installed(machine, "");
    let clearers: [fn(&mut Dos); 3] = [
        |dos| dos.shell("CLS"),
        |dos| dos.feed(b"\x1b[=3h"),
        |dos| _ = dos.interrupt(0x10, Registers::ax(3)),
    ];
    for switches in ["/SB", "SMALL SLOW /SB"] {
        // DOSBox-X's CLS prints a few characters first, to see whether a driver is there.
        for (index, clear) in clearers.iter().enumerate().skip((!machine.has_real_kernel()).into())
        {
            dos.feed(b"\x1b[2J");
            reinstall(dos, switches);
            write_lines(dos, 1..=60);
            clear(dos);
            let expected: String = (1..=60).map(|line| format!("line {line}\r\n")).collect();
            let saved = succeed(dos, "/SAVE");
            assert!(saved == expected, "{switches}, way {index}:\n{saved}");
        }
    }
}

fn a_failed_map_leaves_the_page_frame_alone(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    dos.hook(0x2F, "cmp ah, 43h\njne previous\niret");
    succeed(dos, "/SB /E2J");
    let frame = rig::Address(dos.interrupt(0x67, Registers::ax(0x4100)).bx, 0);
    let handle = dos.interrupt(0x67, Registers::new(0x4300, 1, 0, 0)).dx;
    dos.interrupt(0x67, Registers::new(0x4400, 0, 0, handle));
    dos.write(frame, &[0x5A; 0x4000]);
    for function in [0x44, 0x47] {
        let driver =
            dos.hook(0x67, &format!("cmp ah, {function}\njne previous\nmov ah, 80h\niret"));
        write_lines(dos, 1..=60);
        dos.set_vector(0x67, driver);
        assert!(dos.read(frame, 0x4000) == [0x5A; 0x4000], "function {function:X}h");
    }
}

/// When SLOW, the XMS driver is never given the adapter's memory, since it waits for no retrace.
fn xms_beside_a_cga(machine: Machine) {
    let dos = &mut boot(machine).config("umb=false").start().unwrap();
    let entry = dos.interrupt(0x2F, Registers::ax(0x4310));
    let snowy = dos.load("dd 0");
    let spy = dos.load(&format!(
        "cmp ah, 0Bh\njne .on\ncmp word [si + 8], 0B800h\nje .snow\ncmp word [si + 14], 0B800h\njne .on\n\
         .snow: inc word [cs:{}]\n.on: jmp {}:{}",
        snowy.1, entry.es, entry.bx
    ));
    dos.hook(
        0x2F,
        &format!("cmp ax, 4310h\njne previous\npush cs\npop es\nmov bx, {}\niret", spy.1),
    );
    dos.interrupt(0x10, Registers::ax(3));
    succeed(dos, "SLOW /SB");
    write_lines(dos, 1..=60);
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP]), "line 13 -24/36");
    assert_eq!(dos.word(snowy), 0);
    succeed(dos, "FAST");
    write_lines(dos, 1..=1);
    assert_eq!(dos.word(snowy), 1);
}

fn it_says_when_xms_is_missing(machine: Machine) {
    assert!(succeed(&mut boot(machine).start().unwrap(), "/SB").contains("HIMEM.SYS"));
    assert!(
        !succeed(&mut hma::with_dos_high(machine).start().unwrap(), "/SB").contains("HIMEM.SYS")
    );
}

fn what_a_release_saved_is_typed_back(machine: Machine) {
    let dos = &mut boot(machine).file("OLD.COM", &released("fb45eef").unwrap()).start().unwrap();
    let [old, new] = ["OLD.COM", "ANSI.COM"].map(|program| {
        dos.interrupt(0x10, Registers::ax(3));
        dos.execute(program, "/SB /Q");
        write_lines(dos, 1..=30);
        dos.feed(b"\x1b[1;33;44myellow \x1b[5;41m\xdb\xb0\x1b[0m plain\r\n");
        let saved = ["/SAVE", "/SAVE:ANSI"].map(|switch| dos.capture(program, switch).bytes);
        let screen = dos.screen();
        dos.execute(program, "/U");
        (saved, screen)
    });
    assert!(old.0[0] == new.0[0]);
    dos.interrupt(0x10, Registers::ax(3));
    succeed(dos, "/SB /Q");
    dos.write_handle(1, &old.0[1]);
    // That format drops the colours of blanks at the end of a line.
    let inked = |cells: &[u16]| {
        Vec::from_iter(cells.iter().map(|&cell| (cell as u8 != b' ').then_some(cell)))
    };
    assert!(inked(&dos.screen().cells) == inked(&old.1.cells));
    assert!(ansi(dos, "/SAVE").bytes == old.0[0]);
}
