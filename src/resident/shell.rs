//! Tells a shell from a program, and its `CLS` from its `TYPE`.

use super::settings::settings;
use crate::hardware::far::Far;
use crate::hardware::handles::OLD_HANDLES;
use crate::parts::Part;

/// The offset at which DOS keeps the running program's PSP, in the segment of the InDOS flag.
#[unsafe(no_mangle)]
static mut PROCESS_FIELD: u16 = 0;

/// AH of the last two different INT 21h calls from 0Eh to 44h, writes aside, which the hook notes.
#[unsafe(no_mangle)]
static mut LAST_FUNCTIONS: [u8; 2] = [0; _];

/// From this function on, they work on files.
const CREATE: u8 = 0x3C;
const READ: u8 = 0x3F;
const IOCTL: u8 = 0x44;

fn psp() -> Far {
    // SAFETY: only the installer writes it.
    Far::new(Far { offset: unsafe { PROCESS_FIELD }, ..settings().in_dos }.word(), 0)
}

/// By the name in the header of its block.
fn is_named_command(psp: Far) -> bool {
    const NAME: u16 = 8;
    let name = Far::new(psp.segment.wrapping_sub(1), NAME);
    name.word() == u16::from_le_bytes(*b"CO") && name.plus(5).word() == u16::from_le_bytes(*b"ND")
}

/// A shell makes itself its own parent, but for a second one of DR DOS or DOSBox.
pub fn is_running() -> bool {
    const PARENT: u16 = 0x16;
    let psp = psp();
    psp.plus(PARENT).word() == psp.segment || is_named_command(psp)
}

/// Whether a shell is writing something other than a file. Between reading a line of a batch file
/// and carrying it out, a shell asks DOS for something else, such as the current drive.
pub fn may_be_clearing() -> bool {
    const FIRST_OWN_HANDLE: u16 = 5;
    const CLOSED: u8 = 0xFF;
    // DOSBox's shell makes no calls, but closes a batch file after each line.
    if Part::Dosbox.is_in() && is_named_command(psp()) {
        return psp().plus(OLD_HANDLES + FIRST_OWN_HANDLE).byte() == CLOSED;
    }
    // SAFETY: the hook writes it only while DOS is idle.
    let is_own_text = match unsafe { LAST_FUNCTIONS } {
        // That of DR DOS asks only what its output is.
        [READ, IOCTL] => true,
        [function, IOCTL] | [_, function] => function < CREATE,
    };
    is_own_text && is_running()
}

/// It holds until the shell goes on to its next command.
#[inline(always)]
pub fn rule_out_cls() {
    // SAFETY: any value will do, whenever it is written.
    unsafe { LAST_FUNCTIONS[1] = CREATE };
}
