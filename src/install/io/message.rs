//! What the command says. ANSI.COM keeps its messages packed, which saves a third of their bytes.
//!
//! build.rs makes the macro `message!`, with an arm for each text that this folder's source gives it.

use crate::command::listing::Output;
use crate::parts::is_tiny;
use core::ptr::NonNull;

// In a packed text, a byte from 128 up stands for one of `PAIRS`, whose bytes may be such too, for
// at most `MOST_LEVELS`.
include!(concat!(env!("OUT_DIR"), "/messages.rs"));

pub(crate) use message;

/// It points to a text that ends in a NUL, which takes less code to pass than a slice.
#[derive(Clone, Copy)]
pub struct Message(NonNull<u8>);

impl Message {
    pub const NONE: Self = Self::new(b"\0");

    pub const fn new(text: &'static [u8]) -> Self {
        assert!(matches!(text, [.., 0]));
        Self(NonNull::from_ref(text).cast())
    }

    /// The tiny edition has too few messages for packing to pay.
    pub const fn of(plain: &'static [u8], packed: &'static [u8]) -> Self {
        Self::new(if is_tiny() { plain } else { packed })
    }

    pub fn is_empty(self) -> bool {
        // SAFETY: it has at least its NUL.
        unsafe { self.0.read() == 0 }
    }

    pub fn write(mut self, out: &mut impl Output) {
        while !self.is_empty() {
            // SAFETY: its NUL is still to come.
            unsafe {
                unpack(self.0.read(), out);
                self.0 = self.0.add(1);
            }
        }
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
