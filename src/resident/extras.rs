//! The state of the console's optional parts. The installer sets each of these.

use super::held::OwnMemory;
use crate::console::extras::Extras;
use crate::console::look::Look;
use crate::console::terminal::Modern;
use crate::console::utf8::Utf8;

unsafe extern "Rust" {
    /// Gives whether the word is there, and how many come after it.
    fn find_word(start: u16, count: u16, word: u16) -> (bool, u16);
}

#[unsafe(no_mangle)]
static mut MODERN: Modern = Modern::OFF;
#[unsafe(no_mangle)]
static mut UTF8: Utf8 = Utf8::OFF;
#[unsafe(no_mangle)]
static mut LOOK: Look = Look::PLAIN;

/// Where the installer has put the characters of the code page's bytes from 128 up.
#[unsafe(no_mangle)]
static mut CODE_PAGE: u16 = 0;

/// For those who don't hold the console.
#[inline(always)]
pub fn look() -> &'static Look {
    let look = &raw const LOOK;
    // SAFETY: the holder changes no more than one of its flags, which is only copied.
    unsafe { &*look }
}

/// Only the console has an `OwnMemory`, so only its holder comes here.
impl Extras for OwnMemory {
    #[inline(always)]
    fn modern(&mut self) -> &mut Modern {
        let modern = &raw mut MODERN;
        // SAFETY: see above.
        unsafe { &mut *modern }
    }

    #[inline(always)]
    fn utf8(&mut self) -> &mut Utf8 {
        let utf8 = &raw mut UTF8;
        // SAFETY: see above.
        unsafe { &mut *utf8 }
    }

    #[inline(always)]
    fn look(&mut self) -> &mut Look {
        let look = &raw mut LOOK;
        // SAFETY: see above.
        unsafe { &mut *look }
    }

    #[inline(always)]
    fn encode(&self, character: u16) -> Option<u8> {
        // SAFETY: it only reads, within the instance.
        let (is_there, after) = unsafe { find_word(CODE_PAGE, 128, character) };
        is_there.then_some(u8::MAX - after as u8)
    }
}
