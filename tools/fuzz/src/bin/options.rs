//! Any command line is either read, or refused by naming some of it.

#![no_main]

use ansi::command::options::{Options, Scanner};

libfuzzer_sys::fuzz_target!(|line: &[u8]| {
    let mut scanner = Scanner::new(line);
    let result = Options::read(&mut scanner, false);
    assert!(result.is_ok() || !scanner.culprit().is_empty());
    assert_eq!(Options::read(&mut Scanner::new(&line.to_ascii_lowercase()), false), result);
});
