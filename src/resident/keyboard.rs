//! INT 16h. A request is answered from what is pending, or else by the BIOS, whose answer is
//! translated if DOS asked. Nothing is remembered across a DOS call, so one may never return.

use super::{Driver, Verdict, settings};
use crate::instance::{EMULATOR_SEGMENT, part};
use crate::keys::Access;

impl Driver {
    #[inline(never)]
    fn serves_caller(&self) -> bool {
        settings().is_on
            && (settings().in_dos.byte() != 0 || self.caller.code_segment() == EMULATOR_SEGMENT)
    }

    pub(super) fn key_request(&mut self) -> Verdict {
        const STATUS: u8 = 1;
        let access = if self.caller.ah() & STATUS == 0 { Access::Read } else { Access::Peek };
        if self.serves_caller() {
            let terminal = &mut self.console.terminal;
            if terminal.keys.pending(&terminal.buffer, access, &mut self.caller.al_ah) {
                return Verdict::Done;
            }
            // An older DOS asks in the way that hides F11, F12 and the grey keys.
            self.caller.set_ah(self.caller.ah() | settings().enhanced_keyboard);
            self.quiet_function = STATUS | settings().enhanced_keyboard;
        }
        if settings().has(part::KEYSTACK) { self.stacked_key(access) } else { Verdict::PassOn }
    }

    pub(super) fn key_read(&mut self) -> Verdict {
        self.translate_key(Access::Read)
    }

    pub(super) fn key_seen(&mut self) -> Verdict {
        self.translate_key(Access::Peek)
    }

    #[inline(never)]
    fn translate_key(&mut self, access: Access) -> Verdict {
        if self.serves_caller() {
            let terminal = &mut self.console.terminal;
            terminal.keys.translate(&terminal.buffer, access, &mut self.caller.al_ah);
        }
        Verdict::Done
    }
}
