//! Seeded input.

use fastrand::Rng;

/// Text, control characters, and good and broken sequences. None sets a video mode.
pub fn mixed(seed: u64, length: usize) -> Vec<u8> {
    let (mut rng, mut stream) = (Rng::with_seed(seed), Vec::new());
    while stream.len() < length {
        let start = stream.len();
        match rng.u8(..20) {
            0..6 => stream.extend(letters(&mut rng, 1..100)),
            6..9 => stream.extend(b"\r\n".repeat(rng.usize(1..4))),
            9 => stream.push(*pick(&mut rng, b"\x08\x08\t\t\n\r\x1b\x00\x7f\x07")),
            10 => stream.extend((0..rng.usize(..6)).map(|_| rng.u8(..))),
            11 => stream
                .extend(pick(&mut rng, &["\x1b[?7H", "\x1b[y", "\x1b[1;'a", "\x1b[2 q"]).bytes()),
            _ => stream.extend(sequence(&mut rng)),
        }
        stream[start..]
            .iter_mut()
            .filter(|byte| b"hl".contains(byte))
            .for_each(|byte| *byte = b'x');
        if rng.u8(..40) == 0 {
            stream.extend(pick(&mut rng, &["\x1b[=7l", "\x1b[?7h", "\x1b[7h"]).bytes());
        }
    }
    stream
}

fn pick<'a, T>(rng: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[rng.usize(..choices.len())]
}

fn letters(rng: &mut Rng, lengths: std::ops::Range<usize>) -> Vec<u8> {
    (0..rng.usize(lengths)).map(|_| rng.u8(b'a'..=b'z')).collect()
}

fn sequence(rng: &mut Rng) -> Vec<u8> {
    let command = char::from(*pick(rng, b"mmmmmmHHfABCDGdsuJKKLM@PX]ynpZ"));
    let parameters: Vec<String> = (0..rng.u8(..4)).map(|_| parameter(rng)).collect();
    format!("\x1b[{}{command}", parameters.join(";")).into()
}

fn parameter(rng: &mut Rng) -> String {
    let range = pick(rng, &[0..3, 0..9, 20..50, 30..48, 0..110, 250..1000]).clone();
    if rng.u8(..10) == 0 { String::new() } else { rng.u16(range).to_string() }
}

/// Lines of 20 to 78 letters.
pub fn text(seed: u64, lines: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    (0..lines).flat_map(|_| [letters(&mut rng, 20..79), b"\r\n".to_vec()].concat()).collect()
}

/// Cuts a stream at random, into pieces both tiny and long.
pub fn pieces(seed: u64, mut stream: &[u8]) -> Vec<&[u8]> {
    let (mut rng, mut pieces) = (Rng::with_seed(seed), Vec::new());
    while !stream.is_empty() {
        let longest = *pick(&mut rng, &[3, 40, 300, 3000]);
        pieces.extend(stream.split_off(..rng.usize(1..=longest).min(stream.len())));
    }
    pieces
}

/// The same lines laid out as assembly source is, in three fields that each start at a TAB stop.
pub fn with_tabs(text: &[u8]) -> Vec<u8> {
    let line = |line: &[u8]| {
        [
            b"\t",
            &line[8..12],
            b"\t",
            &line[16..line.len().min(30) - 2],
            b"\t",
            &line[line.len().min(34) - 2..],
        ]
        .concat()
    };
    text.split_inclusive(|&byte| byte == b'\n').flat_map(line).collect()
}
