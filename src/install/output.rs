//! Buffered standard output, and why a command can fail.

use crate::command::listing::Output;
use crate::hardware::dos;
use crate::hardware::handles::{STANDARD_ERROR, STANDARD_OUTPUT};
use crate::parts::IS_FULL;

/// Why a command has failed. With an empty text, that has been said already.
#[derive(Clone, Copy)]
pub struct Refusal(pub &'static &'static str);

impl Refusal {
    pub const SAID: Self = Self(&"");
    pub const NOT_INSTALLED: Self = Self(&"not installed.");
    pub const NO_AMIS_NUMBER: Self = Self(&"not installed: INT 2Dh has no free number.");
    pub const NO_ROOM: Self = Self(&"not installed: there is not enough memory.");
    pub const NO_ROOM_FOR_LINES: Self =
        Self(&"not installed: there is not enough memory for that many lines of /SB.");
    pub const ONLY_IN_CONFIG_SYS: Self =
        Self(&"that works only when installing. Put it on the line in CONFIG.SYS.");
    pub const OTHER_BUILD_IS_DEVICE: Self = Self(&"another version is loaded by CONFIG.SYS.");
    pub const NO_FIRST_INSTANCE: Self =
        Self(&"ANSI.SHP needs ANSI.COM to be installed before the multitasker starts.");
    pub const OTHER_BUILD_STAYS: Self = Self(&"the installed version refuses to be removed.");
    pub const OTHER_BUILD_IS_HOOKED: Self =
        Self(&"can't remove it: a later program has hooked its interrupts.");
    pub const IS_HOOKED: Self =
        Self(&"turned OFF, not removed: a later program has hooked its interrupts.");
    pub const IS_DEVICE: Self =
        Self(&"it was loaded from CONFIG.SYS, and can't be freed. ANSI OFF turns it off.");
    pub const BEFORE_WINDOW: Self =
        Self(&"it was installed before DESQview, and can't be removed in a window.");
    pub const ONLY_AT_INSTALL: Self = Self(&"that works only when installing. Use /U first.");
    pub const OTHER_BUILD: Self = Self(&"another version is installed. Remove it with /U first.");
    pub const OTHER_EDITION: Self = Self(if IS_FULL {
        &"TINYANSI.COM is installed. TINYANSI /U removes it."
    } else {
        &"ANSI.COM is installed. ANSI /U removes it."
    });
}

pub struct Printer {
    buffer: [u8; 128],
    length: usize,
    handle: u16,
    usual_handle: u16,
    complaints_handle: u16,
    has_failed: bool,
}

impl Printer {
    pub const NEW: Self = Self {
        buffer: [0; _],
        length: 0,
        handle: STANDARD_OUTPUT,
        usual_handle: STANDARD_OUTPUT,
        complaints_handle: STANDARD_OUTPUT,
        has_failed: false,
    };

    pub fn write_to(&mut self, handle: u16) {
        (self.handle, self.usual_handle, self.complaints_handle) = (handle, handle, handle);
    }

    /// For when the output is a file that will be read back.
    pub fn keep_complaints_apart(&mut self) {
        self.complaints_handle = STANDARD_ERROR;
    }

    /// Starts a line that says what is wrong.
    #[inline(never)]
    pub fn begin_complaint(&mut self) {
        self.flush();
        self.handle = self.complaints_handle;
        self.words(if IS_FULL { "ANSI: " } else { "TINYANSI: " });
    }

    #[inline(never)]
    pub fn begin_complaint_about(&mut self, file: &[u8], line: u16) {
        self.begin_complaint();
        self.text(file);
        self.words(", line ");
        self.number(line);
        self.words(": ");
    }

    #[inline(never)]
    pub fn end_complaint(&mut self) {
        self.line("");
        self.flush();
        self.handle = self.usual_handle;
    }

    #[inline(never)]
    pub fn complain(&mut self, why: &str, about: &[u8]) {
        self.begin_complaint();
        self.words(why);
        self.text(about);
        self.end_complaint();
    }

    #[inline(never)]
    pub fn words(&mut self, text: &str) {
        self.text(text.as_bytes());
    }

    #[inline(never)]
    pub fn line(&mut self, text: &str) {
        self.words(text);
        self.text(b"\r\n");
    }

    /// False if anything so far could not be written.
    #[inline(never)]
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
