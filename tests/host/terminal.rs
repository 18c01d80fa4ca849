use crate::common::{Subject, run_cases};
use ansi::console::buffer::RESERVED_TRANSLATIONS;
use ansi::parts::{Part, Selection};
use rig::model::{Model, any_selection, selection_with};
use rig::screen::Snapshot;
use rig::streams;

impl Subject for Model {
    fn reset(&mut self) {
        *self = Model::of(self.selection, 80, 25, 200);
    }

    fn send(&mut self, bytes: &[u8]) {
        self.write(bytes);
    }

    fn look(&mut self) -> Snapshot {
        self.screen()
    }

    fn is_xterm(&self) -> bool {
        self.selection.apply();
        Part::Xterm.is_on()
    }
}

#[test]
fn cases() {
    run_cases(&mut Model::new(80, 25, 200), &["classic", "additions"]);
    run_cases(&mut Model::xterm(80, 25), &["xterm"]);
    run_cases(&mut Model::full(), &["classic", "additions", "xterm"]);
    run_cases(&mut Model::of(Selection::TINY, 80, 25, 200), &["classic"]);
}

#[test]
fn a_part_that_is_turned_off_changes_nothing() {
    let parts = selection_with(&[Part::Music, Part::NewLine, Part::Xterm, Part::Utf8, Part::Look]);
    let mut model = Model::of(Selection { turned_on: 0, ..parts }, 80, 25, 200);
    run_cases(&mut model, &["classic", "additions"]);
}

#[test]
fn the_tiny_edition_agrees_on_what_it_knows() {
    for seed in 0..100 {
        let [tiny, full] = [Selection::TINY, Selection::PLAIN].map(|selection| {
            let mut model = Model::of(selection, 80, 25, 200);
            model.write(&streams::classic(seed, 4000));
            model.screen()
        });
        tiny.assert_is(&full, &format!("seed {seed}"));
    }
    let mut tiny = Model::of(Selection::TINY, 80, 25, 200);
    tiny.write(b"\x1b[5G\x1b[91mx");
    assert_eq!(tiny.screen().cells[0], 0x0778);
}

#[test]
fn the_fast_path_gives_what_the_plain_path_does_with_any_parts() {
    for seed in 0..600 {
        let (stream, selection) = match seed {
            ..300 => (streams::mixed(seed, 4000), Selection::PLAIN),
            _ => (
                [streams::xterm(seed, 200).concat(), streams::mixed(seed, 3000)].concat(),
                any_selection(fastrand::Rng::with_seed(seed).u64(..)),
            ),
        };
        let [mut whole, mut split, mut single] =
            [(); 3].map(|()| Model::of(selection, 80, 25, 200));
        whole.write_whole(&stream);
        streams::pieces(seed, &stream).iter().for_each(|piece| split.write_whole(piece));
        single.write(&stream);
        whole.screen().assert_is(&single.screen(), &format!("seed {seed}, whole"));
        split.screen().assert_is(&single.screen(), &format!("seed {seed}, split"));
        assert!(whole.grid().kept == single.grid().kept, "seed {seed}");
    }
}

/// The model panics on a write off the screen or outside the buffer.
#[test]
fn nothing_leaves_the_screen() {
    for (seed, (columns, rows)) in
        (0..300).zip([(1, 1), (2, 2), (40, 25), (132, 60), (255, 255)].into_iter().cycle())
    {
        let mut model = Model::new(columns, rows, [0, 7, 200][seed as usize % 3]);
        for piece in streams::pieces(seed, &streams::mixed(seed, 4000)) {
            model.write_whole(piece);
            let (row, column) = model.screen().cursor;
            assert!(row <= rows && column <= columns, "seed {seed}");
        }
    }
}

#[test]
fn modes() {
    let mut model = Model::new(80, 25, 200);
    model.write(b"\x1b[=h\x1b[=3h\x1b[18l\x1b[=43h\x1b[=255h\x1b[=7h\x1b[?3h\x1b[?7;25l");
    assert_eq!(model.grid().modes_set, [0, 3, 18, 43]);
    assert!(!model.grid().is_cursor_visible);
}

#[test]
fn translations_take_their_reserve_and_then_free_key_buffer() {
    for (buffer, room) in [(0, RESERVED_TRANSLATIONS), (200, 116), (480, 256)] {
        let mut model = Model::new(80, 25, buffer);
        (0..256).for_each(|character| model.write(format!("\x1b[{character};33y").as_bytes()));
        assert_eq!(model.grid().beeps, 256 - usize::from(room));
        model.write(format!("\x1b[{}31m\x01", "0;".repeat(125)).as_bytes());
        assert_eq!(model.screen().cells[0], 0x0421);
    }
}

#[test]
fn while_off_only_the_clear_sequence_acts() {
    let mut model = Model::new(80, 25, 200);
    model.write(b"\x1b[44mtext");
    let seen: Vec<bool> = b"\x1b[1J\x1b\x1b[2J"
        .iter()
        .map(|&byte| model.console().terminal().watch_for_clear(byte))
        .collect();
    assert_eq!(seen.iter().position(|&cleared| cleared), Some(8));
    model.write(b"x");
    assert_eq!(model.screen().cells[..2], [0x1778, 0x0720]);
}
