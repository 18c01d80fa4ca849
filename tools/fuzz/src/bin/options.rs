//! Any command line is either read, or refused by naming some of it.

#![no_main]

use ansi::command::options::Options;
use ansi::command::scanner::{Origin, Scanner};
use ansi::parts::Selection;

libfuzzer_sys::fuzz_target!(|line: &[u8]| {
    let (full, tiny) = (Selection::PLAIN, Selection::TINY);
    for (edition, origin) in [(full, Origin::Typed), (full, Origin::Device), (tiny, Origin::Typed)]
    {
        edition.apply();
        let read = |line: &[u8]| {
            let (mut options, mut scanner) = (Options::default(), Scanner::new(line, origin));
            let result = options.read(&mut scanner);
            assert!(result.is_ok() || !scanner.bad_word().is_empty());
            (options, result)
        };
        assert_eq!(read(&line.to_ascii_lowercase()), read(line));
    }
});
