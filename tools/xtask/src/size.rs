//! `make size`: the resident bytes, by part and by function.

use ansi::command::options::DEFAULT_BUFFER;
use ansi::console::buffer::RESERVED;
use ansi::parts::{DESCRIPTIONS, LIST, Part, Parts, When};
use std::collections::BTreeMap;
use xtask::Build;

const BLOCK_HEADER: u16 = 16;

pub fn with(mut parts: Parts, more: &[Part]) -> Parts {
    more.iter().for_each(|&part| parts.set(part, true));
    parts
}

pub fn print(build: &Build) {
    let bytes = |parts: &Parts| i32::from(build.resident.bytes(parts).iter().sum::<u16>());
    let common = Vec::from_iter(
        LIST.iter().filter(|listed| listed.when == When::Common).map(|listed| listed.part),
    );
    let (small, usual) = (with(Parts::NONE, &common), with(Parts::usual(), &common));
    println!("What each part adds to a plain ANSI, or takes of it:");
    for (listed, description) in LIST.iter().zip(DESCRIPTIONS) {
        let base = if matches!(listed.part, Part::Xms | Part::Ems) {
            with(usual, &[Part::History])
        } else {
            usual
        };
        let mut without = base;
        without.set(listed.part, false);
        println!("{:6}  {description}", bytes(&with(base, &[listed.part])) - bytes(&without));
    }
    println!("\nOf ANSI SMALL, by function; what is inlined counts with its caller:");
    print_functions(build, &small);
    println!(
        "{RESERVED:6}  parameters and translations\n{DEFAULT_BUFFER:6}  key buffer\n{BLOCK_HEADER:6}  block header\n"
    );
    let mut no_keys = small;
    no_keys.set(Part::Keys, false);
    let totals = [
        ("ANSI SMALL /B0", no_keys, 0),
        ("ANSI SMALL", small, DEFAULT_BUFFER),
        ("ANSI SMALL A+", with(small, &[Part::WholeWrites, Part::Slides]), DEFAULT_BUFFER),
        ("ANSI", usual, DEFAULT_BUFFER),
    ];
    let instance_bytes = |parts: &Parts, buffer: u16| {
        BLOCK_HEADER + build.resident.bytes(parts)[0] + RESERVED + buffer
    };
    let most = with(usual, &[Part::Windows, Part::DrDos, Part::OldKeyCalls]);
    println!(
        "{:6}  a further instance, on a 386 with DR DOS",
        instance_bytes(&most, DEFAULT_BUFFER)
    );
    for (command, parts, buffer) in totals {
        let (instance, [_, entry, code]) =
            (instance_bytes(&parts, buffer), build.resident.bytes(&parts));
        println!(
            "{:6}  {command}",
            instance.next_multiple_of(16) + (entry + code).next_multiple_of(16)
        );
    }
}

fn print_functions(build: &Build, parts: &Parts) {
    let ([instance, entry, code], symbols) =
        (build.resident.bytes(parts), build.resident.symbols(parts));
    let mut sizes: BTreeMap<&str, u16> = BTreeMap::new();
    for (is_code, end) in [(false, instance), (true, entry + code)] {
        let mut starts = Vec::from_iter(symbols.iter().filter(|symbol| symbol.is_code == is_code));
        starts.sort_by_key(|symbol| symbol.offset);
        let ends = starts.iter().skip(1).map(|symbol| symbol.offset).chain([end]);
        for (symbol, end) in starts.iter().zip(ends) {
            *sizes.entry(symbol.function()).or_default() += end - symbol.offset;
        }
    }
    let mut sizes = Vec::from_iter(sizes.into_iter().filter(|&(_, bytes)| bytes > 0));
    sizes.sort_by_key(|&(_, bytes)| std::cmp::Reverse(bytes));
    sizes.iter().for_each(|(name, bytes)| println!("{bytes:6}  {name}"));
}
