//! ANSI.SYS's calls to get and set display information, which MODE, CLS and MORE use.

use super::screen::{call_bios, set_mode_and_lines};
use super::{Driver, Verdict, settings};
use crate::display::{self, FIELDS, LAST_MODE, TEXT};
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
use crate::hardware::handles::is_console;
use crate::instance::part;

unsafe extern "C" {
    /// IOCTL 4400h's DL, or 0 for a bad handle.
    safe fn device_information(handle: u16) -> u8;
}

const GET: u8 = 0x7F;
const SET: u8 = 0x5F;
const DISPLAY_CATEGORY: u16 = 0x0300;

// The packet's words. The first holds a level of 0 and a reserved byte.
const LEVEL: u8 = 0;
const LENGTH: u8 = 1;
const FLAGS: u8 = 2;
const DESCRIPTION: u8 = 3;
const ROWS: u8 = DESCRIPTION + FIELDS;
/// What [`LENGTH`] holds.
const DATA_BYTES: u16 = 14;
/// In [`FLAGS`]: bright backgrounds instead of blinking.
const INTENSITY: u16 = 1;

#[derive(Clone, Copy)]
enum Error {
    InvalidFunction = 1,
    NotSupported = 10,
}

impl Driver {
    pub(super) fn generic_ioctl(&mut self) -> Verdict {
        if settings().has(part::DISPLAY_CALLS) {
            self.display_call_by_ioctl()
        } else {
            Verdict::PassOn
        }
    }

    #[inline(never)]
    #[unsafe(link_section = ".part.display_calls")]
    fn display_call_by_ioctl(&mut self) -> Verdict {
        let is_ours = self.caller.cx | u16::from(GET ^ SET) == DISPLAY_CATEGORY | u16::from(GET)
            && is_console(device_information(self.caller.bx));
        if is_ours { self.display_call() } else { Verdict::PassOn }
    }

    #[inline(never)]
    #[unsafe(link_section = ".part.display_calls")]
    pub(super) fn display_call_by_multiplex(&mut self) -> Verdict {
        // ANSI.SYS shows that it was there by swapping AH and AL.
        self.caller.ax = 0x011A;
        self.display_call()
    }

    #[inline(never)]
    fn display_call(&mut self) -> Verdict {
        let result = match self.caller.cx as u8 {
            _ if self.packet(LEVEL) as u8 != 0 || self.packet(LENGTH) < DATA_BYTES => {
                Err(Error::InvalidFunction)
            }
            GET => self.get_display(),
            SET => self.set_display(),
            _ => Err(Error::InvalidFunction),
        };
        if let Err(error) = result {
            self.caller.ax = error as u16;
        }
        self.caller.set_carry(result.is_err());
        Verdict::Done
    }

    fn packet_word(&self, index: u8) -> Far {
        self.caller.ds_dx().plus((2 * index).into())
    }

    #[inline(never)]
    fn packet(&self, index: u8) -> u16 {
        self.packet_word(index).word()
    }

    fn get_display(&self) -> Result<(), Error> {
        if !display::is_known(bios::CRT_MODE.byte()) {
            return Err(Error::NotSupported);
        }
        let mut index = ROWS + 1;
        while index != 0 {
            index -= 1;
            let word = present(index);
            // SAFETY: the caller gave us the packet to fill, and says that it is long enough.
            unsafe { self.packet_word(index).set_word(word) };
        }
        Ok(())
    }

    fn set_display(&self) -> Result<(), Error> {
        if self.packet(LENGTH) != DATA_BYTES
            || self.packet(FLAGS) > u16::from(has_ega()) * INTENSITY
        {
            return Err(Error::InvalidFunction);
        }
        let mut mode = LAST_MODE;
        while settings().modes >> mode.saturating_sub(4) & 1 == 0
            || !display::matches(mode, |field| self.packet(DESCRIPTION + field))
        {
            mode = mode.checked_sub(1).ok_or(Error::NotSupported)?;
        }
        let lines =
            if self.packet(DESCRIPTION + display::KIND) == TEXT { self.packet(ROWS) } else { 25 };
        if !matches!(lines, 25 | 43 | 50) || lines as u8 > settings().most_lines {
            return Err(Error::NotSupported);
        }
        set_mode_and_lines(mode, lines as u8);
        // Older BIOSes ignore this call, and in a graphics mode it would make colours blink.
        if self.packet(DESCRIPTION + display::KIND) == TEXT {
            call_bios(video::TOGGLE_BLINK, (self.packet(FLAGS) ^ INTENSITY) as u8);
        }
        Ok(())
    }
}

fn has_ega() -> bool {
    settings().most_lines > 25
}

/// A word of the packet that describes the screen as it is.
#[inline(never)]
fn present(index: u8) -> u16 {
    let blinking = bios::CRT_MODE_SET.byte() & (bios::VIDEO_ENABLED | bios::BLINK_ENABLED);
    match index {
        LENGTH => DATA_BYTES,
        FLAGS if blinking == bios::VIDEO_ENABLED && has_ega() => INTENSITY,
        LEVEL | FLAGS => 0,
        ROWS => u16::from(bios::last_row()) + 1,
        _ => display::describe(bios::CRT_MODE.byte(), index - DESCRIPTION),
    }
}
