//! `V+` and `U+`.

use crate::common::vterm::{PROGRAMS, TERMINALS, Vterm, frames, session};
use ansi::command::listing::Form;
use ansi::console::keys::Switches;
use ansi::parts::Part;
use rig::model::{Model, selection_with};
use rig::streams;

#[test]
fn sessions_give_libvterms_screens() {
    for (program, terminal) in
        PROGRAMS.iter().flat_map(|program| TERMINALS.map(|terminal| (program, terminal)))
    {
        let (mut reference, mut single, mut whole) =
            (Vterm::new(), Model::xterm(80, 25), Model::xterm(80, 25));
        let session = session(program, terminal);
        assert!(session.len() > 500, "{program}.{terminal}");
        for (index, frame) in frames(&session, 60).into_iter().enumerate() {
            reference.write(frame);
            single.write(frame);
            whole.write_whole(frame);
            let what = format!("{program}.{terminal}, frame {index}: {}", frame.escape_ascii());
            reference.assert_shows(&single.screen(), &what);
            whole.screen().assert_is(&single.screen(), &what);
        }
    }
}

#[test]
fn vttests_screens_are_libvterms() {
    for (name, screens) in [("cursor", 6), ("inserting", 7), ("colour", 1)] {
        let (mut reference, mut model) = (Vterm::new(), Model::full());
        let session = String::from_utf8(session("vttest", name)).unwrap();
        assert_eq!(session.matches("<RETURN>").count(), screens);
        for (index, screen) in session.split_inclusive("<RETURN>").enumerate() {
            // Here `2J` goes home, and no row has double width.
            let for_reference = screen.replace("\x1b[2J", "\x1b[2J\x1b[H").replace("\x1b#6", "");
            reference.write(for_reference.as_bytes());
            model.write_whole(screen.as_bytes());
            reference.assert_shows(&model.screen(), &format!("{name}, screen {index}"));
        }
    }
}

#[test]
fn only_cls_undoes_what_a_program_has_left() {
    let mess =
        b"main\x1b[44m\x1b[?1049h\x1b[2;5r\x1b[?6;1h\x1b[?7;25l\x1b[4h\x1b[3g\x1b(0\x1b[7;31m";
    let [mut typed, mut cleared, mut fresh] = [(); 3].map(|()| Model::full());
    typed.write(&[&mess[..], b"\x1b[2Jq"].concat());
    assert_eq!((typed.screen().line(2), typed.grid().is_cursor_visible), ("─".into(), false));
    cleared.write(mess);
    cleared.grid().is_cls_running = true;
    fresh.write(b"main\x1b[44m");
    for model in [&mut cleared, &mut fresh] {
        model.write(&[b"\x1b[2Jq\t.\r".to_vec(), streams::text(1, 30), vec![b'x'; 90]].concat());
    }
    cleared.screen().assert_is(&fresh.screen(), "after CLS");
    assert!(cleared.grid().kept == fresh.grid().kept && cleared.grid().is_cursor_visible);
    assert_eq!(cleared.read_keys(Some(0x4800)), [0, 0x48]);
}

#[test]
fn a_bare_line_feed_returns_but_for_on_the_alternate_screen() {
    for parts in [&[Part::NewLine][..], &[Part::NewLine, Part::Xterm]] {
        for write in [Model::write, Model::write_whole] {
            let mut model = Model::of(selection_with(parts), 80, 25, 0);
            write(&mut model, b"\x1b[20l\x1b[2Jone\ntwo\x1b[]\r\n!\n\tthree");
            assert_eq!(model.screen().text().trim_end(), "one\ntwo!\n        three");
            if parts.contains(&Part::Xterm) {
                write(&mut model, b"\x1bc\x1b[?1049ha\nb");
                assert_eq!(model.screen().line(2), " b");
                write(&mut model, b"\x1bca\nb");
                assert_eq!(model.screen().line(2), "b");
            }
        }
    }
}

/// libvterm is no such terminal, so the reference is the same session on another.
#[test]
fn sessions_for_ansi_give_the_text_that_they_mean() {
    for program in ["nano", "dialog", "vim"] {
        let [ansi, vt100] = ["ansi", "vt100"].map(|terminal| {
            let mut model = Model::xterm(80, 25);
            model.write(&session(program, terminal));
            // With colours, a dialog has a shadow, and stands a column further left.
            Vec::from_iter(model.screen().text().lines().map(str::trim)).join("\n")
        });
        assert!(ansi == vt100 && ansi.trim().len() > 200, "{program}\n{ansi}\n{vt100}");
    }
}

#[test]
fn random_streams_give_libvterms_screens() {
    for seed in 0..150 {
        let (mut reference, mut model) = (Vterm::new(), Model::xterm(80, 25));
        for pieces in streams::xterm(seed, 600).chunks(10) {
            let stream = pieces.concat();
            pieces.iter().for_each(|piece| reference.write(piece));
            streams::pieces(seed, &stream).iter().for_each(|cut| model.write_whole(cut));
            reference
                .assert_shows(&model.screen(), &format!("seed {seed}: {}", stream.escape_ascii()));
        }
    }
}

/// The model panics on a write off the screen or outside the buffer.
#[test]
fn bad_input_stays_on_the_screen_and_under_the_lock() {
    for (seed, (columns, rows)) in
        (0..200).zip([(1, 1), (2, 2), (40, 25), (132, 60), (255, 255)].into_iter().cycle())
    {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut stream = [streams::xterm(seed, 300).concat(), streams::mixed(seed, 1000)].concat();
        for _ in 0..300 {
            let at = rng.usize(..stream.len());
            stream[at] = rng.u8(..);
        }
        let [mut whole, mut single] = [(); 2].map(|()| Model::xterm(columns, rows));
        single.console().terminal().keys.switches.set(Switches::REFUSING.lock(), true);
        whole.write_whole(&stream);
        single.write(&stream);
        whole.screen().assert_is(&single.screen(), &format!("seed {seed}"));
        single.write(&[&[b' '; 2050][..], b"\x1bc\x1b[?1P\x1b[65;66p\x1b[Hx"].concat());
        assert_eq!(
            (single.screen().cells[0] as u8, single.list(Form::Stored)),
            (b'x', vec![]),
            "seed {seed}"
        );
    }
}

#[test]
fn only_the_top_of_the_main_screen_goes_into_the_history() {
    let mut model = Model::xterm(80, 25);
    model.write(b"a\r\nb\r\nc\x1b[2;5r\x1b[S\x1b[1;5r\x1b[2S\x1b[r\x1b[?1049hother\x1b[9S\x1b[2J\x1b[?1049l");
    assert_eq!(Vec::from_iter(model.grid().kept.iter().map(|row| row[0] as u8)), b"ac");
}

#[test]
fn only_a_number_after_an_equals_sign_is_a_video_mode() {
    let mut model = Model::xterm(80, 25);
    model.write(b"\x1b[4l\x1b[3h\x1b[2;3r\x1b(0\x1b[=18h\x1b[25Hq\nq");
    assert_eq!((model.grid().modes_set.clone(), model.screen().line(24)), (vec![18], "q".into()));
}

#[test]
fn a_wrap_that_waits_over_a_line_feed_is_the_same_by_the_fast_path() {
    for (columns, line_end) in [(80, "\n"), (80, "\r\n"), (1, "\r\n")] {
        let text = ["\x1b[25;1H", &"a".repeat(columns), "bc", "|", "["].join(line_end);
        let [mut whole, mut single] = [(); 2].map(|()| Model::xterm(columns, 25));
        whole.write_whole(text.as_bytes());
        single.write(text.as_bytes());
        whole.screen().assert_is(&single.screen(), &format!("{columns} columns, {line_end:?}"));
    }
}
