//! ANSI.SYS's calls to get and set display information, which MODE, CLS and MORE use.

use crate::console::display::{Description, LAST_MODE, WORDS};
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
use crate::hardware::handles::is_console;
use crate::hardware::interrupts;
use crate::instance::DisplayFacts;
use crate::parts::Part;
use crate::resident::caller::{Caller, Flag};
use crate::resident::screen::look::look;
use crate::resident::screen::{adapter, call_bios, modes, rows};
use crate::resident::settings::settings;
use crate::resident::writes::dos_stack::Idle;
use core::num::NonZeroU8;

unsafe extern "C" {
    /// IOCTL 4400h's DL, or 0 for a bad handle. It enters DOS, which must allow that just then.
    fn device_information(handle: u16) -> u8;
}

const GET: u8 = 0x7F;
const SET: u8 = 0x5F;
const DISPLAY_CATEGORY: u16 = 0x0300;

// The packet's words. The first holds a level of 0 and a reserved byte.
const LEVEL: u16 = 0;
const LENGTH: u16 = 2;
const FLAGS: u16 = 4;
/// The first of the words of a [`Description`].
const DESCRIPTION: u16 = 6;
const ROWS: u16 = 16;
/// What [`LENGTH`] holds.
const DATA_BYTES: u16 = 14;
/// In [`FLAGS`]: bright backgrounds instead of blinking.
const INTENSITY: u16 = 1;

/// A device driver's error codes, which INT 2Fh gives as they are.
#[derive(Clone, Copy)]
enum Error {
    InvalidFunction = 1,
    NotSupported = 10,
}

/// What DOS makes of a driver's error: this code, and the driver's plus an offset as the extended.
const ACCESS_DENIED: u16 = 5;
const EXTENDED_OFFSET: u16 = 0x13;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".near")]
static mut DISPLAY_FACTS: DisplayFacts = DisplayFacts { extended_error: 0, modes: 0 };

fn facts() -> DisplayFacts {
    // SAFETY: only the installer writes them.
    unsafe { DISPLAY_FACTS }
}

/// A call on its way to DOS's stack and back.
#[unsafe(link_section = ".near")]
static mut CALL: (Packet, u8, Result<(), Error>) = (Packet(Far::NULL), 0, Ok(()));

pub fn by_ioctl(caller: &mut Caller) -> bool {
    // SAFETY: the caller was about to enter DOS itself, and we hold no lock.
    let is_ours = caller.cx | u16::from(GET ^ SET) == DISPLAY_CATEGORY | u16::from(GET)
        && is_console(unsafe { device_information(caller.bx) });
    if !is_ours {
        return false;
    }
    if let Err(error) = serve(caller, true) {
        caller.set_ax(ACCESS_DENIED);
        if facts().extended_error != 0 {
            let field = Far::new(settings().in_dos.segment, facts().extended_error);
            // SAFETY: the installer saw DOS keep its last error here.
            unsafe { field.set_word(error as u16 + EXTENDED_OFFSET) };
        }
    }
    true
}

pub fn by_multiplex(caller: &mut Caller) -> bool {
    let answer = match serve(caller, false) {
        Err(error) => error as u16,
        // ANSI.SYS shows that it was there by swapping AH and AL. DISPLAY.SYS, which asks while a
        // mode is being set, believes the answer only with a 16h there.
        Ok(()) if modes::coming_lines().is_some() => 0x0116,
        Ok(()) => 0x011A,
    };
    caller.set_ax(answer);
    true
}

/// A call that is not for DOS stays on the caller's stack.
fn serve(caller: &mut Caller, is_for_dos: bool) -> Result<(), Error> {
    caller.set(Flag::Carry, false);
    let (packet, function) = (Packet(caller.ds_dx), caller.cx as u8);
    let result = match is_for_dos.then(Idle::check).flatten() {
        // SAFETY: only a call that has found DOS idle uses it, and interrupts are off around that.
        Some(idle) => unsafe {
            (CALL.0, CALL.1) = (packet, function);
            idle.run_as_dos(caller, serve_display_call);
            CALL.2
        },
        None => packet.serve(function),
    };
    result.inspect_err(|_| caller.set(Flag::Carry, true))
}

#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn serve_display_call() {
    // SAFETY: as in `serve`.
    unsafe { CALL.2 = CALL.0.serve(CALL.1) };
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
        interrupts::enable();
        let (length, is_level_0) = (self.get(LENGTH), self.0.plus(LEVEL).byte() == 0);
        match function {
            GET if is_level_0 && length >= DATA_BYTES => self.fill(),
            SET if is_level_0 && length == DATA_BYTES && self.get(FLAGS) <= most_flags() => {
                self.set_mode()
            }
            _ => Err(Error::InvalidFunction),
        }
    }

    fn fill(self) -> Result<(), Error> {
        let description = Description::of(bios::CRT_MODE.byte()).ok_or(Error::NotSupported)?;
        let rows = modes::coming_lines().map_or(modes::last_row() + 1, NonZeroU8::get);
        let blinking = bios::CRT_MODE_SET.byte() & (bios::VIDEO_ENABLED | bios::BLINK_ENABLED);
        self.set(FLAGS, if blinking == bios::VIDEO_ENABLED { most_flags() } else { 0 });
        self.set(ROWS, rows.into());
        for index in 0..WORDS {
            self.set(DESCRIPTION + 2 * u16::from(index), description.word(index));
        }
        self.set(LEVEL, 0);
        self.set(LENGTH, DATA_BYTES);
        Ok(())
    }

    fn set_mode(self) -> Result<(), Error> {
        let mut mode = LAST_MODE;
        loop {
            if let Some(description) = Description::of(mode)
                && adapter_has(mode)
                && self.asks_for(description)
            {
                return self.set_display(mode, description);
            } else if mode == 0 {
                return Err(Error::NotSupported);
            }
            mode -= 1;
        }
    }

    fn asks_for(self, description: Description) -> bool {
        (0..WORDS).all(|index| {
            description.word(index) == self.get(DESCRIPTION + 2 * u16::from(index))
                || !description.is_named_by(index)
        })
    }

    fn set_display(self, mode: u8, description: Description) -> Result<(), Error> {
        if !description.is_text() {
            modes::set_with_lines(mode, 25);
            return Ok(());
        }
        let (lines, flags) = (self.get(ROWS), self.get(FLAGS));
        if !matches!(lines, 25 | 43 | 50) || lines as u8 > adapter::most_lines() {
            return Err(Error::NotSupported);
        }
        rows::ask_for(lines as u8);
        modes::set_with_lines(mode, lines as u8);
        rows::forget_change();
        if !(Part::Look.is_in() && look().has_bright_backgrounds) {
            // Older BIOSes ignore this call.
            call_bios(video::TOGGLE_BLINK, (flags ^ INTENSITY) as u8);
        }
        Ok(())
    }
}

fn adapter_has(mode: u8) -> bool {
    facts().modes >> mode.saturating_sub(4) & 1 != 0
}

/// Only an EGA or better has bright backgrounds.
fn most_flags() -> u16 {
    if adapter::most_lines() > 25 { INTENSITY } else { 0 }
}
