//! The code page that `U+` draws in.

use crate::command::code_page::{BOX_BYTES, BOX_CHARACTERS};
use crate::console::encoding::Encoding;
use core::ops::Range;

unsafe extern "Rust" {
    /// Gives the carry flag, which is set if the word is there, and how many words come after it.
    fn find_word(start: u16, count: u16, word: u16) -> (bool, u16);
}

/// Where the installer has put the characters of the bytes from 128 up.
#[unsafe(no_mangle)]
static mut CODE_PAGE: u16 = 0;

/// The fast paths in assembly read it too.
#[unsafe(no_mangle)]
static mut ENCODING: Encoding = Encoding::Unknown;

/// # Safety
/// Only the screen may ask, and only while it is borrowed.
pub(super) unsafe fn encoding() -> &'static mut Encoding {
    let encoding = &raw mut ENCODING;
    // SAFETY: the caller's promise.
    unsafe { &mut *encoding }
}

pub fn encode(character: u16) -> Option<u8> {
    let Range { start, end } =
        if BOX_CHARACTERS.contains(&character) { BOX_BYTES } else { 128..256 };
    // SAFETY: it only reads, within the instance.
    let (is_there, after) =
        unsafe { find_word(CODE_PAGE + 2 * (start - 128), end - start, character) };
    is_there.then_some((end - 1 - after) as u8)
}
