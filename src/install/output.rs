//! Buffered standard output, and why a command can fail.

use crate::command::listing::Output;
use crate::hardware::dos;
use crate::hardware::handles::STANDARD_ERROR;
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
    pub const BUFFER_IS_SET: Self = Self(&"/B works only when installing. Use /U first.");
    pub const OTHER_BUILD: Self = Self(&"another version is installed. Remove it with /U first.");
    pub const OTHER_EDITION: Self = Self(if IS_FULL {
        &"TINYANSI.COM is installed. TINYANSI /U removes it."
    } else {
        &"ANSI.COM is installed. ANSI /U removes it."
    });
}

/// There is one, and its state has a fixed place, so that nothing need be passed for it.
pub struct Printer(());

struct State {
    buffer: [u8; if IS_FULL { 64 } else { 16 }],
    length: usize,
    handle: u16,
    usual_handle: u16,
    complaints_handle: u16,
    has_failed: bool,
}

impl Printer {
    /// # Safety
    /// There must be no other.
    pub unsafe fn new(handle: u16) -> Self {
        let mut printer = Self(());
        let state = printer.state();
        (state.handle, state.usual_handle, state.complaints_handle) = (handle, handle, handle);
        printer
    }

    #[inline(always)]
    fn state(&mut self) -> &mut State {
        // SAFETY: any bytes that are 0 are such a state.
        static mut STATE: State = unsafe { core::mem::zeroed() };
        let state = &raw mut STATE;
        // SAFETY: it is the only printer's.
        unsafe { &mut *state }
    }

    /// For when the output is a file that will be read back.
    pub fn keep_complaints_apart(&mut self) {
        self.state().complaints_handle = STANDARD_ERROR;
    }

    /// Starts a line that says what is wrong.
    #[inline(never)]
    pub fn begin_complaint(&mut self) {
        if IS_FULL {
            self.flush();
            self.state().handle = self.state().complaints_handle;
        }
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
        if IS_FULL {
            self.flush();
            self.state().handle = self.state().usual_handle;
        }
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
        let State { buffer, length, handle, has_failed, .. } = self.state();
        if !dos::write(*handle, buffer.get(..core::mem::take(length)).unwrap_or_default()) {
            *has_failed = true;
        }
        !*has_failed
    }
}

impl Output for Printer {
    #[inline(never)]
    fn byte(&mut self, byte: u8) {
        let State { buffer, length, .. } = self.state();
        buffer[*length % buffer.len()] = byte;
        *length += 1;
        if *length == buffer.len() {
            self.flush();
        }
    }
}
