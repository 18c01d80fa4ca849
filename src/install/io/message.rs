//! What the command says. ANSI.COM keeps its messages packed, which saves a third of their bytes.
//!
//! build.rs makes the macro `message!`, with an arm for each text that this folder's source gives it.

use crate::command::listing::Output;
use crate::parts::is_tiny;

// In a packed text, a byte from 128 up stands for one of `PAIRS`, whose bytes may be such too, for
// at most `MOST_LEVELS`.
include!(concat!(env!("OUT_DIR"), "/messages.rs"));

pub(crate) use message;

#[derive(Clone, Copy)]
pub struct Message(pub &'static [u8]);

impl Message {
    pub const NONE: Self = Self(b"");

    /// The tiny edition has too few messages for packing to pay.
    pub const fn of(plain: &'static str, packed: &'static [u8]) -> Self {
        Self(if is_tiny() { plain.as_bytes() } else { packed })
    }
}

/// Writes out one byte of a message. A LF ends a line.
pub fn unpack(byte: u8, out: &mut impl Output) {
    let (mut waiting, mut count, mut next) = ([0; MOST_LEVELS], 0_usize, byte);
    loop {
        while !is_tiny() && next >= 128 {
            [next, waiting[count % MOST_LEVELS]] = PAIRS[usize::from(next - 128)];
            count += 1;
        }
        if next == b'\n' {
            out.byte(b'\r');
        }
        out.byte(next);
        if count == 0 {
            return;
        }
        count -= 1;
        next = waiting[count % MOST_LEVELS];
    }
}
