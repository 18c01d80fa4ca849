//! What DOS's output leaves in the history, the memory for it, and `/SAVE`.

use super::*;
use rig::Registers;

suite! {
    in_xms_and_ems on [SVGA, DOS6, FREEDOS];
    what_is_kept_is_what_left_the_screen on [VGA, DOS3];
    sixteen_kilobytes_hold_350_lines_of_dir on [DOS3, DOS6, FREEDOS];
    its_buffer_in_the_hma on [DOS5, DOS6, FREEDOS], soak [Machine::retail("pc-7.00")];
    a_large_store_wraps on [SVGA, DOS6];
    the_message_tells_what_it_takes on [DOS3, ibm("cga")];
    other_sizes on [SVGA];
    saved_colours_draw_the_same_screen on [VGA];
    cls_and_changes_of_mode_lose_nothing on [VGA, DOS6, FREEDOS, OLD_FREEDOS];
    a_failed_map_leaves_the_page_frame_alone on [SVGA];
    what_a_release_saved_is_typed_back on [DOS3], if has_releases();
    xms_beside_a_cga on [Machine::Dosbox("cga", "286")];
    it_says_when_xms_is_missing on [DOS6];
}

/// DOSBox-X has no EMS without XMS.
fn hide_xms(dos: &mut Dos) {
    dos.hook(0x2F, "cmp ah, 43h\njne previous\niret");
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
        hide_xms(dos);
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
    assert!(more <= 5000, "it takes {more} bytes more");
    succeed(dos, "/SB /E2J");
    assert!(succeed(dos, "").contains(&format!("500 lines, in {kind}")) && free(dos) < before);
    write_lines(dos, 1..=700);
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, 0x4700]), "line 177 -500/500");
    let expected = saved_lines(177..=700);
    assert_eq!(succeed(dos, "/SAVE"), expected);
    succeed(dos, "/U");
    assert_eq!(free(dos), before);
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

fn sixteen_kilobytes_hold_350_lines_of_dir(machine: Machine) {
    let dos = &mut installed(machine, "/SB 16K");
    assert!(succeed(dos, "").contains("Scroll-back: 16 KB."));
    (0..100).for_each(|number| dos.write_file(&format!("FILE{number}.TXT"), b""));
    (0..5).for_each(|_| dos.shell("DIR"));
    let saved = succeed(dos, "/SAVE");
    let in_history = saved.lines().count() - 24;
    println!("16 KB hold {in_history} lines");
    assert!((340..400).contains(&in_history), "it holds {in_history} lines");
    let top = top_line_after(dos, &[CTRL_PAGE_UP, HOME]);
    assert!(top.ends_with(&format!("-{in_history}/{in_history}")), "{top}");
    assert!(succeed(dos, "/SAVE") == saved, "looking has cost lines");
}

/// A memory manager must move lines from there too. This one has no upper memory to offer.
fn its_buffer_in_the_hma(machine: Machine) {
    let boot = match machine {
        FREEDOS => boot(machine).config("DEVICE=JEMMEX.EXE NOEMS X=A000-FFFF").config("DOS=HIGH"),
        _ => hma::with_dos_high(machine)
            .tools(&["EMM386.EXE"])
            .config("DEVICE=EMM386.EXE NOEMS X=A000-FFFF"),
    };
    let dos = &mut boot.start().unwrap();
    assert!(succeed(dos, "/SB").contains("HMA"));
    write_lines(dos, 1..=700);
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP, HOME]), "line 177 -500/500");
}

/// Each has several pages, and units of another size.
fn a_large_store_wraps(machine: Machine) {
    let dos = &mut hma::with_dos_high(machine).start().unwrap();
    let text = rig::streams::text(1, 1000);
    for (kilobytes, place) in [(70, "XMS"), (130, "XMS"), (70, "EMS"), (130, "")] {
        match (place, machine) {
            ("EMS", SVGA) | ("", DOS6) => hide_xms(dos),
            ("EMS" | "", _) => continue,
            _ => {}
        }
        succeed(dos, &format!("/SB{kilobytes}K /E2J"));
        assert!(succeed(dos, "").contains(&format!("{place}.")));
        (0..6).for_each(|_| _ = dos.write_handle(1, &text));
        let saved = ansi(dos, "/SAVE").bytes;
        let all = String::from_utf8(text.repeat(6)).unwrap();
        let all = String::from_iter(all.lines().map(|line| format!("{}\r\n", line.trim_end())));
        assert!(all.as_bytes().ends_with(&saved), "{kilobytes} KB of {place}");
        assert!(saved.len() > kilobytes * 900, "{kilobytes} KB of {place}: {}", saved.len());
        succeed(dos, "/U");
    }
}

fn the_message_tells_what_it_takes(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    let [small, large] = ["/SB 16K", "/SB"].map(|switches| {
        let free = dos.free_memory().1;
        let message = succeed(dos, switches);
        let told = message.split("scroll-back takes ").nth(1).expect(&message);
        let told: u32 = told.split(' ').next().unwrap().parse().unwrap();
        assert_eq!(message.contains("/SB 16K"), switches == "/SB", "{message}");
        let taken = 16 * u32::from(free - dos.free_memory().1);
        succeed(dos, "/U");
        (told, taken - told)
    });
    assert!((16_384..20_480).contains(&small.0) && large.0 > 88_000, "{small:?}, {large:?}");
    assert_eq!(small.1, large.1, "the rest is the driver's");
    for switches in ["/SB9999", "/SB999K", "FULL /B61440 /SB9999", "FULL /B61440 /SB999K"] {
        refuse(dos, switches, "not enough memory");
    }
}

/// The room is reckoned for 80 columns.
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
            let expected = saved_lines(1..=60);
            let saved = succeed(dos, "/SAVE");
            assert!(saved == expected, "{switches}, way {index}:\n{saved}");
        }
    }
}

fn a_failed_map_leaves_the_page_frame_alone(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    hide_xms(dos);
    succeed(dos, "/SB /E2J");
    let frame = rig::Address(dos.interrupt(0x67, Registers::ax(0x4100)).bx, 0);
    let handle = dos.interrupt(0x67, Registers::new(0x4300, 1, 0, 0)).dx;
    dos.interrupt(0x67, Registers::new(0x4400, 0, 0, handle));
    dos.write(frame, &[0x5A; 0x4000]);
    for function in [0x44, 0x47] {
        let driver =
            dos.hook(0x67, &format!("cmp ah, {function}\njne previous\nmov ah, 80h\niret"));
        write_lines(dos, 1..=60);
        let screen = dos.screen();
        dos.stuff(&[CTRL_PAGE_UP, 0x1E61]);
        assert_eq!(read_characters(dos, 0x0800, 1), b"a");
        dos.screen().assert_is(&screen, "after the view's key");
        dos.set_vector(0x67, driver);
        write_lines(dos, 1..=60);
        assert!(dos.read(frame, 0x4000) == [0x5A; 0x4000], "function {function:X}h");
    }
}

/// The XMS driver is never given the adapter's memory, since it waits for no retrace.
fn xms_beside_a_cga(machine: Machine) {
    let dos = &mut boot(machine).config("umb=false").start().unwrap();
    let entry = dos.interrupt(0x2F, Registers::ax(0x4310));
    let counts = dos.load("dw 0, 0");
    let spy = dos.load(&format!(
        "cmp ah, 0Bh\njne .on\ninc word [cs:{0}]\ncmp word [si + 8], 0B800h\nje .snow\n\
         cmp word [si + 14], 0B800h\njne .on\n.snow: inc word [cs:{0} + 2]\n.on: jmp {1}:{2}",
        counts.1, entry.es, entry.bx
    ));
    dos.hook(
        0x2F,
        &format!("cmp ax, 4310h\njne previous\npush cs\npop es\nmov bx, {}\niret", spy.1),
    );
    dos.interrupt(0x10, Registers::ax(3));
    succeed(dos, "SLOW /SB");
    write_lines(dos, 1..=60);
    assert_eq!(top_line_after(dos, &[CTRL_PAGE_UP]), "line 13 -24/36");
    let [moves, snowy] = dos.read_words(counts, 2)[..] else { unreachable!() };
    assert!(moves > 36 && snowy == 0, "{snowy} of {moves} moves");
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
