//! The attribute of erased cells. Under `V+` it is not swapped or hidden, as that of text may be.

use crate::console::screen::Pen;
use crate::parts::Part;
use crate::resident::settings::settings;

/// The bits in which it differs from the pen's.
static mut DIFFERENCE: u8 = 0;

#[inline(always)]
pub fn set_difference(bits: u8) {
    // SAFETY: only the screen's owner uses it.
    unsafe { DIFFERENCE = bits };
}

#[inline(always)]
pub fn attribute(pen: &Pen) -> u8 {
    let mut attribute = pen.attribute;
    if Part::Xterm.is_in() && settings().is_on {
        // SAFETY: only the screen's owner uses it.
        attribute ^= unsafe { DIFFERENCE };
    }
    attribute
}
