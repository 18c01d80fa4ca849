use ansi::command::options::Options;
use ansi::command::scanner::{Fault, Origin, Scanner};
use ansi::command::words::Item;
use ansi::parts::{Part, Selection};

fn read(line: &str) -> Options {
    read_from(Origin::Typed, line)
}

fn read_from(origin: Origin, line: &str) -> Options {
    let mut options = Options::default();
    options.read(&mut Scanner::new(line.as_bytes(), origin)).expect(line);
    options
}

#[test]
fn spellings() {
    let same: &[&[&str]] = &[
        &["OFF", "of", "/off", "on off", "\tOFF "],
        &["FAST", "fa", "F+", "/f+"],
        &["SLOW", "sl", "slo", "f-", "-F-"],
        &["/B500", "/b 500", "-B:500", "/B=0500", "/B1 /B500"],
        &["K- P- Q+ /C", "k-p-q+/c", "-c-k--p--q+"],
        &["/LOW", "/lo", "-low"],
        &["?", "/?", "/H", "-h", "/help"],
        &["SMALL", "sm", "/small"],
        &["/SB", "/sb 500", "/SB:500"],
        &["/SB 16K OFF", "/sb16k of", "/SB=16K/OFF"],
        &["/SB 20 K+", "/SB20K+", "/SB20KON"],
        &["/SB 20 K-", "/SB20K-", "/SB20KOFF"],
        &["HOTKEY", "ho", "/hotkey"],
        &["/SAVE:ANSI", "/sa:an", "-save=ansi"],
        &["K+ P-", "KON POFF", "kon pof", "K+ /S"],
        &["SLOW", "/R", "/screensize"],
        &["/X /L", "-X-L", "/x-l"],
        &["/B10 K-", "/B10k-"],
        &["/COLOR 1;37;44", "/colour:1;37;44m", "-co=7"],
        &["B+ L- /PALETTE", "/b+/l-/pa", "/PALETTE B+ L-", "/PALETTE A.HEX -B+ L-"],
    ];
    for lines in same {
        assert_ne!(read(lines[0]).count(), 0);
        lines.iter().for_each(|line| assert_eq!(read(line), read(lines[0]), "{line}"));
    }
    assert_eq!(read("off").choice(Item::On), Some(false));
    assert_eq!(read("/b500").buffer, 500);
    assert!(read("/L").has(Item::List) && !read("/LO").has(Item::List));
    assert_eq!(read("  ").count(), 0);
    assert_eq!(
        ["/X", "/K"].map(|line| read(line).choice(Item::GreyKeys)),
        [Some(true), Some(false)]
    );
    assert_eq!((read("/SB40 SLOW").history, read("/SB SLOW").history), (40, 500));
    assert_eq!(
        (read("a-m+").switch(Part::WholeWrites), read("a-m+").switch(Part::Music)),
        (Some(false), Some(true))
    );
    let for_device = read_from(Origin::Device, "/L");
    assert!(!for_device.has(Item::List) && for_device.choice(Item::KeepRows) == Some(true));
}

#[test]
fn the_size_of_the_history() {
    let size = |line: &str| (read(line).history, read(line).has_kilobytes());
    assert_eq!(
        ["/SB 16K", "/SB16K /SB20", "HOTKEY"].map(size),
        [(16, true), (20, false), (500, false)]
    );
}

#[test]
fn other_words_override_full() {
    let switches = |line: &str| {
        let options = read(line);
        (
            [Part::Xterm, Part::Utf8, Part::XtermKeys].map(|part| options.switch(part)),
            options.history,
        )
    };
    assert_eq!(switches("fu"), ([Some(true); 3], 500));
    assert_eq!(switches("U- FULL /SB 40 X-"), ([Some(true), Some(false), Some(false)], 40));
    assert_eq!(switches("/SB0 FULL V-"), ([Some(false), Some(true), None], 0));
}

#[test]
fn a_huge_buffer_never_wraps() {
    for number in ["61441", "65536", "655360", "99999999999999999999"] {
        assert!(read(&format!("/B{number}")).buffer > 61440, "{number}");
    }
}

#[test]
fn arguments() {
    let mut scanner =
        Scanner::new(b"/@c:\\my-keys.ans/d0;1;33m /D7 /E 0;68;\"dir /w\"p", Origin::Typed);
    let expected = [
        (Item::File, "c:\\my-keys.ans"),
        (Item::Colours, "0;1;33"),
        (Item::Colours, "7"),
        (Item::Escape, "0;68;\"dir /w\"p"),
    ];
    for (item, argument) in expected {
        assert_eq!((scanner.item(), scanner.argument()), (Some(Ok(item)), argument.as_bytes()));
    }
    assert_eq!(scanner.item(), None);
}

#[test]
fn file_names() {
    let cases = [
        ("/@\"MY KEYS/A.ANS\"/C", "MY KEYS/A.ANS"),
        ("/@A:/DOS/KEYS.ANS /C", "A:/DOS/KEYS.ANS"),
        ("/@A:/DOS/KEYS.ANS/C", "A:/DOS/KEYS.ANS"),
        ("/@A:KEYS.ANS/C", "A:KEYS.ANS"),
        ("/@A:KEYS/C", "A:KEYS"),
        ("/@A:DOS/KEYS.ANS /C", "A:DOS/KEYS.ANS"),
        ("/@KEYS/C", "KEYS"),
    ];
    for (line, name) in cases {
        let mut scanner = Scanner::new(line.as_bytes(), Origin::Typed);
        assert_eq!(
            (scanner.item(), scanner.argument()),
            (Some(Ok(Item::File)), name.as_bytes()),
            "{line}"
        );
        assert_eq!(scanner.item(), Some(Ok(Item::Clear)), "{line}");
    }
}

#[test]
fn faults_name_their_word() {
    let cases = [
        ("on fish off", Fault::UnknownWord, "fish"),
        ("o", Fault::UnknownWord, "o"),
        ("offer", Fault::UnknownWord, "offer"),
        ("/C/Z/L", Fault::UnknownWord, "/Z"),
        ("K", Fault::UnknownWord, "K"),
        ("U", Fault::UnknownWord, "U"),
        ("/", Fault::UnknownWord, "/"),
        ("12", Fault::UnknownWord, "12"),
        ("/B", Fault::BadNumber, "/B"),
        ("/B12x on", Fault::BadNumber, "/B12x"),
        ("/B-5", Fault::BadNumber, "/B-5"),
        ("/Dred", Fault::BadNumber, "/Dred"),
        ("/@ /C", Fault::NoFileName, "/@"),
        ("/@\"KEYS", Fault::OpenQuote, "/@\"KEYS"),
        ("/SAVE:HTML", Fault::UnknownWord, "/SAVE:HTML"),
        ("/SB1x", Fault::BadNumber, "/SB1x"),
        ("/SAVE LOG.TXT", Fault::NoRedirection, "LOG.TXT"),
        ("/L A:KEYS.ANS", Fault::NoRedirection, "A:KEYS.ANS"),
        ("/P", Fault::UnknownWord, "/P"),
        ("/E", Fault::NoText, "/E"),
    ];
    for (line, fault, word) in cases {
        let mut scanner = Scanner::new(line.as_bytes(), Origin::Typed);
        assert_eq!(
            (Options::default().read(&mut scanner), scanner.bad_word()),
            (Err(fault), word.as_bytes()),
            "{line}"
        );
    }
}

#[test]
fn a_device_takes_nansis_switches() {
    for line in ["/T54", "/t0D /t55", "/B", "/P", "/C", "/B /P/C /X /S"] {
        let options = read_from(Origin::Device, line);
        assert!(
            [Item::Test, Item::Buffer, Item::Clear].iter().all(|&item| !options.has(item)),
            "{line}"
        );
    }
    for line in ["/B 500 /P-", "/B500 /LOW", "/B:1"] {
        assert_eq!(read_from(Origin::Device, line), read(line));
    }
}

#[test]
fn in_config_sys_the_last_letter_is_the_likelier_one() {
    let cases = [
        ("1;37;44M", 'm'),
        ("=50H ", 'h'),
        ("?7L", 'l'),
        ("0;68;'DIR'P", 'p'),
        ("1Q", 'q'),
        ("5;1H", 'H'),
        ("2J", 'J'),
        ("?0P", 'P'),
        ("'a';2M", 'M'),
    ];
    for (text, letter) in cases {
        let line = format!("/E {text}");
        let final_byte = |origin| {
            let mut scanner = Scanner::new(line.as_bytes(), origin);
            scanner.item();
            char::from(scanner.final_byte())
        };
        assert_eq!([Origin::Device, Origin::Install].map(final_byte), [letter; 2], "{text}");
        assert_eq!(final_byte(Origin::Typed), letter.to_ascii_uppercase());
    }
}

#[test]
fn the_tiny_edition_knows_only_its_own_words() {
    Selection::TINY.apply();
    let options = read("of SLOW /b=12/c -U /h");
    assert_eq!((options.count(), options.buffer), (6, 12));
    for word in ["SMALL", "/SB", "/T", "K+", "V+", "/@FILE", "/D1", "/Q"] {
        let mut scanner = Scanner::new(word.as_bytes(), Origin::Typed);
        assert_eq!(
            (Options::default().read(&mut scanner), scanner.bad_word()),
            (Err(Fault::UnknownWord), word.as_bytes())
        );
    }
}
