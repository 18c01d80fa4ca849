//! Makes the tables that the programs are compiled with: the optional parts, from src/parts.txt,
//! for Rust and for nasm; and the code pages that `/@` converts UTF-8 to.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const PARTS: &str = "src/parts.txt";
const CODE_PAGES: [u16; 8] = [437, 850, 852, 858, 860, 863, 865, 866];
/// As in src/command/code_page.rs.
const NEXT_PAGE: u8 = 0;
const HIGH_BYTE: u8 = 1;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={PARTS}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (rust, assembly) = parts(&fs::read_to_string(PARTS)?)?;
    fs::write(out.join("parts.rs"), rust)?;
    fs::write(out.join("parts.asm"), assembly)?;
    fs::write(out.join("code_pages.rs"), code_pages()?)?;
    Ok(())
}

fn parts(list: &str) -> Result<(String, String), Box<dyn std::error::Error>> {
    let [mut variants, mut all, mut descriptions, mut assembly] = [const { String::new() }; 4];
    for (number, line) in list.lines().filter(|line| !line.starts_with('#')).enumerate() {
        let [name, switch, when, tiny, what @ ..] =
            &line.split_whitespace().collect::<Vec<&str>>()[..]
        else {
            return Err(format!("{PARTS}: a column is missing in `{line}`").into());
        };
        let (what, when) = (what.join(" "), when[..1].to_uppercase() + &when[1..]);
        let switch = if *switch == "-" { "0".to_owned() } else { format!("b'{switch}'") };
        writeln!(variants, "#[doc = {what:?}] {name},")?;
        writeln!(
            all,
            "Listed {{ part: Part::{name}, switch: {switch}, when: When::{when}, suits_tiny: {} }},",
            *tiny == "yes"
        )?;
        writeln!(descriptions, "{what:?},")?;
        writeln!(assembly, "%define PART_{} {number}", name.to_uppercase())?;
    }
    let count = all.lines().count();
    let rust = format!(
        "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Part {{ {variants} }}
        pub const LIST: [Listed; {count}] = [{all}];
        pub const DESCRIPTIONS: [&str; {count}] = [{descriptions}];"
    );
    Ok((rust, assembly))
}

/// The first page's characters from byte 128 up, and for each page those that differ from them.
fn code_pages() -> Result<String, String> {
    let upper_half = |page: u16| {
        let table =
            oem_cp::code_table::DECODING_TABLE_CP_MAP.get(&page).ok_or("no such code page")?;
        let text = table.decode_string_lossy(&Vec::from_iter(128..=u8::MAX));
        Ok::<_, String>(Vec::from_iter(text.encode_utf16()))
    };
    let (first, mut changes, mut high) = (upper_half(CODE_PAGES[0])?, Vec::new(), 0);
    for page in CODE_PAGES {
        let characters = (128..=u8::MAX).zip(upper_half(page)?).zip(&first);
        let differing = characters.filter(|((_, own), first)| own != *first);
        let mut differing = Vec::from_iter(differing.map(|((byte, own), _)| (own, byte)));
        differing.sort();
        for (word, byte) in [(page, NEXT_PAGE)].into_iter().chain(differing) {
            let [low, own_high] = word.to_le_bytes();
            if std::mem::replace(&mut high, own_high) != own_high {
                changes.push((HIGH_BYTE, high));
            }
            changes.push((byte, low));
        }
    }
    Ok(format!(
        "static FIRST_PAGE: [u16; 128] = {first:?};
        static CHANGES: [(u8, u8); {}] = {changes:?};",
        changes.len()
    ))
}
