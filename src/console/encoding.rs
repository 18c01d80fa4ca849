//! What `U+` takes the bytes from 128 up for, by what has come before them.

/// It begins U+2000 to U+2FFF, where the punctuation, arrows and boxes are.
pub const SYMBOLS: u8 = 0xE2;
/// The first byte of U+0080, and that of the last letters that any code page has.
pub const FIRST_LEAD: u8 = 0xC2;
pub const LAST_LETTER_LEAD: u8 = 0xD1;

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Encoding {
    Unknown,
    Utf8,
    CodePage,
}

impl Encoding {
    /// Whether this byte may begin a character of UTF-8. Within text in the code page, that must be
    /// one which would prove the text to be UTF-8 now. asm/marks.asm has the same test for that case.
    pub fn may_begin(self, byte: u8) -> bool {
        match self {
            Self::CodePage => matches!(byte, FIRST_LEAD..=LAST_LETTER_LEAD | SYMBOLS),
            _ => matches!(byte, FIRST_LEAD..=0xF4),
        }
    }
}
