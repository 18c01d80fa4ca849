//! ANSI.SYS's calls to get and set display information, which MODE, CLS and MORE use.

use super::screen::set_mode_and_lines;
use super::{Driver, Verdict, settings};
use crate::display::{self, FIELDS, LAST_MODE, TEXT};
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
use crate::instance::part;

unsafe extern "C" {
    /// IOCTL 4400h's DL, or 0 for a bad handle.
    safe fn device_information(handle: u16) -> u8;
}

const GET: u8 = 0x7F;
const SET: u8 = 0x5F;
const DISPLAY_CATEGORY: u16 = 0x0300;
const CONSOLE_OUTPUT_DEVICE: u8 = 0x82;

// The packet. A level byte of 0 and a reserved byte come first.
const LENGTH: u16 = 2;
const FLAGS: u16 = 4;
const DESCRIPTION: u16 = 6;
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
            && device_information(self.caller.bx) & CONSOLE_OUTPUT_DEVICE == CONSOLE_OUTPUT_DEVICE;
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
        let packet = self.caller.ds_dx();
        let result = match self.caller.cx as u8 {
            _ if packet.byte() != 0 || packet.plus(LENGTH).word() < DATA_BYTES => {
                Err(Error::InvalidFunction)
            }
            GET => get(packet),
            SET => set(packet),
            _ => Err(Error::InvalidFunction),
        };
        if let Err(error) = result {
            self.caller.ax = error as u16;
        }
        self.caller.set_carry(result.is_err());
        Verdict::Done
    }
}

fn get(packet: Far) -> Result<(), Error> {
    let mode = bios::CRT_MODE.byte();
    if !display::is_known(mode) {
        return Err(Error::NotSupported);
    }
    let is_bright =
        bios::CRT_MODE_SET.byte() & bios::BLINK_ENABLED == 0 && settings().most_lines > 25;
    let rows = u16::from(bios::last_row()) + 1;
    // SAFETY: the caller gave us the packet to fill, and says that it is long enough.
    let put = |offset: u16, word: u16| unsafe { packet.plus(offset).set_word(word) };
    put(0, 0);
    put(LENGTH, DATA_BYTES);
    put(FLAGS, is_bright.into());
    put(ROWS, rows);
    for field in 0..FIELDS {
        put(DESCRIPTION + 2 * u16::from(field), display::describe(mode, field));
    }
    Ok(())
}

fn set(packet: Far) -> Result<(), Error> {
    let has_ega = settings().most_lines > 25;
    let flags = packet.plus(FLAGS).word();
    if packet.plus(LENGTH).word() != DATA_BYTES || flags > INTENSITY * u16::from(has_ega) {
        return Err(Error::InvalidFunction);
    }
    let wanted = |field: u8| packet.plus(DESCRIPTION + 2 * u16::from(field)).word();
    let is_available = |mode: &u8| settings().modes >> mode.saturating_sub(4) & 1 != 0;
    let mode =
        (0..LAST_MODE + 1).rev().filter(is_available).find(|&mode| display::matches(mode, wanted));
    let mode = mode.ok_or(Error::NotSupported)?;
    let is_text = wanted(display::KIND) == TEXT;
    let lines = if is_text { packet.plus(ROWS).word() } else { 25 };
    if !matches!(lines, 25 | 43 | 50) || lines as u8 > settings().most_lines {
        return Err(Error::NotSupported);
    }
    set_mode_and_lines(mode, lines as u8);
    if is_text && has_ega {
        super::screen::call_bios(video::TOGGLE_BLINK, (flags ^ INTENSITY) as u8);
    }
    Ok(())
}
