//! What a program reads under `V+` and `X+`: answers, and keys.

use crate::terminfo::expand;
use rig::model::Model;

#[test]
fn answers_come_in_order_and_without_a_cr() {
    let mut model = Model::xterm(132, 60);
    model.write(b"\x1b[3;4H\x1b[6n\x1b[c\x1b[5n\x1b[10;120H\x1b[6n\x1b[>c\x1b[18t\x1b[255n\x1bZ");
    let answers = "^03;04R^?1;2c^0n^10;120R^>0;95;0c^8;60;132t^60;132R^?1;2c".replace('^', "\x1b[");
    assert_eq!(model.read_keys(Some(0x1E61)), [answers.as_bytes(), b"a"].concat());
    model.write(b"\x1b[?1c\x1b[1c\x1b[>1c\x1b[21t\x1b[0n\x1b[?6n");
    assert_eq!(model.read_keys(None), b"");
    model.selection.turned_on = 0;
    model.write(b"\x1b[3;4H\x1b[6n");
    assert_eq!(model.read_keys(None), b"\x1b[03;04R\r");
}

#[test]
fn answers_that_nobody_reads_are_dropped_whole() {
    let mut model = Model::xterm(80, 25);
    model.write(&b"\x1b[6n".repeat(100));
    assert_eq!(model.read_keys(None), b"\x1b[01;01R".repeat(11));
    model.write(b"\x1b[5n");
    assert_eq!(model.read_keys(None), b"\x1b[0n");
}

#[test]
fn the_keys_are_those_of_an_xterms_description() {
    let named = "kcuu1 48 kcud1 50 kcub1 4B kcuf1 4D khome 47 kend 4F kpp 49 knp 51 kich1 52 kdch1 53 \
        kcbt 0F kUP5 8D kDN5 91 kLFT5 73 kRIT5 74 kHOM5 77 kEND5 75 kPRV5 84 kNXT5 76 kIC5 92 kDC5 93";
    let words = Vec::from_iter(named.split(' '));
    let mut keys = Vec::from_iter(
        words.chunks(2).map(|pair| (pair[0].to_owned(), u8::from_str_radix(pair[1], 16).unwrap())),
    );
    // Plain, and with Shift, Ctrl and Alt.
    for (first, f1, f11) in [(1, 0x3B, 0x85), (13, 0x54, 0x87), (25, 0x5E, 0x89), (49, 0x68, 0x8B)]
    {
        let scans = (f1..f1 + 10).chain([f11, f11 + 1]);
        keys.extend((first..).zip(scans).map(|(number, scan)| (format!("kf{number}"), scan)));
    }
    let mut model = Model::full();
    model.write(b"\x1b[?1h");
    for (name, scan) in keys {
        let expected = expand("xterm", &name, &[]);
        for prefix in [0, 0xE0] {
            assert_eq!(
                model.read_keys(Some(u16::from_le_bytes([prefix, scan]))),
                expected,
                "{name}"
            );
        }
    }
}

#[test]
fn only_a_program_that_has_asked_gets_them() {
    const UP: Option<u16> = Some(0x4800);
    for (asking, expected) in [
        ("", "\0H"),
        ("\x1b[?1h", "\x1bOA"),
        ("\x1b[?2004h", "\x1b[A"),
        ("\x1b[?1049h", "\x1b[A"),
        ("\x1b[?1;2004;1049h\x1b[?1;2004;1049l", "\0H"),
        ("\x1b[?1h\x1b[!p", "\0H"),
        ("\x1b[?1h\x1b[0;72;\"own\"p", "own"),
    ] {
        let mut model = Model::full();
        model.write(asking.as_bytes());
        assert_eq!(model.read_keys(UP), expected.as_bytes(), "{asking:?}");
    }
    let mut without = Model::xterm(80, 25);
    without.write(b"\x1b[?1h");
    assert_eq!(without.read_keys(UP), b"\0H");
}

#[test]
fn other_keys_stay_as_they_are() {
    let mut model = Model::full();
    model.write(b"\x1b[?1h");
    for (keystroke, expected) in
        [(0x1E61, &b"a"[..]), (0x00E0, b"\xE0"), (0x1E00, b"\0\x1E"), (0x4838, b"8")]
    {
        assert_eq!(model.read_keys(Some(keystroke)), expected);
    }
}
