//! The descriptions of terminals, by ncurses's own tools.

use std::process::Command;

fn output(program: &str, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).output().expect("try `make setup`");
    assert!(output.status.success(), "{program} {arguments:?}");
    output.stdout
}

/// Each one's name, and how many parameters it takes.
pub fn strings(terminal: &str) -> Vec<(String, usize)> {
    let listing = String::from_utf8(output("infocmp", &["-x1", terminal])).unwrap();
    let entry = |line: &str| {
        let (name, value) = line.strip_prefix('\t')?.split_once('=')?;
        let count = (1..=9).rfind(|number| value.contains(&format!("%p{number}")));
        Some((name.into(), count.unwrap_or(0)))
    };
    listing.lines().filter_map(entry).collect()
}

pub fn expand(terminal: &str, name: &str, parameters: &[&str]) -> Vec<u8> {
    output("tput", &[&["-x", "-T", terminal, name], parameters].concat())
}
