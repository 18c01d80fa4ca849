//! Buffered standard output.

use super::FAILURE;
use crate::hardware::dos;
use crate::hardware::handles::{STANDARD_ERROR, STANDARD_OUTPUT};
use crate::keys::listing::Output;

pub struct Printer {
    buffer: [u8; 250],
    length: usize,
    handle: u16,
    complaints_handle: u16,
    has_failed: bool,
}

impl Printer {
    pub fn new() -> Self {
        Self {
            buffer: [0; _],
            length: 0,
            handle: STANDARD_OUTPUT,
            complaints_handle: STANDARD_OUTPUT,
            has_failed: false,
        }
    }

    /// For when the output is a file that will be read back.
    pub fn keep_complaints_apart(&mut self) {
        self.complaints_handle = STANDARD_ERROR;
    }

    /// Gives the exit code for a failure.
    pub fn complain(&mut self, why: &str, about: &[u8]) -> u8 {
        self.flush();
        self.handle = self.complaints_handle;
        self.words("ANSI: ");
        self.words(why);
        self.text(about);
        self.line("");
        self.flush();
        self.handle = STANDARD_OUTPUT;
        FAILURE
    }

    pub fn words(&mut self, text: &str) {
        self.text(text.as_bytes());
    }

    pub fn line(&mut self, text: &str) {
        self.words(text);
        self.text(b"\r\n");
    }

    /// False if anything so far could not be written.
    pub fn flush(&mut self) -> bool {
        let length = core::mem::take(&mut self.length);
        self.has_failed |= !dos::write(self.handle, self.buffer.get(..length).unwrap_or_default());
        !self.has_failed
    }
}

impl Output for Printer {
    #[inline(never)]
    fn byte(&mut self, byte: u8) {
        if self.length == self.buffer.len() {
            self.flush();
        }
        if let Some(place) = self.buffer.get_mut(self.length) {
            *place = byte;
            self.length += 1;
        }
    }
}
