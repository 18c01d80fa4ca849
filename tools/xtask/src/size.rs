//! `make size`: the resident bytes, by part.

use ansi::buffer::RESERVED;
use ansi::keys::keystack;
use ansi::options::DEFAULT_BUFFER;
use anyhow::Result;
use xtask::Build;

const BLOCK_HEADER: usize = 16;

pub fn print(build: &Build) -> Result<()> {
    let resident = &build.resident;
    let address = |name: &str| resident.address(name).map(usize::from);
    let (stack, variables) = (address("resident_stack")?, address("stack_end")?);
    let data = [
        ("memory block header", BLOCK_HEADER),
        ("hooks", stack),
        ("stack", variables - stack),
        ("variables", resident.instance.len() - variables),
        ("parameters, translations", RESERVED.into()),
        ("key buffer", DEFAULT_BUFFER.into()),
    ];
    let code = resident.code.iter().map(|(name, bytes)| (format!("code: {name}"), bytes.len()));
    for (name, bytes) in data.map(|(name, bytes)| (name.to_owned(), bytes)).into_iter().chain(code)
    {
        println!("{name:28}{bytes:6}");
    }
    println!();
    let instance = data.iter().map(|(_, bytes)| bytes).sum::<usize>();
    let code_of = |parts: &[&str]| -> usize {
        let code = resident.code.iter().filter(|(name, _)| parts.contains(name));
        code.map(|(_, bytes)| bytes.len()).sum()
    };
    let usual = code_of(&["core", "keys", "whole_writes", "graphics", "display_calls"]);
    let no_buffer = instance - usize::from(DEFAULT_BUFFER);
    let totals: [(&str, usize, usize); 7] = [
        ("ANSI", instance, usual),
        ("ANSI /B0", no_buffer, usual - code_of(&["keys"])),
        ("ANSI A- G- I-", instance, code_of(&["core", "keys"])),
        ("ANSI A- G- I- /B0", no_buffer, code_of(&["core"])),
        ("ANSI under 4DOS", instance + usize::from(keystack::ROOM), usual + code_of(&["keystack"])),
        (
            "ANSI on DOSBox-X's DOS",
            instance,
            usual - code_of(&["whole_writes"]) + code_of(&["endless_tabs"]),
        ),
        ("ANSI /W", instance, 0),
    ];
    for (command, data, code) in totals {
        println!("{command:28}{:6}", data.next_multiple_of(16) + code.next_multiple_of(16));
    }
    Ok(())
}
