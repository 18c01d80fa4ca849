//! An INT 21h call arrives on the program's stack, which may have room for no more than DOS would
//! have pushed. So the work is done as DOS would do it: on DOS's stack, with the InDOS flag set.

use crate::instance::DosStacks;
use crate::resident::caller::Caller;
use crate::resident::settings::settings;
use core::mem::MaybeUninit;

unsafe extern "C" {
    fn call_on_stack(segment: u16, top: u16, entry: extern "C" fn());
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
    #[inline(always)]
    pub fn check() -> Option<Self> {
        is_idle().then_some(Self(()))
    }

    /// On the stack that DOS takes for the caller's function.
    pub fn run_as_dos(self, caller: &Caller, entry: extern "C" fn()) {
        const LAST_CHARACTER_CALL: u8 = 0x0C;
        let mut stack = dos_stacks().character_stack;
        if caller.ah > LAST_CHARACTER_CALL {
            stack = dos_stacks().stack;
        }
        // SAFETY: DOS is idle, so that stack is free, and the flag keeps others from entering it.
        unsafe {
            settings().in_dos.set_byte(1);
            call_on_stack(settings().in_dos.segment, stack, entry);
            settings().in_dos.set_byte(0);
        }
    }
}

fn is_idle() -> bool {
    settings().in_dos.byte() | dos_stacks().critical_error.byte() == 0
}
