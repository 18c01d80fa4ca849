//! The code page that `U+` draws in.

unsafe extern "Rust" {
    /// Gives the carry flag, which is set if the word is there, and how many words come after it.
    fn find_word(start: u16, count: u16, word: u16) -> (bool, u16);
}

/// Where the installer has put the characters of the bytes from 128 up.
#[unsafe(no_mangle)]
static mut CODE_PAGE: u16 = 0;

pub fn encode(character: u16) -> Option<u8> {
    // SAFETY: it only reads, within the instance.
    let (is_there, after) = unsafe { find_word(CODE_PAGE, 128, character) };
    is_there.then_some(u8::MAX - after as u8)
}
