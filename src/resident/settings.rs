//! The settings, which the installer has made.

use crate::instance::Settings;
use core::mem::MaybeUninit;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut SETTINGS: MaybeUninit<Settings> = MaybeUninit::zeroed();

pub fn settings() -> &'static Settings {
    // SAFETY: the installer fills them in, and changes them only between our calls.
    unsafe { &*(&raw const SETTINGS).cast() }
}
