//! Turns the project's lists into the Rust that the programs are compiled with.

#[path = "tools/generate/mod.rs"]
mod generate;

use generate::{Result, code_pages, messages, parts::PartList, unicode, words};
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<()> {
    let read = |list: &str| {
        println!("cargo::rerun-if-changed={list}");
        fs::read_to_string(list)
    };
    let (root, out) = (env::current_dir()?, PathBuf::from(env::var("OUT_DIR")?));
    let list = read("src/parts.txt")?;
    let parts = PartList::read(&list)?;
    fs::write(out.join("parts.rs"), parts.tables()?)?;
    fs::write(out.join("modules.rs"), parts.modules(&root.join("src/console/optional")))?;
    fs::write(out.join("states.rs"), parts.states())?;
    fs::write(out.join("words.rs"), words::tables(&read("src/command/words.txt")?)?)?;
    fs::write(out.join("code_pages.rs"), code_pages::tables()?)?;
    fs::write(out.join("widths.rs"), unicode::widths())?;
    fs::write(out.join("latin.rs"), unicode::latin())?;
    // Only the command has messages, and the other builds need not start again for a change there.
    if env::var_os("CARGO_FEATURE_INSTALLER").is_some() {
        println!("cargo::rerun-if-changed=src/install");
        let help = read("src/install/command/help.txt")?;
        fs::write(out.join("messages.rs"), messages::tables(&root.join("src/install"), &help)?)?;
    }
    Ok(())
}
