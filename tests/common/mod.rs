//! The plain-text cases of tests/cases, whose README gives their format.

pub mod vterm;

use rig::screen::Snapshot;
use std::fs;

pub trait Subject {
    /// Starts again with a fresh driver and a clear screen.
    fn reset(&mut self);
    fn send(&mut self, bytes: &[u8]);
    fn look(&mut self) -> Snapshot;
    /// Whether `V+` is on.
    fn is_xterm(&self) -> bool;
}

/// Those in these folders of tests/cases.
pub fn run_cases(subject: &mut impl Subject, dialects: &[&str]) {
    let mut count = 0;
    let folder = |dialect| {
        fs::read_dir(format!("{}/tests/cases/{dialect}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    for entry in dialects.iter().flat_map(folder) {
        for case in fs::read_to_string(entry.unwrap().path()).unwrap().split("== ").skip(1) {
            run_case(subject, case);
            count += 1;
        }
    }
    assert!(count > 0, "no cases were found");
}

fn run_case(subject: &mut impl Subject, case: &str) {
    let (name, lines) = case.split_once('\n').unwrap();
    subject.reset();
    for line in lines.lines().filter(|line| !line.is_empty()) {
        if line == "not with V+" {
            if subject.is_xterm() {
                return;
            }
            continue;
        }
        let (command, rest) = line.split_once(' ').unwrap();
        let (first, text) = rest.split_once(' ').unwrap_or((rest, ""));
        match command {
            "send" => subject.send(&unescape(rest)),
            "repeat" => subject.send(&unescape(text).repeat(first.parse().unwrap())),
            _ => check(&subject.look(), command, first, text, &format!("{name}: {line}")),
        }
    }
}

fn check(screen: &Snapshot, command: &str, place: &str, text: &str, what: &str) {
    let (row, column) = place.split_once(',').unwrap_or((place, "1"));
    let (row, column): (usize, usize) = (row.parse().unwrap(), column.parse().unwrap());
    let cells = screen.row(row)[column - 1..].iter();
    let (characters, attributes): (Vec<u8>, Vec<u8>) =
        cells.map(|&cell| (cell as u8, (cell >> 8) as u8)).unzip();
    match command {
        "cursor" => assert_eq!(screen.cursor, (row, column), "{what}"),
        "row" => assert_eq!(screen.line(row).as_bytes(), unescape(text), "{what}"),
        "text" => assert!(characters.starts_with(&unescape(text)), "{what}\n{}", screen.text()),
        "attributes" => {
            let expected: Vec<u8> =
                text.split(' ').map(|hex| u8::from_str_radix(hex, 16).unwrap()).collect();
            assert_eq!(attributes[..expected.len()], expected, "{what}");
        }
        _ => panic!("unknown line in {what}"),
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let mut pieces = text.split('\\');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        let (byte, length) = match "ertnbas".find(&piece[..1]) {
            Some(index) => (b"\x1b\r\t\n\x08\x07 "[index], 1),
            None => (u8::from_str_radix(&piece[1..3], 16).unwrap(), 3),
        };
        bytes.push(byte);
        bytes.extend(piece[length..].bytes());
    }
    bytes
}
