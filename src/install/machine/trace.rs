//! Finds out how DOS calls an interrupt, by hooking it while DOS carries out a request.

use crate::hardware::dos::{self, Purpose};
use crate::hardware::far::{Far, far};
use crate::parts::Part;

/// The last call. All is 0 if there was none.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Call {
    pub stack: Far,
    /// Where it returns to.
    pub caller: Far,
    pub ax: u16,
}

impl Call {
    pub fn happened(&self) -> bool {
        self.caller.segment != 0
    }
}

unsafe extern "C" {
    /// An interrupt handler that fills in `traced_call`, and goes on to `tracer_previous`.
    safe static tracer: u8;
    static mut traced_call: Call;
    static mut tracer_previous: Far;
}

/// What DOS is made to do with a handle of CON. No output is seen.
#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    /// A CR, which also sets DOS's count of columns to 0.
    Write,
    /// Three letters and an ESC.
    WriteLetters,
    WriteRaw,
    WriteCharacter,
    PollKeyboard,
}

/// Gives DOS's last call of INT 16h for a poll, and else of INT 29h.
pub fn run(request: Request) -> Call {
    record(request);
    // SAFETY: the tracer is unhooked again.
    unsafe { traced_call }
}

fn record(request: Request) {
    let is_for_key = request == Request::PollKeyboard;
    let vector = Far::vector(if is_for_key { 0x16 } else { 0x29 });
    let (handler, answer) = (vector.pointer(), &raw mut traced_call);
    // SAFETY: the tracer is unhooked before this returns; Ctrl-C is ignored meanwhile.
    unsafe {
        answer.write_bytes(0, 1);
        tracer_previous = if is_for_key { handler } else { far(&raw const dos::just_return) };
        if let Some(console) = dos::open(b"CON", Purpose::Both) {
            dos::link(vector, far(&raw const tracer));
            request.make(console);
            dos::link(vector, handler);
            dos::close(console);
        }
    }
}

impl Request {
    fn make(self, console: u16) {
        match self {
            Self::PollKeyboard => dos::poll_input(console),
            _ if self == Self::Write || !Part::WholeWrites.exists() => {
                _ = dos::write(console, b"\r")
            }
            Self::WriteLetters => _ = dos::write(console, b"abc\x1b"),
            Self::WriteRaw => {
                dos::make_raw(console);
                dos::write(console, b"\r");
            }
            _ => dos::with_output_to(console, || dos::write_character(b'\r')),
        }
    }
}
