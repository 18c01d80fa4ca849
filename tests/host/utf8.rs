//! `U+`: widths, and telling UTF-8 from the code page.

use rig::model::Model;
use rig::streams;
use std::fs;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

#[test]
fn every_character_takes_the_cells_that_unicode_gives_it() {
    let mut model = Model::xterm(4, 1);
    for character in '\u{A0}'..=char::MAX {
        let expected = match (character, character.width().unwrap().min(2)) {
            _ if character.general_category() == GeneralCategory::Unassigned => continue,
            ('\u{AD}', _) | ('\u{10000}'..='\u{1FFFF}', 0) => 1,
            (_, width) => width,
        };
        model.write(format!("\ré\r{character}").as_bytes());
        assert_eq!(model.screen().cursor.1 - 1, expected, "U+{:X}", u32::from(character));
    }
}

#[test]
fn art_is_drawn_as_without_it() {
    let menu = b"\xC9\xCD\xBB\r\n\xBA\x00\xBA\r\n\xC0\xC4\xBF\x1b[80G\xDB\r\n\xDB\xB2".to_vec();
    // The DOS tests report it if there is no real art.
    let art = xtask::art().into_iter().map(|path| (fs::read(&path).unwrap(), path));
    for (file, path) in art.chain([(menu, "a menu".into())]) {
        let file = file.split(|&byte| byte == 0x1A).next().unwrap();
        let mut plain = Model::new(80, 25, 200);
        let [mut single, mut whole] = [(); 2].map(|()| Model::full());
        for piece in streams::pieces(1, file) {
            plain.write(piece);
            single.write(piece);
            whole.write_whole(piece);
        }
        for mut model in [single, whole] {
            model.console().flush();
            model.screen().assert_is(&plain.screen(), &path.display().to_string());
            assert!(model.grid().kept == plain.grid().kept, "{}", path.display());
        }
    }
}

fn drawn(page: u16, bytes: &[u8]) -> Vec<u8> {
    let [single, whole] = [Model::write, Model::write_whole].map(|write| {
        let mut model = Model::full();
        model.grid().page.load(page);
        write(&mut model, bytes);
        model.console().flush();
        let screen = model.screen();
        Vec::from_iter(screen.cells[..screen.cursor.1 - 1].iter().map(|&cell| cell as u8))
    });
    assert_eq!(single, whole);
    whole
}

#[test]
fn russian_is_drawn_from_either_encoding() {
    let mut page = ansi::command::code_page::Page::NONE;
    page.load(866);
    let encode = |it: char| page.encode(it as u16).unwrap_or(it as u8);
    for text in ["Имя файла", "файл не найден", "так", "ёлка", "цена", "нет", "╔═╗ это тест"]
    {
        let in_page = Vec::from_iter(text.chars().map(encode));
        assert_eq!(drawn(866, &in_page), in_page, "{text}");
        assert_eq!(drawn(866, text.as_bytes()), in_page, "{text}");
    }
    assert_eq!(drawn(866, "日本".as_bytes()), b"? ? ");
}

#[test]
fn a_first_character_that_looks_like_two_boxes() {
    for (text, expected) in [("25°", &b"25\xF8"[..]), ("ø", b"o"), ("že", b"ze"), ("α", b"\xE0")]
    {
        assert_eq!(drawn(437, text.as_bytes()), expected, "{text}");
    }
}

#[test]
fn it_judges_afresh_when_dos_waits_for_a_key() {
    let mut model = Model::full();
    model.write("é\x1b(B".as_bytes());
    model.console().note_key_wait();
    model.write(b"\xCD\xBB\x00");
    model.console().note_key_wait();
    model.write("ô".as_bytes());
    assert_eq!(model.screen().line(1), "é═╗ ô");
}

#[test]
fn the_fast_path_judges_as_the_plain_path_does() {
    const BYTES: &[u8] = b"a\n\x80\x94\xA0\xA9\xB0\xBB\xC3\xC3\xC4\xCD\xDB\xE2\xE2\xE4\xF0";
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let stream = Vec::from_iter((0..1500).map(|_| BYTES[rng.usize(..BYTES.len())]));
        let [mut whole, mut single] = [(); 2].map(|()| Model::full());
        streams::pieces(seed, &stream).iter().for_each(|piece| whole.write_whole(piece));
        single.write(&stream);
        whole.screen().assert_is(&single.screen(), &format!("seed {seed}"));
        assert!(whole.grid().kept == single.grid().kept, "seed {seed}");
    }
}

#[test]
fn page_858_is_850_with_a_euro() {
    assert_eq!([850, 858].map(|page| drawn(page, "€ıø".as_bytes())), [b"E\xD5\x9B", b"\xD5i\x9B"]);
}
