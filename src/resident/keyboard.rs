//! INT 16h. A request is answered from what is pending, or else by the BIOS, whose answer is
//! translated if DOS asked. Nothing is remembered across a DOS call, so one may never return.

use super::machine::OwnMemory;
use super::{Driver, Verdict, settings};
use crate::buffer::Memory;
use crate::hardware::bios;
use crate::keys::Access;
use crate::keys::keystack::{CAPACITY, Next};

/// DOSBox-X's DOS calls INT 16h from here, and never sets the InDOS flag.
const EMULATOR_SEGMENT: u16 = 0xF000;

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
            if let Some(keystroke) = terminal.keys.pending(&terminal.buffer, access) {
                self.caller.ax = keystroke.get();
                return Verdict::Done;
            }
            // An older DOS asks in the way that hides F11, F12 and the grey keys.
            self.caller.set_ah(self.caller.ah() | settings().enhanced_keyboard);
            self.quiet_function = STATUS | settings().enhanced_keyboard;
        }
        if self.keystack.is_empty() { Verdict::PassOn } else { self.stacked_key(access) }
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
            self.caller.ax = terminal.keys.translate(&terminal.buffer, self.caller.ax, access);
        }
        Verdict::Done
    }

    #[inline(never)]
    #[unsafe(link_section = ".part.keystack")]
    fn stacked_key(&mut self, access: Access) -> Verdict {
        self.quiet_function = u8::MAX;
        loop {
            match self.keystack.next(&OwnMemory, access, bios::TIMER_LOW.word()) {
                Next::Keystroke(keystroke) => {
                    self.caller.ax = keystroke;
                    return Verdict::Done;
                }
                Next::Wait if access == Access::Read => {}
                Next::Wait => return Verdict::Incomplete,
                Next::Empty => return Verdict::PassOn,
            }
        }
    }

    /// INT 2Fh AX=D44Fh. The keystack's room follows the buffer.
    #[inline(never)]
    #[unsafe(link_section = ".part.keystack")]
    pub(super) fn keystack_call(&mut self) -> Verdict {
        const CHECK: u16 = 0;
        const LOAD: u16 = 1;
        const INSTALLED: u16 = 0x44DD;
        match self.caller.bx {
            CHECK => self.caller.ax = INSTALLED,
            LOAD if self.caller.cx <= CAPACITY => {
                let (start, bytes) = (self.console.terminal.buffer.bounds.end, 2 * self.caller.cx);
                for index in 0..bytes {
                    OwnMemory.set(start + index, self.caller.ds_dx().plus(index).byte());
                }
                self.keystack.load(start, start + bytes);
                self.caller.ax = 0;
            }
            _ => return Verdict::PassOn,
        }
        Verdict::Done
    }
}
