//! The calls that fill and empty 4DOS's KEYSTACK.

use crate::console::keys::Access;
use crate::console::keys::keystack::{CAPACITY, Keystack, Next};
use crate::hardware::{bios, interrupts};
use crate::resident::caller::Caller;
use core::ptr::with_exposed_provenance_mut;

static mut KEYSTACK: Keystack = Keystack::EMPTY;

/// Where the installer has made room for the keystrokes; 0 in an instance that has none.
#[unsafe(no_mangle)]
static mut KEYSTACK_ROOM: u16 = 0;

/// The address of a keystroke.
fn place(index: u16) -> *mut u16 {
    // SAFETY: only the installer writes it.
    with_exposed_provenance_mut(usize::from(unsafe { KEYSTACK_ROOM } + 2 * index))
}

/// A read waits out gaps and pauses.
pub fn next(access: Access) -> Next {
    let stack = &raw mut KEYSTACK;
    loop {
        // SAFETY: the stack asks only for keystrokes that `call` has stored. An interrupt that
        // reads keys meanwhile can make it skip one, but not leave the room.
        let next = unsafe {
            (*stack).next(|index| place(index).read_unaligned(), access, bios::TIMER_LOW.word())
        };
        if next != Next::Wait || access == Access::Peek {
            return next;
        }
        interrupts::enable();
    }
}

/// INT 2Fh AX=D44Fh.
pub fn call(caller: &mut Caller) -> bool {
    const CHECK: u16 = 0;
    const LOAD: u16 = 1;
    const INSTALLED: u16 = 0x44DD;
    match caller.bx {
        _ if place(0).is_null() => return false,
        CHECK => caller.set_ax(INSTALLED),
        LOAD if caller.cx <= CAPACITY => {
            // SAFETY: the room holds that many, and an interrupt meanwhile finds the stack empty.
            unsafe {
                KEYSTACK = Keystack::EMPTY;
                interrupts::enable();
                for index in 0..caller.cx {
                    place(index).write_unaligned(caller.ds_dx.plus(2 * index).word());
                }
                KEYSTACK = Keystack::holding(caller.cx);
            }
            caller.set_ax(0);
        }
        _ => return false,
    }
    true
}
