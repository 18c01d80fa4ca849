//! Finds out how DOS calls an interrupt, by listening in while it does.

use crate::hardware::bios::keyboard;
use crate::hardware::dos::{self, Purpose};
use crate::hardware::far::{Far, far};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Heard {
    pub stack: Far,
    ax: u16,
    /// The caller's; 0 if there was no call.
    pub segment: u16,
}

impl Heard {
    pub const NOTHING: Self = Self { stack: Far::NULL, ax: 0, segment: 0 };

    pub fn is_something(&self) -> bool {
        self.segment != 0
    }
}

unsafe extern "C" {
    /// An interrupt handler that fills in `heard`, and goes on to `listener_previous`.
    safe static listener: u8;
    static mut heard: Heard;
    static mut listener_previous: Far;
}

/// Does something to a handle of CON, with the listener on an interrupt.
#[inline(always)]
fn listen(interrupt: u8, previous: Far, action: impl FnOnce(u16)) -> Heard {
    let Some(console) = dos::open(b"CON", Purpose::Both) else { return Heard::NOTHING };
    let vector = Far::vector(interrupt);
    let handler = vector.pointer();
    // SAFETY: the listener is unhooked before this returns; Ctrl-C is ignored meanwhile.
    unsafe {
        (heard, listener_previous) = (Heard::NOTHING, previous);
        dos::link(vector, far(&raw const listener));
        action(console);
        dos::link(vector, handler);
        dos::close(console);
        heard
    }
}

/// Writes to CON; what reaches INT 29h is not seen.
#[inline(never)]
pub fn to_output(text: &[u8]) -> Heard {
    listen(0x29, far(&raw const dos::just_return), |console| _ = dos::write(console, text))
}

/// Whether a raw write reaches INT 29h too. It is of a character that does no harm if it is seen.
pub fn hears_raw_output() -> bool {
    listen(0x29, far(&raw const dos::just_return), |console| {
        dos::make_raw(console);
        dos::write(console, b"\r");
    });
    // Testing the result itself becomes a 64-bit comparison, which `lower` refuses.
    // SAFETY: the listener is unhooked.
    unsafe { heard.segment != 0 }
}

/// The INT 16h function by which DOS looks for a key.
pub fn to_key_status() -> u8 {
    let call = listen(0x16, Far::vector(0x16).pointer(), dos::look_for_input);
    (call.ax >> 8) as u8 & keyboard::ENHANCED | keyboard::STATUS
}
