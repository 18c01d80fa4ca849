use ansi::command::options::{Fault, Item, Options, Scanner};
use ansi::parts::Part;

fn read(line: &str) -> Options {
    Options::read(&mut Scanner::new(line.as_bytes()), false).expect(line)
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
        &["/SAVE:ANSI", "/sa:an", "-save=ansi"],
        &["K+ P-", "KON POFF", "kon pof", "K+ /S"],
        &["SLOW", "/R", "/screensize"],
        &["/B10 K-", "/B10k-"],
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
    assert_eq!((read("/SB40 SLOW").lines, read("/SB SLOW").lines), (40, 500));
    assert_eq!(
        (read("a-m+").part(Part::WholeWrites), read("a-m+").part(Part::Music)),
        (Some(false), Some(true))
    );
    let for_device = Options::read(&mut Scanner::new(b"/L"), true).unwrap();
    assert!(!for_device.has(Item::List) && for_device.part(Part::KeepRows) == Some(true));
}

#[test]
fn a_huge_buffer_never_wraps() {
    for number in ["61441", "65536", "655360", "99999999999999999999"] {
        assert!(read(&format!("/B{number}")).buffer > 61440, "{number}");
    }
}

#[test]
fn arguments() {
    let mut scanner = Scanner::new(b"/@c:\\my-keys.ans/d0;1;33m /D7 /E 0;68;\"dir /w\"p");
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
        let mut scanner = Scanner::new(line.as_bytes());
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
        ("/E", Fault::NoText, "/E"),
    ];
    for (line, fault, word) in cases {
        let mut scanner = Scanner::new(line.as_bytes());
        assert_eq!(
            (Options::read(&mut scanner, false), scanner.culprit()),
            (Err(fault), word.as_bytes()),
            "{line}"
        );
    }
}
