//! The calls that fill and empty 4DOS's KEYSTACK.

use super::machine::OwnMemory;
use super::{Driver, Verdict};
use crate::buffer::Memory;
use crate::hardware::bios;
use crate::keys::Access;
use crate::keys::keystack::{CAPACITY, Keystack, Next};
use core::ptr::with_exposed_provenance_mut;

impl Driver {
    fn keystack(&mut self) -> &mut Keystack {
        // SAFETY: with this part, the installer puts one after the buffer, and only we use it.
        unsafe { &mut *with_exposed_provenance_mut(self.console.terminal.buffer.bounds.end.into()) }
    }

    #[inline(never)]
    #[unsafe(link_section = ".part.keystack")]
    pub(super) fn stacked_key(&mut self, access: Access) -> Verdict {
        if self.keystack().is_empty() {
            return Verdict::PassOn;
        }
        self.quiet_function = u8::MAX;
        loop {
            match self.keystack().next(&OwnMemory, access, bios::TIMER_LOW.word()) {
                Next::Keystroke(keystroke) => {
                    self.caller.set_ax(keystroke);
                    return Verdict::Done;
                }
                Next::Wait if access == Access::Read => {}
                Next::Wait => return Verdict::Incomplete,
                Next::Empty => return Verdict::PassOn,
            }
        }
    }

    /// INT 2Fh AX=D44Fh.
    #[inline(never)]
    #[unsafe(link_section = ".part.keystack")]
    pub(super) fn keystack_call(&mut self) -> Verdict {
        const CHECK: u16 = 0;
        const LOAD: u16 = 1;
        const INSTALLED: u16 = 0x44DD;
        match self.caller.bx {
            CHECK => self.caller.set_ax(INSTALLED),
            LOAD if self.caller.cx <= CAPACITY => {
                let start = self.console.terminal.buffer.bounds.end + size_of::<Keystack>() as u16;
                let bytes = 2 * self.caller.cx;
                for index in 0..bytes {
                    OwnMemory.set(start + index, self.caller.ds_dx.plus(index).byte());
                }
                self.keystack().load(start, start + bytes);
                self.caller.set_ax(0);
            }
            _ => return Verdict::PassOn,
        }
        Verdict::Done
    }
}
