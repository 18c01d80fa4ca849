//! The colours that the PC lacks, under `V+`.

use crate::common::vterm::pc_colours;
use rig::model::Model;

fn attribute(model: &mut Model, codes: &str) -> u8 {
    model.write(format!("\r\x1b[{codes}m.").as_bytes());
    (model.screen().cells[0] >> 8) as u8
}

#[test]
fn every_colour_is_the_nearest() {
    let mut model = Model::xterm(2, 1);
    let levels = || (0..=255).step_by(5);
    let direct = levels()
        .flat_map(|r| levels().flat_map(move |g| levels().map(move |b| [0, r, g, b])))
        .map(|colour @ [_, r, g, b]| (format!("2;{r};{g};{b}"), colour));
    let indexed = (0..=255).map(|index| (format!("5;{index}"), [1, index, 0, 0]));
    for (name, colour) in direct.chain(indexed) {
        let attribute = attribute(&mut model, &format!("0;38;{name};48;{name}"));
        assert!(pc_colours(colour, 0, 16).contains(&(attribute % 16)), "{name}");
        assert!(pc_colours(colour, 0, 8).contains(&(attribute / 16)), "{name}");
    }
}

#[test]
fn a_grey_gives_a_grey() {
    let mut model = Model::xterm(2, 1);
    for index in (232..=255).chain([16, 59, 102, 145, 188, 231]) {
        for code in [38, 48] {
            let attribute = attribute(&mut model, &format!("0;{code};5;{index}"));
            assert!(matches!((attribute % 8, attribute / 16), (0 | 7, 0 | 7)), "{code};5;{index}");
        }
    }
}

/// On a monochrome screen, by both an MDA's rules and a VGA's.
fn is_readable(attribute: u8, model: &mut Model) -> bool {
    match model.grid().is_monochrome {
        true => attribute & 0x7F == 0x70 || attribute & 0x70 == 0 && attribute & 7 != 0,
        false => attribute % 16 != attribute / 16,
    }
}

#[test]
fn any_two_colours_are_readable() {
    // Each way to name a colour, with the code for text or for the background, and what it names.
    let names = |base: u16| {
        let indexed = (0..256).map(move |index| (format!("{};5;{index}", base + 8), index));
        let own =
            (0..16).map(move |index| ((base + index % 8 + index / 8 * 60).to_string(), index));
        indexed.chain(own).chain([((base + 9).to_string(), if base == 30 { 7 } else { 0 })])
    };
    for (is_monochrome, has_bright_backgrounds) in [(false, false), (false, true), (true, false)] {
        let mut model = Model::full();
        model.grid().is_monochrome = is_monochrome;
        model.write(if has_bright_backgrounds { b"\x1b[?33h" } else { b"\x1b[?33l" });
        for ((ink, ink_index), style) in
            names(30).flat_map(|ink| ["0", "0;7"].map(|it| (ink.clone(), it)))
        {
            for (paper, _) in names(40).filter(|paper| paper.1 != ink_index) {
                let codes = format!("{style};{ink};{paper}");
                let attribute = attribute(&mut model, &codes);
                assert!(is_readable(attribute, &mut model), "{codes} gives {attribute:02X}");
            }
        }
    }
}

#[test]
fn a_colour_that_was_the_texts_earlier_is_readable_as_the_background() {
    let mut model = Model::xterm(2, 1);
    for codes in ["38;5;245;0;48;5;245", "38;5;245m\x1b[37m\x1b[48;5;245"] {
        assert_eq!(attribute(&mut model, &format!("0;{codes}")), 0x70, "{codes:?}");
    }
    assert_eq!(attribute(&mut model, "0;38;5;245m\x1b[48;5;245"), 0x77);
    assert_eq!(attribute(&mut model, "37"), 0x70);
}
