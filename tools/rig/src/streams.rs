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

/// What an xterm is sent, but for what docs/terminals.md lists as differing from libvterm. The
/// cursor is saved first, and each piece is whole.
pub fn xterm(seed: u64, pieces: usize) -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(seed);
    let mut piece = || {
        let number = |rng: &mut Rng| match rng.u8(..8) {
            0 => String::new(),
            1 => rng.u16(..400).to_string(),
            2..5 => rng.u8(..4).to_string(),
            _ => rng.u8(..84).to_string(),
        };
        let mut one_of = |choices: &str| {
            pick(&mut rng.fork(), &Vec::from_iter(choices.split('|'))).replace('^', "\x1b")
        };
        let fixed = [
            one_of("\r|\n|\r\n|\x08|\t|\0|\x7f|\x0e|\x0f|é|░─│|ñü|\x1bH|\x1b[g"),
            one_of("^7|^8^[3l|^D|^E|^M|^M|^(0|^(B|^(B|^)0|^)B|^=|^>|^%G|^]0;a title\x07|^P+q^\\"),
            one_of(
                "^[J|^[1J|^[H^[2J|^[K|^[1K|^[2K|^[r|^[?1049h|^[?1049l|^[?1047h|^[?1047l|^[?1048h|^[?1048l",
            ),
            one_of(
                "^[4h|^[4l|^[4l|^[20h|^[20l|^[20l|^[?6h|^[?6l|^[?6l|^[?7h|^[?7h|^[?7l|^[?25l|^[?1h|^[3l",
            ),
            one_of(
                "^[m|^[0;1m|^[22m|^[5m|^[25m|^[7m|^[27m|^[4m|^[24m|^[39;49m|^[31;42m|^[93m|^[104m",
            ),
        ];
        let rng = &mut rng;
        match rng.usize(..18) {
            index @ 0..5 => fixed[index].clone(),
            5 => fixed[0].clone(),
            6..10 => String::from_utf8_lossy(&letters(rng, 1..90)).into(),
            10..14 => {
                format!("\x1b[{}{}", number(rng), char::from(*pick(rng, b"ABCDEFGdIZ`aeST@PLMX")))
            }
            14 => format!("\x1b[{};{}H", number(rng), number(rng)),
            15 if rng.u8(..3) == 0 => format!("\x1b[{};{}r", rng.u8(..28), rng.u8(1..28)),
            15 => format!("\x1b[{}G{}\x1b[{}b", rng.u8(..40), rng.lowercase(), rng.u8(..30)),
            16 => format!("\x1b[{};5;{}m", pick(rng, &[38, 48]), rng.u8(..))
                .replace(';', pick(rng, &[";", ":"])),
            _ => format!(
                "\x1b[{};2;{};{};{}m",
                pick(rng, &[38, 48]),
                rng.u8(..),
                rng.u8(..),
                rng.u8(..)
            ),
        }
    };
    let (mut stream, mut is_on_alternate) = (vec![b"\x1b7".to_vec()], false);
    for piece in (0..pieces).map(|_| piece()) {
        // libvterm has one saved cursor for both screens.
        let saved = ["\x1b7", "\x1b8", "\x1b[?1048", "\x1b[?1049h"];
        if is_on_alternate && saved.iter().any(|start| piece.starts_with(start)) {
            continue;
        } else if piece.starts_with("\x1b[?1047") || piece.starts_with("\x1b[?1049") {
            is_on_alternate = piece.ends_with('h');
        }
        stream.push(piece.into());
    }
    stream
}

/// The same as [`mixed`], but with only the sequences that the tiny edition knows.
pub fn classic(seed: u64, length: usize) -> Vec<u8> {
    let (mut rng, mut stream) = (Rng::with_seed(seed), Vec::new());
    while stream.len() < length {
        let rng = &mut rng;
        stream.extend(match rng.u8(..12) {
            0..4 => letters(rng, 1..100),
            4 => b"\r\n".repeat(rng.usize(1..4)),
            5 => vec![*pick(rng, b"\x08\x08\n\r\x00\x7f\xdb")],
            6 => pick(rng, &["\x1b[2J", "\x1b[=7l", "\x1b[?7h", "\x1b[7h", "\x1b[2 q", "\x1bx"])
                .bytes()
                .collect(),
            7 | 8 => {
                let code = pick(rng, &[0, 0, 1, 4, 5, 7, 8, 3, 50]);
                format!("\x1b[{code};{}m", 30 + 10 * rng.u8(..2) + rng.u8(..8)).into()
            }
            _ => format!(
                "\x1b[{};{}{}",
                parameter(rng),
                parameter(rng),
                char::from(*pick(rng, b"HHfABCDsuKZ"))
            )
            .into(),
        });
    }
    stream
}
