//! Types the text that was taken from the view. No key definition applies to it.

use crate::console::keys::Access;
use crate::resident::history;

/// How many characters are still to be read. asm/hma.asm looks at it.
#[unsafe(no_mangle)]
static mut TAKEN_LEFT: u8 = 0;
static mut LENGTH: u8 = 0;

/// For so many characters of the clipboard.
pub fn begin(length: u8) {
    // SAFETY: any count will do, as the clipboard has a byte for any index.
    unsafe { (LENGTH, TAKEN_LEFT) = (length, length) };
}

pub fn next(access: Access) -> Option<u8> {
    // SAFETY: as in `begin`.
    unsafe {
        let left = TAKEN_LEFT;
        if left == 0 {
            return None;
        } else if access == Access::Read {
            TAKEN_LEFT = left - 1;
        }
        Some(history::in_clipboard(LENGTH.wrapping_sub(left)))
    }
}
