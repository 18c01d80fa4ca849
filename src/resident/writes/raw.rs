//! DR DOS gives a raw write to its own console driver, which draws it without INT 29h. This sends
//! one that has not been taken whole the way that every other DOS does.

use super::dos_stack::Idle;
use super::kernel::flags_if_console;
use crate::hardware::far::Far;
use crate::hardware::handles::RAW;
use crate::resident::caller::{Caller, Flag};
use crate::resident::output::console_interrupt;

/// The text and its length. There is one at a time, since it begins only while DOS is idle.
static mut TEXT: (Far, u16) = (Far::NULL, 0);

pub fn write(caller: &mut Caller) -> bool {
    let Some(idle) = Idle::check().filter(|_| flags_if_console(caller.bx, caller.cx) & RAW != 0)
    else {
        return false;
    };
    // SAFETY: DOS is idle.
    unsafe { TEXT = (caller.ds_dx, caller.cx) };
    idle.run_as_dos(caller, feed_raw_text);
    caller.set_ax(caller.cx);
    caller.set(Flag::Carry, false);
    true
}

#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn feed_raw_text() {
    // SAFETY: we are working in DOS's place.
    let (text, length) = unsafe { TEXT };
    (0..length).for_each(|index| console_interrupt(text.plus(index).byte()));
}
