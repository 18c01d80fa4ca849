//! With any parts and in either edition, any bytes give the same screen whole as one by one, and any
//! key table lists as it loads.

#![no_main]

use ansi::command::listing::Form;
use rig::model::{Model, any_selection};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&parts, [size, buffer, stream @ ..])) = input.split_first_chunk() else { return };
    let selection = any_selection(u64::from_le_bytes(parts));
    let new = || {
        Model::of(
            selection,
            1 + usize::from(size & 15),
            1 + usize::from(size >> 4),
            2 * u16::from(*buffer),
        )
    };
    let (mut whole, mut single, mut restored) = (new(), new(), new());
    whole.write_whole(stream);
    single.write(stream);
    whole.screen().assert_is(&single.screen(), "whole and single");
    whole.read_keys(Some(u16::from_le_bytes([*size, *buffer])));
    restored.write(&whole.list(Form::Stored));
    assert_eq!(restored.list(Form::Stored), single.list(Form::Stored));
});
