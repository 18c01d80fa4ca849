//! Tells the fast path in asm/fast_path.asm which bytes it may take by itself.

use crate::instance::NO_LETTERS;
use crate::parts::Part;
use crate::resident::lock::PcConsole;

// Only the holder of the console's lock uses these three here. The first two are no operands, as they
// change with each sequence, and an emulator translates the code anew whenever an operand is written.

/// Bytes above this are drawn. While any are, an ESC is taken too.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut LETTER_FLOOR: u8 = NO_LETTERS;
/// Digits below this byte are added to the parser's number.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut DIGITS_END: u8 = 0;

unsafe extern "C" {
    static mut LETTER_ATTRIBUTE: u8;
}

pub const TEXT_FLOOR: u8 = b' ' - 1;

/// `SMALL` keeps the path for letters, and TINYANSI the one for digits.
#[inline(always)]
fn has_digits() -> bool {
    !Part::FastLetters.is_in() || Part::FastExtras.is_in()
}

/// It must be called before Rust works on the console, so that no interrupt's output changes that.
#[inline(always)]
pub fn disable() {
    // SAFETY: see above.
    unsafe {
        if Part::FastLetters.is_in() {
            LETTER_FLOOR = NO_LETTERS;
        }
        if has_digits() {
            DIGITS_END = 0;
        }
    }
}

/// Lets the disabled fast path take whatever it can in the console's present state.
#[inline(always)]
pub fn enable(console: &mut PcConsole) {
    if Part::FastLetters.is_in() && console.takes_letters() {
        // SAFETY: see above.
        unsafe { LETTER_ATTRIBUTE = console.terminal().pen.attribute };
        accept_letters();
    } else if has_digits() && console.parser.takes_digits() && console.are_filters_idle() {
        // SAFETY: see above.
        unsafe { DIGITS_END = b'9' + 1 };
    }
}

/// The console must take letters, in the attribute that it had when they were last accepted.
#[inline(always)]
pub fn accept_letters() {
    // SAFETY: see above.
    unsafe { LETTER_FLOOR = TEXT_FLOOR };
}
