use ansi::console::screen::CLOCKS_PER_UNIT;
use ansi::parts::Part;
use rig::model::{Model, selection_with};

const TIMER_HERTZ: f64 = 1_193_182.0;

/// Gives the sounds in hertz and milliseconds, with 0 Hz for silence, and the screen.
fn play(text: &[u8], sounds_before_key: usize) -> (Vec<(f64, f64)>, String) {
    let mut model = Model::of(selection_with(&[Part::Music]), 80, 25, 0);
    model.grid().sounds_before_key = sounds_before_key;
    model.write_whole(text);
    let heard = model.grid().sounds.iter().map(|&(divisor, units)| {
        let hertz = if divisor == 0 { 0.0 } else { TIMER_HERTZ / f64::from(divisor) };
        (hertz, f64::from(units) * f64::from(CLOCKS_PER_UNIT) * 1000.0 / TIMER_HERTZ)
    });
    (heard.collect(), model.screen().text().trim_end().into())
}

#[test]
fn pitches_and_lengths() {
    let cases: [(&str, &[(f64, f64)]); 7] = [
        ("MF T120 O2 A", &[(440.0, 437.5), (0.0, 62.5)]),
        ("ML C", &[(1046.5, 500.0)]),
        ("Nml o0 c<c+ o6>b-", &[(65.4, 500.0), (69.3, 500.0), (7458.6, 500.0)]),
        (
            "ML T60 L8 O2 E E16 E2. E..",
            &[(329.6, 500.0), (329.6, 250.0), (329.6, 3000.0), (329.6, 1125.0)],
        ),
        ("MB MS N34 ML N0 P8", &[(440.0, 375.0), (0.0, 125.0), (0.0, 500.0), (0.0, 250.0)]),
        ("MLT0 L99 O7 N85 C65 O2 A", &[(440.0, 500.0)]),
        ("M ML O2 B# C-", &[(523.3, 500.0), (246.9, 500.0)]),
    ];
    for (tune, expected) in cases {
        let (heard, _) = play(format!("\x1b[{tune}\x0e").as_bytes(), usize::MAX);
        let is_near = |heard: f64, right: f64| (heard - right).abs() <= right / 50.0;
        let are_right = heard
            .iter()
            .zip(expected)
            .all(|(heard, right)| is_near(heard.0, right.0) && is_near(heard.1, right.1));
        assert!(are_right && heard.len() == expected.len(), "{tune}: {heard:?}");
    }
}

#[test]
fn a_key_silences_only_the_rest_of_that_tune() {
    let (heard, screen) = play(b"\x1b[MLCDEFG\x0ea\x1b[MLC\x0e", 2);
    assert_eq!((heard.len(), screen.as_str()), (3, "a"));
}

#[test]
fn any_music_ends_with_its_line() {
    for seed in 0..500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let alphabet = b"ABCDEFGLMNOPST<>#+-.0123456789 ;\"\x00\xff";
        let tune = Vec::from_iter((0..200).map(|_| alphabet[rng.usize(..alphabet.len())]));
        assert_eq!(play(&[b"\x1b[M", &tune[..], b"\rok"].concat(), usize::MAX).1, "ok");
    }
}
