//! Buffered standard output, and why a command can fail.

use crate::command::listing::Output;
use crate::hardware::dos;
use crate::hardware::handles::STANDARD_ERROR;

#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    NotInstalled,
    Rival,
    NoAmisNumber,
    NoRoom,
    NoRoomForLines,
    OnlyAtInstall,
    OnlyInConfigSys,
    NoFirstInstance,
    OtherBuild,
    OtherBuildIsDevice,
    OtherBuildStays,
    OtherBuildIsHooked,
    IsHooked,
    IsDevice,
    BeforeWindow,
}

impl Refusal {
    pub fn text(self) -> &'static str {
        match self {
            Self::NotInstalled => "not installed.",
            Self::Rival => "not installed: another ANSI driver is loaded. ",
            Self::NoAmisNumber => "not installed: INT 2Dh has no free number.",
            Self::NoRoom => "not installed: there is not enough memory.",
            Self::NoRoomForLines => {
                "not installed: there is not enough memory for that many lines of /SB."
            }
            Self::OnlyAtInstall => "that works only when installing. Use ANSI /U first.",
            Self::OnlyInConfigSys => {
                "that works only when installing. Put it on the line in CONFIG.SYS."
            }
            Self::OtherBuildIsDevice => "another version is loaded by CONFIG.SYS.",
            Self::NoFirstInstance => {
                "ANSI.SHP needs ANSI.COM to be installed before the multitasker starts."
            }
            Self::OtherBuild => "another version is installed. Remove it with ANSI /U first.",
            Self::OtherBuildStays => "the installed version refuses to be removed.",
            Self::OtherBuildIsHooked => {
                "can't remove it: a later program has hooked its interrupts."
            }
            Self::IsHooked => "turned OFF, not removed: a later program has hooked its interrupts.",
            Self::IsDevice => {
                "it was loaded from CONFIG.SYS, and can't be freed. ANSI OFF turns it off."
            }
            Self::BeforeWindow => {
                "it was installed before DESQview, and can't be removed in a window."
            }
        }
    }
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
    pub fn new(handle: u16) -> Self {
        Self {
            buffer: [0; _],
            length: 0,
            handle,
            usual_handle: handle,
            complaints_handle: handle,
            has_failed: false,
        }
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
        self.words("ANSI: ");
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
