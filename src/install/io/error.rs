//! Why a command can fail.

use crate::install::io::message::{Message, message};
use crate::parts::is_tiny;

/// Its message, which is empty if that has been printed already.
#[derive(Clone, Copy)]
pub struct Error(pub Message);

impl Error {
    pub const REPORTED: Self = Self(Message::NONE);
    pub const NOT_INSTALLED: Self = Self(message!("not installed."));
    pub const NO_AMIS_NUMBER: Self = Self(message!("not installed: INT 2Dh has no free number."));
    pub const NO_ROOM: Self = Self(message!("not installed: there is not enough memory."));
    pub const NO_ROOM_FOR_LINES: Self =
        Self(message!("not installed: there is not enough memory for that many lines of /SB."));
    pub const NO_OVERLAY: Self =
        Self(message!("/U, /L and /SAVE work only as a command, with enough memory."));
    pub const OTHER_BUILD_IS_DEVICE: Self =
        Self(message!("another version is loaded by CONFIG.SYS."));
    pub const NO_FIRST_INSTANCE: Self =
        Self(message!("ANSI.SHP needs ANSI.COM to be installed before the multitasker starts."));
    pub const OTHER_BUILD_STAYS: Self =
        Self(message!("the installed version refuses to be removed."));
    pub const OTHER_BUILD_IS_HOOKED: Self =
        Self(message!("can't remove it: a later program has hooked its interrupts."));
    pub const IS_HOOKED: Self =
        Self(message!("turned OFF, not removed: a later program has hooked its interrupts."));
    pub const IS_DEVICE: Self =
        Self(message!("it was loaded from CONFIG.SYS, and can't be freed. ANSI OFF turns it off."));
    pub const BEFORE_WINDOW: Self =
        Self(message!("it was installed before DESQview, and can't be removed in a window."));
    pub const BUFFER_IS_SET: Self = Self(message!("/B works only when installing. Use /U first."));
    pub const OTHER_BUILD: Self =
        Self(message!("another version is installed. Remove it with /U first."));
    pub const OTHER_EDITION: Self = Self(if !is_tiny() {
        message!("TINYANSI.COM is installed. TINYANSI /U removes it.")
    } else {
        message!("ANSI.COM is installed. ANSI /U removes it.")
    });
}
