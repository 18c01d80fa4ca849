//! A change within one part leaves an install without that part as it was.

use ansi::parts::{LIST, Part, Parts};
use iced_x86::{Code, Decoder, DecoderOptions};
use lower::Options;
use xtask::resident::Resident;
use xtask::toolchain::Program;
use xtask::{Edition, build_resident, resident_program};

/// A short search ends far from the best, so that any disturbance of it shows.
fn build(ir: &str) -> Resident {
    let program = resident_program(Edition::Full, ir);
    let program = Program { options: Options { effort: 3, ..program.options }, ..program };
    build_resident(Edition::Full, &program, tempfile::tempdir().unwrap().path()).unwrap()
}

/// Lets a function begin with some arithmetic on a new variable.
fn with_more_code(ir: &str, function: &str) -> String {
    let is_header = |line: &&str| line.starts_with("define") && line.contains(function);
    let header = ir.lines().find(is_header).unwrap_or_else(|| panic!("there is no {function}"));
    let more = "%old = load i16, ptr @MORE\n%product = mul i16 %old, %old\n\
        %new = add i16 %product, %old\nstore i16 %new, ptr @MORE";
    let more = String::from_iter(more.lines().map(|line| format!("  {line}\n")));
    let start = format!("{header}\nstart:\n");
    assert!(ir.contains(&start));
    format!("@MORE = global i16 0\n{}", ir.replace(&start, &format!("{start}{more}")))
}

/// The size of each segment, and the form of each instruction, which fixes its clocks. Only numbers
/// may differ, such as the size of the stack frame that all parts share.
fn linked(resident: &Resident, parts: &Parts) -> ([u16; 3], Vec<(Code, usize)>) {
    let (bytes, memory) = (resident.bytes(parts), resident.link(parts, [0x1000, 0, 0], 0));
    let code = &memory[..usize::from(bytes[1] + bytes[2])];
    let instructions = Decoder::new(16, code, DecoderOptions::NONE).into_iter();
    (bytes, instructions.map(|instruction| (instruction.code(), instruction.len())).collect())
}

#[test]
fn a_change_stays_within_its_part() {
    let ir = Edition::Full.resident_ir().unwrap();
    let before = build(&ir);
    let changes = [
        (Part::Music, "5Music4play"),
        (Part::Utf8, "18continue_character"),
        (Part::Xterm, "11save_cursor"),
        (Part::History, "9PcHistory4copy"),
        (Part::Graphics, "11copy_pixels"),
        (Part::Look, "4look14after_mode_set"),
    ];
    for (part, function) in changes {
        let after = build(&with_more_code(&ir, function));
        let mut all = Parts::NONE;
        LIST.iter().for_each(|listed| all.set(listed.part, true));
        assert!(linked(&before, &all) != linked(&after, &all), "{function} has not changed");
        for mut parts in [Parts::NONE, xtask::plain_parts(), all] {
            parts.set(part, false);
            assert!(linked(&before, &parts) == linked(&after, &parts), "{function}");
        }
    }
}
