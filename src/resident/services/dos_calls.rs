//! INT 21h: which part, if any, wants the call.

use super::{display_calls, programs};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::keyboard;
use crate::resident::writes::raw;
use crate::resident::writes::single;
use crate::resident::writes::single::PRINT_CHARACTER;
use crate::resident::writes::whole;
use crate::resident::writes::whole::PRINT_STRING;

const DIRECT_CONSOLE: u8 = 0x06;
const FLUSH: u8 = 0x0C;
const WRITE: u8 = 0x40;
/// The hook lets through only its subfunction 0Ch.
const IOCTL: u8 = 0x44;
const EXEC: u8 = 0x4B;
const EXIT: u8 = 0x4C;

pub fn dos_call(caller: &mut Caller) -> bool {
    match caller.ah {
        WRITE | PRINT_STRING => {
            Part::WholeWrites.is_in() && whole::write(caller)
                || Part::DrDos.is_in() && caller.ah == WRITE && raw::write(caller)
        }
        PRINT_CHARACTER | DIRECT_CONSOLE if Part::WholeWrites.is_in() => single::write(caller),
        IOCTL => Part::DisplayCalls.is_in() && display_calls::by_ioctl(caller),
        EXEC if Part::Multitasker.is_in() || Part::Look.is_in() => {
            programs::begin(caller.al);
            false
        }
        // Other kernels tell of any program's end on INT 2Fh.
        ah if Part::Look.is_in() && Part::Dosbox.is_in() && ah == EXIT => {
            // SAFETY: this call ends it.
            unsafe { programs::end() };
            false
        }
        ah if Part::Dos2.is_in() && ah == FLUSH => {
            keyboard::drop_pending_keys();
            false
        }
        _ => false,
    }
}
