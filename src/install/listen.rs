//! Finds out how DOS calls an interrupt, by listening in while it does.

use crate::hardware::dos::{self, Purpose};
use crate::hardware::far::{Far, far};
use crate::parts::IS_FULL;

/// The last call. All is 0 if there was none.
#[repr(C)]
pub struct Heard {
    pub stack: Far,
    /// Where it returns to.
    pub caller: Far,
    pub ax: u16,
}

impl Heard {
    pub fn is_something(&self) -> bool {
        self.caller.segment != 0
    }
}

unsafe extern "C" {
    /// An interrupt handler that fills in `heard`, and goes on to `listener_previous`.
    safe static listener: u8;
    static mut heard: Heard;
    static mut listener_previous: Far;
}

/// What DOS is made to do with a handle of CON. No output is seen.
#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    /// A CR, which also sets DOS's count of columns to 0.
    Write,
    /// Three letters and an ESC.
    WriteLetters,
    WriteRaw,
    WriteCharacter,
    LookForKey,
}

/// The answer lasts only until the next errand.
#[inline(never)]
pub fn to(errand: Errand) -> &'static Heard {
    let is_for_key = errand == Errand::LookForKey;
    let vector = Far::vector(if is_for_key { 0x16 } else { 0x29 });
    let (handler, answer) = (vector.pointer(), &raw mut heard);
    // SAFETY: the listener is unhooked before this returns; Ctrl-C is ignored meanwhile.
    unsafe {
        answer.write_bytes(0, 1);
        listener_previous = if is_for_key { handler } else { far(&raw const dos::just_return) };
        if let Some(console) = dos::open(b"CON", Purpose::Both) {
            dos::link(vector, far(&raw const listener));
            errand.run(console);
            dos::link(vector, handler);
            dos::close(console);
        }
        &*answer
    }
}

impl Errand {
    fn run(self, console: u16) {
        match self {
            Self::LookForKey => dos::look_for_input(console),
            _ if self == Self::Write || !IS_FULL => _ = dos::write(console, b"\r"),
            Self::WriteLetters => _ = dos::write(console, b"abc\x1b"),
            Self::WriteRaw => {
                dos::make_raw(console);
                dos::write(console, b"\r");
            }
            _ => dos::with_output_to(console, || dos::write_character(b'\r')),
        }
    }
}
