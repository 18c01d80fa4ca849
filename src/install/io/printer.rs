//! Buffered standard output, and error messages.

use crate::command::listing::Output;
use crate::command::words::Item;
use crate::hardware::dos;
use crate::hardware::handles::STANDARD_ERROR;
use crate::install::io::message::{Message, message, unpack};
use crate::parts::is_tiny;

/// There is one, and its state has a fixed place, so that nothing need be passed for it.
pub struct Printer(());

struct State {
    buffer: [u8; if is_tiny() { 16 } else { 64 }],
    length: usize,
    handle: u16,
    usual_handle: u16,
    error_handle: u16,
    has_failed: bool,
}

impl Printer {
    /// # Safety
    /// There must be no other.
    pub unsafe fn new(handle: u16) -> Self {
        let mut printer = Self(());
        let state = printer.state();
        (state.handle, state.usual_handle, state.error_handle) = (handle, handle, handle);
        printer
    }

    fn state(&mut self) -> &mut State {
        // SAFETY: any bytes that are 0 are such a state.
        static mut STATE: State = unsafe { core::mem::zeroed() };
        let state = &raw mut STATE;
        // SAFETY: it is the only printer's.
        unsafe { &mut *state }
    }

    /// It is for `/L` and `/SAVE`, whose output is a file that will be read back.
    pub fn send_errors_to_stderr(&mut self) {
        self.state().error_handle = STANDARD_ERROR;
    }

    /// Starts a line that says what is wrong.
    pub fn begin_error(&mut self) {
        if Item::List.exists() {
            self.flush();
            self.state().handle = self.state().error_handle;
        }
        self.words(if is_tiny() { message!("TINYANSI: ") } else { message!("ANSI: ") });
    }

    pub fn begin_error_at(&mut self, file: &[u8], line: u16) {
        self.begin_error();
        self.text(file);
        self.words(message!(", line "));
        self.number(line);
        self.words(message!(": "));
    }

    pub fn end_error(&mut self) {
        self.end_line();
        if Item::List.exists() {
            self.flush();
            self.state().handle = self.state().usual_handle;
        }
    }

    pub fn error(&mut self, why: Message, about: &[u8]) {
        self.begin_error();
        self.words(why);
        self.text(about);
        self.end_error();
    }

    pub fn words(&mut self, text: Message) {
        text.write(self);
    }

    pub fn line(&mut self, text: Message) {
        self.words(text);
        self.end_line();
    }

    pub fn end_line(&mut self) {
        unpack(b'\n', self);
    }

    /// False if anything so far could not be written.
    pub fn flush(&mut self) -> bool {
        let State { buffer, length, handle, has_failed, .. } = self.state();
        if !dos::write(*handle, buffer.get(..core::mem::take(length)).unwrap_or_default()) {
            *has_failed = true;
        }
        !*has_failed
    }
}

impl Output for Printer {
    fn byte(&mut self, byte: u8) {
        let State { buffer, length, .. } = self.state();
        if let Some(place) = buffer.get_mut(*length) {
            *place = byte;
        }
        *length += 1;
        if *length == buffer.len() {
            self.flush();
        }
    }
}
