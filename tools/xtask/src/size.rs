//! `make size`: the resident bytes, by part and by function.

use ansi::command::code_page;
use ansi::command::options::DEFAULT_BUFFER;
use ansi::console::buffer::reserved;
use ansi::parts::{FULL_PARTS, LINKED, LIST, Part, Parts, Selection, When};
use std::collections::BTreeMap;
use xtask::{Build, plain_parts, small_parts};

const BLOCK_HEADER: u16 = 16;

/// As DOS counts it.
fn block_bytes(build: &Build, parts: &Parts) -> u16 {
    let [instance, entry, code] = build.resident.bytes(parts);
    let key_buffer = if parts.has(Part::Keys) { DEFAULT_BUFFER } else { 0 };
    let buffers = reserved() + key_buffer + code_page::resident_bytes(parts);
    let low_code = if parts.has(Part::Hma) { entry } else { entry + code };
    BLOCK_HEADER + (instance + buffers).next_multiple_of(16) + low_code.next_multiple_of(16)
}

pub fn print(build: &Build, tiny: &Build) {
    let (small, plain) = (small_parts(), plain_parts());
    print_parts(build, plain);
    println!("\nOf ANSI SMALL, by function; what is inlined counts with its caller:");
    print_functions(build, &small);
    println!("{:6}  parameters and translations", reserved());
    println!("{DEFAULT_BUFFER:6}  key buffer\n{BLOCK_HEADER:6}  block header\n");
    let further = build.resident.bytes(&plain.with(&[Part::Windows, Part::DrDos]))[0];
    let further = BLOCK_HEADER + further + reserved() + DEFAULT_BUFFER;
    println!("{further:6}  a further instance, on a 386 with DR DOS");
    let mut no_keys = small;
    no_keys.set(Part::Keys, false);
    let total = |command: &str, build: &Build, parts: Parts| {
        println!("{:6}  {command}", block_bytes(build, &parts))
    };
    Selection::TINY.apply();
    total("TINYANSI /B0", tiny, no_keys);
    total("TINYANSI", tiny, small);
    Selection::PLAIN.apply();
    total("ANSI SMALL /B0", build, no_keys);
    total("ANSI SMALL", build, small);
    total("ANSI SMALL A+", build, small.with(&[Part::WholeWrites]));
    total("ANSI", build, plain);
    total("ANSI, with its code in the HMA", build, plain.with(&[Part::Hma, Part::Windows]));
    let full = plain.with(&FULL_PARTS).with(&[Part::Xms, Part::Windows]);
    total("ANSI FULL, with its history in XMS", build, full);
    total("The same, with its code in the HMA", build, full.with(&[Part::Hma]));
    println!("{:6}  of the HMA for that", build.resident.bytes(&full.with(&[Part::Hma]))[2]);
    for listed in LIST.iter().filter(|listed| listed.when == When::Asked) {
        total(&format!("ANSI, with {}", listed.description), build, plain.with(&[listed.part]));
    }
    println!("{:6}  the file TINYANSI.COM", tiny.program.len());
    println!("{:6}  the file ANSI.COM", build.program.len());
}

fn print_parts(build: &Build, plain: Parts) {
    let bytes = |parts: &Parts| i32::from(build.resident.bytes(parts).iter().sum::<u16>());
    let asked = LIST.iter().filter(|listed| listed.when == When::Asked).map(|listed| listed.part);
    let all_asked = plain.with(&Vec::from_iter(asked));
    println!(
        "What each part takes, with what only it needs, in ANSI and beside all that can be asked for:"
    );
    for listed in &LIST[..LINKED] {
        let [in_plain, in_all] = [plain, all_asked].map(|mut parts| {
            let with = bytes(&parts.with(&[listed.part]));
            parts.set(listed.part, false);
            with - bytes(&parts.with(&[]))
        });
        if in_plain != 0 || in_all != 0 {
            println!("{in_plain:6}{in_all:6}  {}", listed.description);
        }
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
