//! Any command line is either read, or refused by naming some of it.

#![no_main]

use ansi::command::options::{Options, Origin, Scanner};

libfuzzer_sys::fuzz_target!(|line: &[u8]| {
    for origin in [Origin::Typed, Origin::Device] {
        let read = |line: &[u8]| {
            let (mut options, mut scanner) = (Options::default(), Scanner::new(line, origin));
            let result = options.read(&mut scanner);
            assert!(result.is_ok() || !scanner.culprit().is_empty());
            (options, result)
        };
        assert_eq!(read(&line.to_ascii_lowercase()), read(line));
    }
});
