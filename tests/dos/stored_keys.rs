use crate::*;

suite! {
    a_full_buffer_comes_back_byte_for_byte on [VGA, FREEDOS];
    files_as_people_save_them on [VGA, FREEDOS];
    what_is_wrong_with_a_file_is_named on [VGA, DOS3];
    letters_in_utf_8 on [VGA, DOS6];
    lists_of_each_release_load_whole on [VGA], if has_releases();
    the_list_is_readable_on_the_screen on [VGA, FREEDOS];
    no_file_gets_past_the_lock on [VGA, FREEDOS];
}

const STORED: &[u8] = include_bytes!("../stored/keys-1.ans");

fn a_full_buffer_comes_back_byte_for_byte(machine: Machine) {
    let mut rng = fastrand::Rng::with_seed(1);
    // 238 of the longest kind, and one that takes the last 36 bytes.
    let mut file = Vec::new();
    for scan in 1..=239 {
        let numbers: String =
            (0..if scan < 239 { 255 } else { 33 }).map(|_| format!(";{}", rng.u8(..))).collect();
        file.extend(format!("\x1b[0;{scan}{numbers}p").bytes());
    }
    let mut model = rig::model::Model::new(80, 25, 61440);
    model.write(&file);
    let dos = &mut boot(machine)
        .file("FULL.ANS", &file)
        .autoexec("ANSI /B61440 /@FULL.ANS")
        .start()
        .unwrap();
    assert!(succeed(dos, "").ends_with("61440 bytes, 0 free.\r\n"));
    dos.shell("ANSI /L >K");
    succeed(dos, "/C");
    assert_eq!(succeed(dos, "/L"), "");
    succeed(dos, "/@K");
    assert!(ansi(dos, "/L").bytes == model.list(ansi::command::listing::Form::Stored));
}

fn files_as_people_save_them(machine: Machine) {
    let dos = &mut installed(machine, "");
    let without_cr: Vec<u8> = STORED.iter().copied().filter(|&byte| byte != b'\r').collect();
    let variants = [
        STORED.to_vec(),
        without_cr,
        STORED.strip_suffix(b"\x1b[]\r\n").unwrap().to_vec(),
        [STORED, b"\x1a\x1b[p"].concat(),
        [b"\xef\xbb\xbf", STORED].concat(),
    ];
    for file in variants {
        dos.write_file("KEYS.ANS", &file);
        assert_eq!(succeed(dos, "/C /@KEYS.ANS"), "");
        assert_eq!(ansi(dos, "/L").bytes, STORED);
        assert_eq!(dos.screen().text().trim(), "");
    }
    for start in [&b"\xff\xfe\x1b\0"[..], b"\xfe\xff\0\x1b", b"\x1b\0[\0"] {
        dos.write_file("WIDE.ANS", start);
        assert!(succeed(dos, "/@WIDE.ANS").contains("UTF-16"));
    }
    dos.write_file("UNIX.TXT", b"one\ntwo\x1b[66;'\n'p");
    assert!(succeed(dos, "/C /@NONE.ANS /@UNIX.TXT SLOW").contains("can't open NONE.ANS"));
    assert_eq!(dos.screen().line(2), "two");
    assert_eq!(ansi(dos, "/L").bytes, b"\x1b[66;10p\x1b[]\r\n");
    assert!(succeed(dos, "").contains("SLOW"));
}

fn load(dos: &mut Dos, file: &[u8]) -> String {
    dos.write_file("KEYS.ANS", file);
    succeed(dos, "/C /@KEYS.ANS")
}

fn what_is_wrong_with_a_file_is_named(machine: Machine) {
    let dos = &mut installed(machine, "");
    assert_eq!(
        load(dos, b"\r\n\x1b[0;68;\"dir;13p\r\n"),
        "ANSI: KEYS.ANS, line 2: a quote is not closed.\r\n"
    );
    assert!(is_acting(dos));
    assert!(load(dos, b"\x1b[0;68; \"dir\"; 13p").contains("line 1: a space"));
    assert!(succeed(dos, "/E65;'open").contains("a quote is not closed") && is_acting(dos));

    let ten: String =
        (59..69).map(|key| format!("\x1b[0;{key};'{}'p\r\n", "x".repeat(34))).collect();
    let warnings = load(dos, ten.as_bytes());
    assert!(
        (1..=10)
            .all(|line| warnings.contains(&format!("line {line}: the definition does not fit"))
                == (line > 5))
    );
    assert!(warnings.contains("/B370 ") && succeed(dos, "").contains("too small"), "{warnings}");
    reinstall(dos, "/B370");
    assert_eq!(load(dos, ten.as_bytes()), "");

    let drive = &dos.shell_path()[..1].replace('Z', "C");
    for name in
        ["\"KEYS.ANS\"".to_owned(), format!("{drive}:/KEYS.ANS"), format!("{drive}:\\KEYS.ANS/K+")]
    {
        assert_eq!(
            (succeed(dos, &format!("/C /@{name}")), succeed(dos, "/L").lines().count()),
            (String::new(), 10)
        );
    }
}

fn letters_in_utf_8(machine: Machine) {
    let boot = match machine.has_real_kernel() {
        true => boot(machine).tools(&["COUNTRY.SYS"]).config("COUNTRY=045,865,COUNTRY.SYS"),
        false => boot(machine),
    };
    let dos = &mut boot.autoexec("ANSI").start().unwrap();
    for mark in ["", "\u{FEFF}"] {
        assert_eq!(load(dos, format!("{mark}\x1b[0;68;\"é\"p\r\n").as_bytes()), "");
        dos.stuff(&[0x4400]);
        assert!(read_characters(dos, 0x0700, 1) == b"\x82" && !is_key_waiting(dos));
    }
    let warning = load(dos, "\x1b[0;68;\"ø\"p".as_bytes());
    assert_eq!(warning.contains("has no U+00F8"), !machine.has_real_kernel());
    assert_eq!(ansi(dos, "/L").bytes.contains(&0x9B), machine.has_real_kernel());
}

/// These bytes of a code page happen to be UTF-8 too.
fn lists_of_each_release_load_whole(machine: Machine) {
    RELEASES.iter().for_each(|commit| check_lists_of(machine, commit));
}

fn check_lists_of(machine: Machine, commit: &str) {
    let dos = &mut boot(machine)
        .file("OLD.COM", &released(commit).unwrap())
        .autoexec("OLD")
        .start()
        .unwrap();
    dos.feed(b"\x1b[65;'\xc3\xa9'p\x1b[66;'\xe0\xa0\xa0'p\x1b[224;0;'x'p\x1b[67;13;10;27;91p");
    let list = dos.capture("OLD.COM", "/L").bytes;
    reinstall(dos, "");
    load(dos, &list);
    assert_eq!((list.split(|&byte| byte == b'\n').count(), ansi(dos, "/L").bytes), (5, list));
}

fn the_list_is_readable_on_the_screen(machine: Machine) {
    let dos = &mut installed(machine, "/E0;68;\"dir\";13p");
    dos.execute("ANSI.COM", "/L");
    assert_eq!(dos.screen().line(1), "$e[0;68;\"dir\";13p");
}

fn no_file_gets_past_the_lock(machine: Machine) {
    let bomb = [
        &b"\x1b[?1P\x1b[=1P\x1b[13;\"del *.*\";13p\x1b[65p\x1b[p"[..],
        &rig::streams::mixed(5, 20000),
        b"\x1b[?1P\x1b[p",
    ];
    let boot = boot(machine).file("KEYS.ANS", STORED).file("BOMB.ANS", &bomb.concat());
    let dos = &mut boot.autoexec("ANSI P- /@KEYS.ANS").start().unwrap();
    dos.shell("TYPE BOMB.ANS");
    succeed(dos, "/@BOMB.ANS");
    dos.feed(&bomb.concat());
    assert_eq!(ansi(dos, "/L").bytes, STORED);
    // Enough to end any string that the noise left open.
    dos.feed(&[0; 300]);
    succeed(dos, "P+ /Ep");
    assert_eq!(succeed(dos, "/L"), "");
}
