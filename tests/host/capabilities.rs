//! Every output capability in the descriptions of the four terminals, against libvterm.

use crate::common::vterm::{TERMINALS, Vterm};
use crate::terminfo::{expand, strings};
use rig::model::Model;

/// These name keys, or describe what the terminal sends.
fn is_input(name: &str) -> bool {
    let answers = ["u6", "u8", "xm", "PS", "PE", "rv", "xr"];
    name.starts_with('k') || name.starts_with("lf") || answers.contains(&name)
}

/// Where libvterm lacks a capability, or docs/terminals.md lists a difference: what it is sent instead.
fn stand_in(terminal: &str, name: &str, bytes: &[u8]) -> Option<&'static str> {
    match (terminal, name) {
        ("linux", "initc" | "oc") | (_, "smglr" | "smglp" | "smgrp") => Some(""),
        ("linux", "rs1") => Some("\x1bc"),
        _ if bytes.starts_with(b"\x1b[!p") => Some("\x1b[m"),
        (_, "invis") => Some("\x1b[34m"),
        (_, "sgr") if bytes.ends_with(b";8m") => Some("\x1b[0;30m"),
        _ => None,
    }
}

fn parameter_lists(name: &str, count: usize) -> Vec<Vec<&'static str>> {
    let numbers = [
        ["0", "1", "0", "0"],
        ["1", "5", "9", "9"],
        ["3", "20", "500", "1000"],
        ["7", "12", "0", "0"],
    ];
    match name {
        _ if count == 0 => vec![vec![]],
        "sgr" => (0..9)
            .map(|on| (0..count).map(|it| if it == on { "1" } else { "0" }).collect())
            .collect(),
        "rep" => vec![vec!["120", "9"]],
        _ => numbers.map(|list| list[..count].to_vec()).into(),
    }
}

/// All of its line drawing.
fn lines(terminal: &str) -> Vec<u8> {
    let letters = Vec::from_iter(expand(terminal, "acsc", &[]).into_iter().step_by(2));
    [b"\x1b)0".to_vec(), expand(terminal, "smacs", &[]), letters, expand(terminal, "rmacs", &[])]
        .concat()
}

#[test]
fn each_gives_libvterms_screen() {
    let row = |row: u8| format!("\x1b[{row}H\x1b[3{}m{}", 1 + row % 7, "0123456789".repeat(7));
    let before = String::from_iter((1..=25).map(row)) + "\x1b[m\x1b7\x1b[32;44m\x1b[12;30H";
    let after = format!("lqk\ttab{}\r\nend", "x".repeat(60));
    for terminal in TERMINALS {
        let outputs = Vec::from_iter(strings(terminal).into_iter().filter(|it| !is_input(&it.0)));
        assert!(outputs.len() > 40, "{terminal}");
        for (name, count) in &outputs {
            for parameters in parameter_lists(name, *count) {
                let bytes = if name == "acsc" {
                    lines(terminal)
                } else {
                    expand(terminal, name, &parameters)
                };
                let (mut reference, mut model) = (Vterm::new(), Model::full());
                let same = stand_in(terminal, name, &bytes).map_or(&bytes[..], str::as_bytes);
                reference.write(&[before.as_bytes(), same, after.as_bytes()].concat());
                model.write(&[before.as_bytes(), &bytes, after.as_bytes()].concat());
                let what = format!("{terminal} {name}: {}", bytes.escape_ascii());
                reference.assert_shows(&model.screen(), &what);
                assert!(name != "acsc" || !model.screen().text().contains('?'), "{what}");
            }
        }
    }
}
