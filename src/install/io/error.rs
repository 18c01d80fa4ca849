//! Why a command can fail.

use crate::parts::is_tiny;

/// Its message, which is empty if that has been printed already.
#[derive(Clone, Copy)]
pub struct Error(pub &'static &'static str);

impl Error {
    pub const REPORTED: Self = Self(&"");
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
    pub const OTHER_EDITION: Self = Self(if !is_tiny() {
        &"TINYANSI.COM is installed. TINYANSI /U removes it."
    } else {
        &"ANSI.COM is installed. ANSI /U removes it."
    });
}
