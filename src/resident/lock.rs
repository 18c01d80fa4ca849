//! The console, and the lock that lets one call at a time use it.

use super::buffer::InstanceMemory;
use super::screen::{PcScreen, speaker};
use super::states::Statics;
use crate::console::Console;
use crate::console::buffer::{Bounds, Buffer};
use crate::console::terminal::{Machine, Terminal};
use crate::parts::Part;
use core::ops::{Deref, DerefMut};

pub struct Pc;

impl Machine for Pc {
    type Screen = PcScreen;
    type Memory = InstanceMemory;
}

pub type PcConsole = Console<Pc, Statics>;

/// The installer sets the buffer's bounds.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut CONSOLE: PcConsole = {
    let terminal = Terminal::new(PcScreen::NEW, Buffer::new(InstanceMemory, Bounds::NONE));
    // SAFETY: the console asks one store only for filters, and the other only for dialects.
    unsafe { Console::new(terminal, Statics::new(), Statics::new()) }
};

/// 0 while the console is free. Else 1, and one more for each time that DOS has polled the keyboard
/// since it was locked.
#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut LOCK: u8 = 0;

/// Gives access to the console, and unlocks it when dropped.
pub struct Lock(());

impl Lock {
    /// None if this call has interrupted one that holds the lock.
    #[inline(always)]
    pub fn take() -> Option<Self> {
        // SAFETY: an interrupt between the test and the setting unlocks again before it returns.
        unsafe {
            if LOCK != 0 {
                return None;
            }
            LOCK = 1;
        }
        Some(Self(()))
    }

    /// The same for when DOS polls the keyboard. It may do so once for an interrupt in mid-write.
    /// If it goes on polling, it is waiting for a key, so the holder will never return, and the
    /// lock is forced.
    #[inline(always)]
    pub fn take_for_poll() -> Option<Self> {
        // SAFETY: the lock is forced only if it is free, or if its holder is gone.
        unsafe {
            if matches!(LOCK, 0 | u8::MAX) {
                return Some(Self::force());
            }
            LOCK += 1;
        }
        None
    }

    /// Takes the lock even from a call that holds it.
    ///
    /// # Safety
    /// That call must be one that will never return, as when its program has ended.
    pub unsafe fn force() -> Self {
        // SAFETY: the caller's promise.
        if Part::Music.is_in() && unsafe { LOCK } != 0 {
            speaker::stop_tone();
        }
        // SAFETY: the caller's promise.
        unsafe { LOCK = 1 };
        let mut lock = Self(());
        lock.terminal().screen.forget();
        lock
    }

    /// # Safety
    /// This call must have taken the lock earlier, and have forgotten it instead of dropping it.
    #[inline(always)]
    pub unsafe fn resume() -> Self {
        Self(())
    }
}

/// # Safety
/// Nobody else may use the console while this is in use.
#[inline(always)]
pub unsafe fn unlocked_console() -> &'static mut PcConsole {
    let console = &raw mut CONSOLE;
    // SAFETY: the caller's promise.
    unsafe { &mut *console }
}

/// Makes the hook serve DOS's polls from now on, whoever holds the lock. See `Keys::is_unused`.
pub fn stop_ignoring_polls() {
    // SAFETY: no Rust code reads this field, and all that write it write the same.
    unsafe { CONSOLE.dispatcher.terminal.keys.is_unused = false };
}

impl Drop for Lock {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: only the holder clears it.
        unsafe { LOCK = 0 };
    }
}

impl Deref for Lock {
    type Target = PcConsole;

    fn deref(&self) -> &PcConsole {
        // SAFETY: there is one holder at a time.
        unsafe { unlocked_console() }
    }
}

impl DerefMut for Lock {
    fn deref_mut(&mut self) -> &mut PcConsole {
        // SAFETY: there is one holder at a time.
        unsafe { unlocked_console() }
    }
}
