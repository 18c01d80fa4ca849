//! The code pages that UTF-8 is converted to, for src/command/code_page.rs.

use super::Result;

const CODE_PAGES: [u16; 7] = [437, 850, 852, 860, 863, 865, 866];
/// As in src/command/code_page.rs.
const NEXT_PAGE: u8 = 0;
const HIGH_BYTE: u8 = 1;

/// The first page's characters from byte 128 up, and for each page those that differ from them.
pub fn tables() -> Result<String> {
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
