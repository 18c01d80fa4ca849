//! Fits asm/fast_calls.asm to this DOS.

use super::choice::Choice;
use crate::command::link::Place;
use crate::install::image::{self, *};
use crate::install::instance::Instance;

/// Fills in its operands. The program must not have been linked yet.
pub fn fill_in(choice: &Choice) {
    let (in_dos, kernel) = (choice.settings.in_dos, &choice.kernel);
    // SAFETY: each place is an operand of one word, in the program that is still to be linked.
    let set = |place: &Place, word: u16| unsafe { image::at(place.address).set_word(word) };
    set(&PLACE_DOS_SEGMENT, in_dos.segment);
    set(&PLACE_DOS_IN_DOS, in_dos.offset);
    set(&PLACE_DOS_CRITICAL_ERROR, choice.dos_stacks.critical_error.offset);
    set(&PLACE_DOS_PRINTER_ECHO, kernel.printer_echo);
    set(&PLACE_DOS_PROCESS, kernel.process);
    set(&PLACE_DOS_BREAK, kernel.break_flag);
    set(&PLACE_DOS_COLUMN_SEGMENT, in_dos.segment);
    set(&PLACE_DOS_COLUMN, kernel.column);
}

/// The fast calls serve only the first instance, so a further one's hook is led straight to Rust.
pub fn bypass(instance: Instance) {
    let target = instance.find(&PLACE_DOS_SERVE);
    // SAFETY: each place is the target of a far jump, and nothing runs it yet.
    unsafe {
        instance.write(&PLACE_FAST_CALL_LOW, &target);
        instance.write(&PLACE_FAST_CALL_HIGH, &target);
    }
}
