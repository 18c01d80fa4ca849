use ansi::options::{Fault, Item, Options, Scanner};

fn read(line: &str) -> Options {
    Options::read(&mut Scanner::new(line.as_bytes())).expect(line)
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
        &["/B10 K-", "/B10k-"],
    ];
    for lines in same {
        assert!(!read(lines[0]).is_empty());
        lines.iter().for_each(|line| assert_eq!(read(line), read(lines[0]), "{line}"));
    }
    assert_eq!(read("off").choice(Item::On), Some(false));
    assert_eq!(read("/b500").buffer, 500);
    assert!(read("/L").has(Item::List) && !read("/LO").has(Item::List));
    assert!(read("  ").is_empty());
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
        ("/E", Fault::NoText, "/E"),
    ];
    for (line, fault, word) in cases {
        let mut scanner = Scanner::new(line.as_bytes());
        assert_eq!(
            (Options::read(&mut scanner), scanner.culprit()),
            (Err(fault), word.as_bytes()),
            "{line}"
        );
    }
}
