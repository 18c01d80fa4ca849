//! `make size`: the resident bytes, by part and by function.

use ansi::command::code_page::Page;
use ansi::command::options::DEFAULT_BUFFER;
use ansi::console::buffer::{RESERVED, SURE_PARAMETERS};
use ansi::parts::{DESCRIPTIONS, LIST, Part, Parts, When};
use std::collections::BTreeMap;
use xtask::Build;

const BLOCK_HEADER: u16 = 16;

fn with(mut parts: Parts, more: &[Part]) -> Parts {
    more.iter().for_each(|&part| parts.set(part, true));
    parts
}

/// As DOS counts it, with buffers of so many bytes.
fn block_bytes(build: &Build, parts: &Parts, buffers: u16) -> u16 {
    let [instance, entry, code] = build.resident.bytes(parts);
    let page = if parts.has(Part::Utf8) { size_of::<Page>() as u16 } else { 0 };
    let low_code = if parts.has(Part::Hma) { entry } else { entry + code };
    BLOCK_HEADER + (instance + buffers + page).next_multiple_of(16) + low_code.next_multiple_of(16)
}

pub fn print(build: &Build, tiny: &Build) {
    let common = Vec::from_iter(
        LIST.iter().filter(|listed| listed.when == When::Common).map(|listed| listed.part),
    );
    let (small, usual) = (with(Parts::NONE, &common), with(Parts::USUAL, &common));
    print_parts(build, usual);
    println!("\nOf ANSI SMALL, by function; what is inlined counts with its caller:");
    print_functions(build, &small);
    println!(
        "{RESERVED:6}  parameters and translations\n{DEFAULT_BUFFER:6}  key buffer\n{BLOCK_HEADER:6}  block header\n"
    );
    let buffers = RESERVED + DEFAULT_BUFFER;
    let most = with(usual, &[Part::Windows, Part::DrDos]);
    println!(
        "{:6}  a further instance, on a 386 with DR DOS",
        BLOCK_HEADER + build.resident.bytes(&most)[0] + buffers
    );
    let mut no_keys = small;
    no_keys.set(Part::Keys, false);
    let with_hooks = with(usual, &[Part::Waits, Part::VideoCalls]);
    let totals = [
        ("TINYANSI /B0", tiny, no_keys, SURE_PARAMETERS),
        ("TINYANSI", tiny, small, SURE_PARAMETERS + DEFAULT_BUFFER),
        ("ANSI SMALL /B0", build, no_keys, RESERVED),
        ("ANSI SMALL", build, small, buffers),
        ("ANSI SMALL A+", build, with(small, &[Part::WholeWrites, Part::Slides]), buffers),
        ("ANSI", build, usual, buffers),
        (
            "ANSI, with its code in the HMA",
            build,
            with(usual, &[Part::Hma, Part::Windows]),
            buffers,
        ),
        ("ANSI V+", build, with(with_hooks, &[Part::Modern]), buffers),
        ("ANSI U+", build, with(usual, &[Part::Utf8, Part::Waits]), buffers),
        ("ANSI L+", build, with(usual, &[Part::Look, Part::VideoCalls]), buffers),
        ("ANSI /SB, in XMS", build, with(with_hooks, &[Part::History, Part::Xms]), buffers),
    ];
    for (command, build, parts, buffers) in totals {
        println!("{:6}  {command}", block_bytes(build, &parts, buffers));
    }
    println!(
        "{:6}  the file TINYANSI.COM\n{:6}  the file ANSI.COM",
        tiny.program.len(),
        build.program.len()
    );
}

fn print_parts(build: &Build, usual: Parts) {
    let bytes = |parts: &Parts| i32::from(build.resident.bytes(parts).iter().sum::<u16>());
    println!("What each part adds to a plain ANSI, or takes of it:");
    for (listed, description) in LIST.iter().zip(DESCRIPTIONS) {
        let is_for_history = matches!(listed.part, Part::Xms | Part::Ems | Part::Snow);
        let mut base = with(usual, if is_for_history { &[Part::History] } else { &[] });
        base.set(listed.part, false);
        println!("{:6}  {description}", bytes(&with(base, &[listed.part])) - bytes(&base));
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
