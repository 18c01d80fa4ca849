//! INT 21h: which part, if any, wants the call.

use super::caller::Caller;
use super::single_writes::PRINT_CHARACTER;
use super::whole_writes::PRINT_STRING;
use super::{desqview, display_calls, keyboard, raw_writes, single_writes, whole_writes};
use crate::parts::Part;

const DIRECT_CONSOLE: u8 = 0x06;
const FLUSH: u8 = 0x0C;
const WRITE: u8 = 0x40;
/// The hook lets through only its subfunction 0Ch.
const IOCTL: u8 = 0x44;
const EXEC: u8 = 0x4B;

pub fn dos_call(caller: &mut Caller) -> bool {
    match caller.ah {
        PRINT_CHARACTER | DIRECT_CONSOLE if Part::WholeWrites.is_in() => {
            single_writes::write(caller)
        }
        WRITE | PRINT_STRING => {
            Part::WholeWrites.is_in() && whole_writes::write(caller)
                || Part::DrDos.is_in() && caller.ah == WRITE && raw_writes::write(caller)
        }
        IOCTL => Part::DisplayCalls.is_in() && display_calls::by_ioctl(caller),
        EXEC if Part::Windowed.is_in() => {
            desqview::hook_again();
            false
        }
        FLUSH if Part::Dos2.is_in() => {
            keyboard::flush();
            false
        }
        _ => false,
    }
}
