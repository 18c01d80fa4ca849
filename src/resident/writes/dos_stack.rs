//! An INT 21h call arrives on the program's stack, which may have room for no more than DOS would
//! have pushed. So the work is done as DOS would do it: on DOS's stack, with the InDOS flag set.

use crate::instance::DosStacks;
use crate::resident::caller::Caller;
use crate::resident::settings::settings;
use core::mem::MaybeUninit;

unsafe extern "C" {
    fn call_as_dos(function: u8, entry: extern "C" fn());
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut DOS_STACKS: MaybeUninit<DosStacks> = MaybeUninit::zeroed();

fn dos_stacks() -> &'static DosStacks {
    // SAFETY: the installer has filled it in, and nothing changes it.
    unsafe { &*(&raw const DOS_STACKS).cast() }
}

/// Proof that DOS is idle. Interrupts are off until it is used.
pub struct Idle(());

impl Idle {
    pub fn check() -> Option<Self> {
        is_idle().then_some(Self(()))
    }

    /// On the stack that DOS takes for the caller's function.
    pub fn run_as_dos(self, caller: &Caller, entry: extern "C" fn()) {
        // SAFETY: DOS is idle, so that stack is free, and its flag then keeps others from entering.
        unsafe { call_as_dos(caller.ah, entry) }
    }

    /// On the stack of AH=01h to 0Ch, which is free even in a critical error's handler.
    #[inline(always)]
    pub fn run_as_character_call(self, entry: extern "C" fn()) {
        // SAFETY: as above.
        unsafe { call_as_dos(1, entry) }
    }
}

fn is_idle() -> bool {
    settings().in_dos.byte() | dos_stacks().critical_error.byte() == 0
}
