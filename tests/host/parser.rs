use ansi::console::parser::{Parser, Prefix, Sink};

#[derive(Debug, PartialEq)]
enum Event {
    Character(u8),
    Sequence(Vec<u8>, Prefix, u8),
}
use Event::*;

#[derive(Default)]
struct Recorder {
    parameters: Vec<u8>,
    events: Vec<Event>,
}

impl Sink for Recorder {
    fn character(&mut self, byte: u8) {
        self.events.push(Character(byte));
    }

    fn begin_sequence(&mut self) {
        self.parameters.clear();
    }

    fn parameter(&mut self, value: u8) -> bool {
        self.parameters.push(value);
        self.parameters.len() <= 12
    }

    fn end_sequence(&mut self, prefix: Prefix, command: u8) {
        self.events.push(Sequence(self.parameters.clone(), prefix, command));
    }
}

fn events(text: &str) -> Vec<Event> {
    let (mut parser, mut recorder) = (Parser::NEW, Recorder::default());
    text.bytes().for_each(|byte| parser.advance(byte, &mut recorder));
    recorder.events
}

#[test]
fn parameters() {
    let cases: [(&str, &[u8]); 9] = [
        ("m", &[0]),
        ("p", &[]),
        ("1;;3;m", &[1, 0, 3, 0]),
        ("255;256;99999999m", &[255; 3]),
        ("0;32;\"dir\"13p", b"\0 dir\r"),
        ("0;\";dir a:\";13;p", b"\0;dir a:\r"),
        ("65'\"'\"'\"p", b"A\"'"),
        ("\"a\";;\"\";1p", b"a\0\x01"),
        ("'\r\x1b'p", b"\r\x1b"),
    ];
    for (body, parameters) in cases {
        let command = *body.as_bytes().last().unwrap();
        assert_eq!(
            events(&format!("\x1b[{body}")),
            [Sequence(parameters.into(), Prefix::Plain, command)],
            "{body}"
        );
    }
}

#[test]
fn a_prefix_counts_only_at_the_start() {
    assert_eq!(events("\x1b[?7h"), [Sequence(vec![7], Prefix::Question, b'h')]);
    for text in ["\x1b[7?h", "\x1b[>7h", "\x1b[?7 h"] {
        assert!(matches!(events(text)[..], [Sequence(_, Prefix::Unknown, b'h')]), "{text}");
    }
}

#[test]
fn a_refused_parameter_abandons_the_sequence() {
    assert_eq!(events("\x1b['123456789012xy"), [Character(b'x'), Character(b'y')]);
}
