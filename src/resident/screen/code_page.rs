//! The code page that `U+` draws in.

use crate::command::code_page::{FIRST_BOX_BYTE, FIRST_BOX_CHARACTER};

unsafe extern "Rust" {
    /// Gives the carry flag, which is set if the word is there, and how many words come after it.
    fn find_word(start: u16, count: u16, word: u16) -> (bool, u16);
}

/// Where the installer has put the characters of the bytes from 128 up.
#[unsafe(no_mangle)]
static mut CODE_PAGE: u16 = 0;

pub fn encode(character: u16) -> Option<u8> {
    let skipped =
        if character >= FIRST_BOX_CHARACTER { u16::from(FIRST_BOX_BYTE - 128) } else { 0 };
    // SAFETY: it only reads, within the instance.
    let (is_there, after) = unsafe { find_word(CODE_PAGE + 2 * skipped, 128 - skipped, character) };
    is_there.then_some(u8::MAX - after as u8)
}
