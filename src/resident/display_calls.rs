//! ANSI.SYS's calls to get and set display information, which MODE, CLS and MORE use.

use super::screen::{call_bios, set_mode_and_lines};
use super::{Driver, Verdict, settings};
use crate::display::{Description, LAST_MODE};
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
const LEVEL: u16 = 0;
const LENGTH: u16 = 2;
const FLAGS: u16 = 4;
const KIND: u16 = 6;
const COLOURS: u16 = 8;
const WIDTH: u16 = 10;
const HEIGHT: u16 = 12;
const COLUMNS: u16 = 14;
const ROWS: u16 = 16;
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
        self.caller.set_ax(0x011A);
        self.display_call()
    }

    #[inline(never)]
    fn display_call(&mut self) -> Verdict {
        let result = Packet(self.caller.ds_dx).serve(self.caller.cx as u8);
        if let Err(error) = result {
            self.caller.set_ax(error as u16);
        }
        self.caller.set_carry(result.is_err());
        Verdict::Done
    }
}

#[derive(Clone, Copy)]
struct Packet(Far);

impl Packet {
    #[inline(always)]
    fn get(self, field: u16) -> u16 {
        self.0.plus(field).word()
    }

    #[inline(always)]
    fn set(self, field: u16, word: u16) {
        // SAFETY: the caller gave us the packet to fill, and says that it is long enough.
        unsafe { self.0.plus(field).set_word(word) }
    }

    fn serve(self, function: u8) -> Result<(), Error> {
        let (length, is_level_0) = (self.get(LENGTH), self.0.plus(LEVEL).byte() == 0);
        match function {
            GET if is_level_0 && length >= DATA_BYTES => self.fill(),
            SET if is_level_0 && length == DATA_BYTES && self.get(FLAGS) <= most_flags() => {
                self.obey()
            }
            _ => Err(Error::InvalidFunction),
        }
    }

    fn fill(self) -> Result<(), Error> {
        let description = Description::of(bios::CRT_MODE.byte()).ok_or(Error::NotSupported)?;
        self.set(KIND, description.kind());
        self.set(COLOURS, description.colours());
        self.set(WIDTH, description.width());
        self.set(HEIGHT, description.height());
        self.set(COLUMNS, description.columns());
        self.set(ROWS, u16::from(bios::last_row()) + 1);
        self.set(LEVEL, 0);
        self.set(LENGTH, DATA_BYTES);
        let blinking = bios::CRT_MODE_SET.byte() & (bios::VIDEO_ENABLED | bios::BLINK_ENABLED);
        self.set(FLAGS, if blinking == bios::VIDEO_ENABLED { most_flags() } else { 0 });
        Ok(())
    }

    fn obey(self) -> Result<(), Error> {
        let mut mode = LAST_MODE + 1;
        loop {
            mode = mode.checked_sub(1).ok_or(Error::NotSupported)?;
            if let Some(description) = Description::of(mode)
                && adapter_has(mode)
                && self.asks_for(description)
            {
                return self.set_display(mode, description);
            }
        }
    }

    /// Text goes by columns, graphics by pixels.
    fn asks_for(self, description: Description) -> bool {
        description.kind() == self.get(KIND)
            && description.colours() == self.get(COLOURS)
            && match description.is_text() {
                true => description.columns() == self.get(COLUMNS),
                false => {
                    description.width() == self.get(WIDTH)
                        && description.height() == self.get(HEIGHT)
                }
            }
    }

    fn set_display(self, mode: u8, description: Description) -> Result<(), Error> {
        if !description.is_text() {
            set_mode_and_lines(mode, 25);
            return Ok(());
        }
        let (lines, flags) = (self.get(ROWS), self.get(FLAGS));
        if !matches!(lines, 25 | 43 | 50) || lines as u8 > settings().most_lines {
            return Err(Error::NotSupported);
        }
        set_mode_and_lines(mode, lines as u8);
        // Older BIOSes ignore this call.
        call_bios(video::TOGGLE_BLINK, (flags ^ INTENSITY) as u8);
        Ok(())
    }
}

fn adapter_has(mode: u8) -> bool {
    settings().modes >> mode.saturating_sub(4) & 1 != 0
}

/// Only an EGA or better has bright backgrounds.
#[inline(never)]
fn most_flags() -> u16 {
    if settings().most_lines > 25 { INTENSITY } else { 0 }
}
