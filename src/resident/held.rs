//! The console's state, which one call at a time may hold.

use super::screen::{PcScreen, speaker};
use crate::console::Console;
use crate::console::buffer::{Bounds, Buffer, Contents, Inside, Memory};
use crate::console::keys::Switches;
use crate::parts::Part;
use core::ops::{Deref, DerefMut};
use core::ptr::{with_exposed_provenance, with_exposed_provenance_mut};

pub type PcConsole = Console<PcScreen, OwnMemory>;

/// The installer sets the bounds.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut CONSOLE: PcConsole =
    Console::new(PcScreen::NEW, Buffer::new(OwnMemory, Bounds::new(0, 0)));

/// 0 while the console is free. Else 1, and one more for each look of DOS's at the keyboard since.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut HOLD: u8 = 0;

pub struct Held(());

impl Held {
    /// None if this call has interrupted one that holds it.
    #[inline(always)]
    pub fn take() -> Option<Self> {
        // SAFETY: an interrupt between the test and the setting lets go again before it returns.
        unsafe {
            if HOLD != 0 {
                return None;
            }
            HOLD = 1;
        }
        Some(Self(()))
    }

    /// For a look of DOS's at the keyboard, which may be made for an interrupt in mid-write. But if
    /// DOS goes on looking, it is waiting for a key, and the holder is gone for good.
    #[inline(always)]
    pub fn take_patiently() -> Option<Self> {
        // SAFETY: as said above.
        unsafe {
            if matches!(HOLD, 0 | u8::MAX) {
                return Some(Self::seize());
            }
            HOLD += 1;
        }
        None
    }

    /// Takes it even from a call that holds it.
    ///
    /// # Safety
    /// That call must be one that will never return, as when its program has ended.
    #[inline(never)]
    pub unsafe fn seize() -> Self {
        // SAFETY: the caller's promise.
        if Part::Music.is_in() && unsafe { HOLD } != 0 {
            speaker::stop_tone();
        }
        // SAFETY: the caller's promise.
        unsafe { HOLD = 1 };
        let mut held = Self(());
        held.terminal.screen.forget();
        held
    }

    /// # Safety
    /// This call must have taken it earlier, and have forgotten that hold instead of dropping it.
    #[inline(always)]
    pub unsafe fn resume() -> Self {
        Self(())
    }
}

/// # Safety
/// Nobody else may use the console while this is in use.
#[inline(always)]
pub unsafe fn unheld() -> &'static mut PcConsole {
    let console = &raw mut CONSOLE;
    // SAFETY: the caller's promise.
    unsafe { &mut *console }
}

/// Ends the tiny edition's passing on of DOS's looks at the keyboard, whoever holds the console.
#[inline(always)]
pub fn ask_for_status_checks() {
    // SAFETY: in that edition no Rust code reads this field, and all that write it write the same.
    unsafe { CONSOLE.terminal.keys.switches = Switches::NONE };
}

impl Drop for Held {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: only the holder clears it.
        unsafe { HOLD = 0 };
    }
}

impl Deref for Held {
    type Target = PcConsole;

    fn deref(&self) -> &PcConsole {
        // SAFETY: there is one holder at a time.
        unsafe { unheld() }
    }
}

impl DerefMut for Held {
    fn deref_mut(&mut self) -> &mut PcConsole {
        // SAFETY: there is one holder at a time.
        unsafe { unheld() }
    }
}

unsafe extern "C" {
    static mut BUFFER: u8;
}

/// The instance's memory from `BUFFER` on. An address is an offset in the instance's segment, where
/// any can be read.
pub struct OwnMemory;

impl Contents for OwnMemory {
    fn start(&self) -> u16 {
        (&raw mut BUFFER).expose_provenance() as u16
    }

    fn get(&self, address: u16) -> u8 {
        // SAFETY: see above.
        unsafe { *with_exposed_provenance(address.into()) }
    }

    fn word(&self, address: u16) -> u16 {
        // SAFETY: see above.
        unsafe { with_exposed_provenance::<u16>(address.into()).read_unaligned() }
    }
}

impl Memory for OwnMemory {
    fn set(&mut self, place: Inside, byte: u8) {
        // SAFETY: the place is within the buffer.
        unsafe { *with_exposed_provenance_mut(place.address().into()) = byte }
    }

    fn set_word(&mut self, place: Inside, word: u16) {
        // SAFETY: the place is within the buffer.
        unsafe { with_exposed_provenance_mut::<u16>(place.address().into()).write_unaligned(word) }
    }
}
