use ansi::command::code_page::Page;
use ansi::command::script::{Destination, Encoding, Problem, Script, Sequence, Survey};

#[derive(Default)]
struct Recorder {
    sent: Vec<u8>,
    warnings: Vec<(u16, Problem)>,
}

impl Destination for Recorder {
    fn character(&mut self, byte: u8) {
        self.sent.push(byte);
    }

    fn sequence(&mut self, sequence: &Sequence) {
        self.sent.extend(sequence.bytes);
    }

    fn warn(&mut self, line: u16, problem: Problem) {
        self.warnings.push((line, problem));
    }
}

pub fn page(number: u16) -> Page {
    let mut page = Page::NONE;
    page.load(number);
    page
}

fn run(text: &str, code_page: Option<u16>) -> Recorder {
    let code_page = code_page.map(page);
    let (mut script, mut recorder) =
        (Script::new(Box::leak(Box::new([0; _]))), Recorder::default());
    script.begin(code_page.as_ref());
    text.replace('^', "\x1b[").bytes().for_each(|byte| script.put(byte, &mut recorder));
    script.finish(&mut recorder);
    recorder
}

#[test]
fn what_is_well_formed_goes_through_unchanged() {
    let text = "a\x1bb^1;33m^?7h^=1P^>0c^2 q\r\n^65;'\n'p^'a';'b'y^MF CDE\x0e^]\r\n";
    let result = run(text, None);
    assert_eq!((result.sent, result.warnings), (text.replace('^', "\x1b[").into_bytes(), vec![]));
}

#[test]
fn troubles_name_their_line_and_spoil_no_other() {
    let long = format!("^65;'{}", "x".repeat(300));
    let cases = [
        ("^0;68;\"dir;13p", Problem::OpenQuote),
        ("^0;68;13", Problem::Unfinished),
        ("^0;68; \"dir\"; 13p", Problem::Stray(b' ')),
        ("^0,68,13p", Problem::Stray(b',')),
        ("^0;68;“dir”p", Problem::Stray(0xE2)),
        ("^0;68;\"dir\"P", Problem::NotADefinition),
        ("^0;68;\"€\"p", Problem::NotInCodePage(0x20AC)),
        ("^0;68;\"e\u{301}\"p", Problem::NotInCodePage(0x301)),
        (&long, Problem::TooLong),
    ];
    for (line, problem) in cases {
        for end in ["\r\n", "\n", "\r"] {
            let result = run(&["^65;66p", line, "^66;\"x\"p"].join(end), Some(437));
            assert_eq!(result.warnings, [(2, problem)], "{line}");
            assert!(
                result.sent.starts_with(b"\x1b[65;66p") && result.sent.ends_with(b"\x1b[66;\"x\"p"),
                "{line}"
            );
        }
    }
}

#[test]
fn letters_take_the_code_pages_numbers() {
    for (page, letter, byte) in
        [(437, 'é', 0x82), (850, 'ø', 0x9B), (858, '€', 0xD5), (866, 'р', 0xE0)]
    {
        assert_eq!(run(&format!("^65;'{letter}'p"), Some(page)).sent[6..], [byte, b'\'', b'p']);
    }
}

#[test]
fn how_a_file_was_saved() {
    let cases: [(&[u8], Encoding); 5] = [
        (b"\x1b[65;'e'p", Encoding::CodePage),
        (b"\x1b[65;'\x82'p", Encoding::CodePage),
        (b"\x1b[65;'\xc3\xa9'p\r\n", Encoding::Utf8),
        (b"\x1b[65;\"\xc3\xa9\"p\x1b[]\r\n", Encoding::Doubtful),
        (b"\x1b[65;\"\xe0\xa0\xa0\"p\x1b[]\r\n", Encoding::CodePage),
    ];
    for (file, encoding) in cases {
        let mut survey = Survey::default();
        file.iter().for_each(|&byte| survey.put(byte, &page(437)));
        assert_eq!(survey.encoding(), encoding, "{}", file.escape_ascii());
    }
}

#[test]
fn an_escape_that_is_spelled_out_is_named_once() {
    for name in
        ["$e", "$E", "ESC", "Esc", "<ESC>", "\\e", "\\033", "\\x1b", "\\u001B", "←", "␛", "#27", ""]
    {
        let result = run(&format!("[keys]\r\n{name}[65;66p\r\n{name}[66;67p"), None);
        assert_eq!(result.warnings, [(2, Problem::SpelledOut)], "{name}");
    }
    for name in ["\\033", "\\x1B", "←", "%ESC%"] {
        assert_eq!(run(&format!("{name}[1;33m"), None).warnings, [(1, Problem::SpelledOut)]);
    }
    assert_eq!(run("[1080p] [press a key] a[33[", None).warnings, []);
    assert_eq!(run("^65;'PROMPT $e[1m'p", None).warnings, []);
}

#[test]
fn every_code_page_has_128_characters_of_its_own() {
    for number in [437, 850, 852, 858, 860, 863, 865, 866] {
        let page = page(number);
        let bytes = page.0.map(|character| page.encode(character).unwrap());
        assert!(bytes.into_iter().eq(128..=255), "{number}");
    }
    assert_eq!(page(1252).encode(0xE9), None);
}

#[test]
fn every_page_has_its_boxes_together() {
    use ansi::command::code_page::{BOX_BYTES, BOX_CHARACTERS, Page};
    let (mut page, mut known) = (Page::NONE, 0);
    for number in 0..2000 {
        page.load(number);
        known += usize::from(page.0 != Page::NONE.0);
        let mut boxes = (128..).zip(page.0).filter(|it| BOX_CHARACTERS.contains(&it.1));
        assert!(boxes.all(|(byte, _)| BOX_BYTES.contains(&byte)), "page {number}");
    }
    assert!(known >= 8);
}
