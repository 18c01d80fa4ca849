//! Tells UTF-8 from text in the code page that is well formed by chance, as every `═╗` is.

use crate::console::encoding::{Encoding, SYMBOLS};
use crate::console::screen::Screen;

/// The code page's box characters start here, and go on past all first bytes of two-byte characters.
const FIRST_BOX: u8 = 0xB0;
/// Page 866 has its small letters from here up to the boxes, and again from E0h.
const FIRST_SMALL_RUSSIAN: u8 = 0xA0;
/// After [`SYMBOLS`], it begins Braille. All before that is punctuation, arrows, boxes and the like.
const BRAILLE: u8 = 0xA0;

/// For a well-formed character, with its first two bytes.
pub fn is_meant_as_utf8(first: u8, second: u8, character: u16, screen: &mut impl Screen) -> bool {
    let is_unknown = match *screen.encoding() {
        Encoding::Utf8 => return true,
        encoding => encoding == Encoding::Unknown,
    };
    match (first, second) {
        (SYMBOLS, ..BRAILLE) => true,
        (0xE0.., FIRST_SMALL_RUSSIAN..) => is_unknown && screen.encode('а' as u16).is_none(),
        (0xE0.., _) => is_unknown,
        (_, ..FIRST_BOX) => is_unknown || screen.encode(character).is_some(),
        // Two box characters. No drawing starts with `┬`, `├` or `┼`, but °, ø and ž do.
        (0xC2 | 0xC3 | 0xC5, _) => is_unknown,
        _ => is_unknown && screen.encode(character).is_some(),
    }
}
