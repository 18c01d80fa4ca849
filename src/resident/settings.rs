//! What the installer has decided: the parts, and the settings.

use crate::instance::Settings;
use crate::parts::Part;
use core::mem::MaybeUninit;

unsafe extern "C" {
    /// `lower` makes this a jump that the installer keeps or drops.
    safe fn is_part_in(number: u8) -> bool;
}

impl Part {
    #[inline(always)]
    pub fn is_in(self) -> bool {
        self.exists() && is_part_in(self as u8)
    }
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut SETTINGS: MaybeUninit<Settings> = MaybeUninit::zeroed();

pub fn settings() -> &'static Settings {
    // SAFETY: the installer fills them in, and changes them only between our calls.
    unsafe { &*(&raw const SETTINGS).cast() }
}
