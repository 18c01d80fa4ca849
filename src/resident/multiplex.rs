//! INT 2Fh, and AMIS on INT 2Dh.

use super::{Driver, Verdict, settings};
use crate::instance::{VERSION, part};

unsafe extern "C" {
    safe static amis_signature: u8;
    safe static amis_hooks: u8;
}

const INSTALLED: u8 = 0xFF;

impl Driver {
    pub(super) fn multiplex(&mut self) -> Verdict {
        const ANSI_CHECK: u16 = 0x1A00;
        const ANSI_DISPLAY: u16 = 0x1A01;
        const KEYSTACK: u16 = 0xD44F;
        match self.caller.ax() {
            ANSI_CHECK => {
                self.caller.set_al(INSTALLED);
                Verdict::Done
            }
            ANSI_DISPLAY if settings().has(part::DISPLAY_CALLS) => self.display_call_by_multiplex(),
            KEYSTACK if settings().has(part::KEYSTACK) => self.keystack_call(),
            _ => Verdict::PassOn,
        }
    }

    pub(super) fn amis(&mut self) -> Verdict {
        const CHECK: u8 = 0;
        const UNINSTALL: u8 = 2;
        const LIST_HOOKS: u8 = 4;
        const NOT_IMPLEMENTED: u8 = 0;
        let caller = &mut self.caller;
        if caller.ah() != settings().amis_number {
            return Verdict::PassOn;
        }
        let segment = settings().segment;
        let answer = match caller.al() {
            CHECK => {
                (caller.cx, caller.ds_dx.offset) = (VERSION, segment);
                caller.di = (&raw const amis_signature).addr() as u16;
                INSTALLED
            }
            UNINSTALL => {
                caller.bx = segment;
                settings().amis_removal
            }
            LIST_HOOKS => {
                (caller.ds_dx.offset, caller.bx) = (segment, (&raw const amis_hooks).addr() as u16);
                LIST_HOOKS
            }
            _ => NOT_IMPLEMENTED,
        };
        caller.set_al(answer);
        Verdict::Done
    }
}
