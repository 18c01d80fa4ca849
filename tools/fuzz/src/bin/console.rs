//! Any bytes give the same screen whole as one by one, and any key table lists as it loads.

#![no_main]

use ansi::command::listing::Form;
use rig::model::Model;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [size, buffer, stream @ ..] = input else { return };
    let new = || {
        Model::new(1 + usize::from(size & 15), 1 + usize::from(size >> 4), 2 * u16::from(*buffer))
    };
    let (mut whole, mut single, mut restored) = (new(), new(), new());
    // `V+` and `U+`, each on or off.
    for ram in [whole.ram(), single.ram()] {
        (ram.modern.is_on, ram.utf8.is_on) = (buffer & 1 != 0, buffer & 2 != 0);
        ram.page.load(437);
    }
    whole.write_whole(stream);
    single.write(stream);
    whole.screen().assert_is(&single.screen(), "whole and single");
    whole.read_keys(Some(u16::from_le_bytes([*size, *buffer])));
    restored.write(&whole.list(Form::Stored));
    assert_eq!(restored.list(Form::Stored), single.list(Form::Stored));
});
