use ansi::command::listing::Form;
use ansi::console::keys::keystack::{Keystack, Next};
use ansi::console::keys::{Access, Switches};
use rig::model::Model;

const A: u16 = 0x1E41;
const F1: u16 = 0x3B00;
const HOME: u16 = 0x4700;
const GREY_HOME: u16 = 0x47E0;

/// Each of the sequences lacks its `ESC[`.
fn after(buffer: u16, sequences: &[&str]) -> Model {
    let mut model = Model::new(80, 25, buffer);
    sequences.iter().for_each(|sequence| model.write(format!("\x1b[{sequence}").as_bytes()));
    model
}

#[test]
fn what_keys_type() {
    let cases: &[(&[&str], u16, &[u8])] = &[
        (&["65;66p"], A, b"B"),
        (&["0;68;\"dir\";13p"], 0x4400, b"dir\r"),
        (&["122;\"zebra\"p"], 0x2C7A, b"zebra"),
        (&["\"a\";\"b\"p"], 0x1E61, b"b"),
        (&["0;32;\"dir\"13p"], 0x2000, b"dir\r"),
        (&["0;\";dir a:\";13;p"], F1, b"dir a:\r"),
        (&["0;133;'x'p"], 0x8500, b"x"),
        (&["65;0;59;224;71;224;'a'p"], A, b"\0\x3b\0\x47\xe0a"),
        (&["65;0;0;'x';0p"], A, b"x"),
        (&["65;66p", "66;67p"], A, b"B"),
        (&["65;66p", "65;67p"], A, b"C"),
        (&["65;66p", "65;65p"], A, b"A"),
        (&["65;66p", "65p"], A, b"A"),
        (&["65;66p", "p"], A, b"A"),
        (&["0;59;'x'p", "0;59;0;59p"], F1, b"\0\x3b"),
        (&["0;71;'w'p"], GREY_HOME, b"w"),
        (&["0;71;'w'p", "224;71;'g'p"], GREY_HOME, b"g"),
        (&["224;71;'g'p"], HOME, b"\0\x47"),
        (&["0;71;'w'p", "224;71;'g'p", "=0q"], GREY_HOME, b"w"),
        (&["224;71;'g'p", "=0q", "=1q"], GREY_HOME, b"g"),
        (&["0;71;'w'p", "224;71;'g'p", "0q"], GREY_HOME, b"w"),
        (&["224;71;'g'p", "0q", "1q"], GREY_HOME, b"g"),
        (&["0;35;'x'p"], 0x23E0, b"\xe0"),
        (&["224;0;'r'p"], 0x23E0, b"r"),
        (&["65;66p", "=0P"], A, b"A"),
        (&["65;66p", "=2P", "=1P"], A, b"B"),
        (&["65;66p", "?0P", "65;67p", "p"], A, b"B"),
        (&["?P", "?1P", "65;66p"], A, b"B"),
        (&["0;0;'x'p"], 0, b""),
        (&["12;7H", "6n"], A, b"\x1b[12;07R\rA"),
        (&["255n"], A, b"\x1b[25;80R\rA"),
        (&["0n"], A, b"A"),
    ];
    for &(sequences, keystroke, typed) in cases {
        assert_eq!(after(200, sequences).read_keys(Some(keystroke)), typed, "{sequences:?}");
    }
}

#[test]
fn a_report_has_three_digits_where_it_needs_them() {
    let mut model = Model::new(132, 100, 0);
    model.write(b"\x1b[255n");
    assert_eq!(model.read_keys(None), b"\x1b[100;132R\r");
}

#[test]
fn no_sequence_lifts_a_lock() {
    let mut model = after(200, &["65;66p"]);
    model.console().terminal().keys.switches.set(Switches::REFUSING.lock(), true);
    model.write(b"\x1b[?1P\x1b[65;67p\x1b[66;67p\x1b[p");
    assert_eq!(model.list(Form::Readable), b"$e[65;\"B\"p\r\n");
    model.console().terminal().keys.switches.set(Switches::SUSPENDED.lock(), true);
    model.write(b"\x1b[=1P");
    assert_eq!(model.read_keys(Some(A)), b"A");
}

#[test]
fn a_definition_goes_on_when_a_prompt_repeats_it() {
    let mut model = after(200, &["65;'one'p", "66;'other'p"]);
    let terminal = &mut model.console().terminal();
    assert_eq!(terminal.keys.translate(&terminal.buffer, Access::Read, A), b'o'.into());
    model.write(b"\x1b[65;'one'p");
    assert_eq!(model.read_keys(None), b"ne");
}

#[test]
fn bad_input_loses_nothing() {
    let long = |length: usize| format!("65;'{}'p", "x".repeat(length));
    for (buffer, bad) in [
        (20, long(18)),
        (20, long(255)),
        (2000, long(256)),
        (200, long(65536)),
        (200, "1;".repeat(32768)),
    ] {
        let mut model = after(buffer, &["65;66p", &bad]);
        model.write(b"\r\n\x1b[2Jok");
        assert_eq!(model.screen().line(1), "ok");
        assert_eq!(model.read_keys(Some(A)), b"B");
    }
    assert_eq!(after(258, &[&long(255)]).read_keys(Some(A)).len(), 255);
    let mut refused = after(0, &["65;66p"]);
    assert_eq!(
        (refused.grid().beeps, refused.console().terminal().keys.switches),
        (1, Switches::OVERFLOWED)
    );
}

#[test]
fn the_table_matches_a_simple_model() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let capacity = rng.usize(1..600);
        let (mut model, mut expected) = (after(capacity as u16, &[]), Vec::<(u8, Vec<u8>)>::new());
        for _ in 0..100 {
            let key = rng.u8(b'a'..=b'j');
            let text: Vec<u8> = (0..rng.usize(..120)).map(|_| rng.u8(1..=96)).collect();
            let numbers: String = text.iter().map(|byte| format!(";{byte}")).collect();
            let beeps = model.grid().beeps;
            model.write(format!("\x1b[{key}{numbers}p").as_bytes());

            let mut changed = expected.clone();
            changed.retain(|old| old.0 != key);
            changed.extend((!text.is_empty()).then_some((key, text)));
            let fits = changed.iter().map(|(_, text)| 3 + text.len()).sum::<usize>() <= capacity;
            expected = if fits { changed } else { expected };
            assert_eq!(model.grid().beeps - beeps, usize::from(!fits), "seed {seed}");
            for key in b'a'..=b'j' {
                let text =
                    expected.iter().find(|old| old.0 == key).map_or(vec![key], |old| old.1.clone());
                assert_eq!(model.read_keys(Some(key.into())), text, "seed {seed}");
            }
        }
    }
}

/// Users keep such files: this one must load, and list as itself, in every release.
#[test]
fn the_stored_format() {
    let stored = include_bytes!("../stored/keys-1.ans");
    let mut model = after(200, &[]);
    model.write(stored);
    assert_eq!(model.list(Form::Stored), stored);
    assert_eq!(model.screen().cursor, (1, 1));
    assert_eq!(model.read_keys(Some(A)), b"\"it's\"\r\n\x1b\x1a\0\x3b\x7f\xff\x82");
}

#[test]
fn the_keystack_has_gaps_and_pauses() {
    let (words, mut stack) = ([0, A, 0xFFFF, 5, F1], Keystack::holding(5));
    let steps = [
        (Access::Peek, 0, Next::Wait),
        (Access::Peek, 0, Next::Keystroke(A)),
        (Access::Read, 0, Next::Keystroke(A)),
        (Access::Peek, 0xFFFE, Next::Wait),
        (Access::Read, 2, Next::Wait),
        (Access::Read, 3, Next::Keystroke(F1)),
        (Access::Peek, 3, Next::Empty),
    ];
    for (access, ticks, expected) in steps {
        assert_eq!(stack.next(|index| words[usize::from(index)], access, ticks), expected);
    }
}
