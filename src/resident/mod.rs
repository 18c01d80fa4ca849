//! The program that stays in memory. asm/hooks.asm calls these entry points, one at a time, on the
//! instance's own stack.

mod display_calls;
mod endless_tabs;
mod equates;
mod keyboard;
mod keystack;
mod machine;
mod multiplex;
mod screen;
mod whole_writes;

use crate::buffer::{Bounds, Buffer};
use crate::console::Console;
use crate::instance::{Settings, part};
use core::mem::MaybeUninit;
use machine::{Caller, FarText, OwnMemory};
use screen::PcScreen;

/// What the hook does next. It finds these bits in its carry and zero flags.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Verdict {
    PassOn = 0x00,
    Done = 0x01,
    /// Done, but the status check found no key, or DOS has the rest of the write to do.
    Incomplete = 0x41,
}

#[repr(C)]
struct Driver {
    /// First, because it is the top of the stack.
    caller: Caller,
    console: Console<PcScreen, OwnMemory>,
    /// The INT 16h status function that needs no answer from us, as nothing is pending. Every entry
    /// to Rust sets it to one that does not exist, since something may be pending afterwards.
    quiet_function: u8,
    /// How many in a row have left the cursor where it was.
    idle_spaces: u16,
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".data.first")]
static mut DRIVER: Driver = Driver {
    caller: Caller::NONE,
    // The installer sets the bounds.
    console: Console::new(PcScreen::NEW, FarText::EMPTY, Buffer::new(OwnMemory, Bounds::new(0, 0))),
    quiet_function: u8::MAX,
    idle_spaces: 0,
};

#[unsafe(no_mangle)]
static mut SETTINGS: MaybeUninit<Settings> = MaybeUninit::zeroed();

fn settings() -> &'static Settings {
    // SAFETY: the installer fills them in, and changes them only between our calls.
    unsafe { &*(&raw const SETTINGS).cast() }
}

macro_rules! entry_points {
    ($($name:ident => $method:ident,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> Verdict {
            let driver = &raw mut DRIVER;
            // SAFETY: `enter` lets in one caller at a time, so this is the only reference.
            unsafe { &mut *driver }.$method()
        }
    )*};
}

entry_points! {
    on_character => character,
    on_write => write,
    on_key_request => key_request,
    on_key_read => key_read,
    on_key_seen => key_seen,
    on_generic_ioctl => generic_ioctl,
    on_multiplex => multiplex,
    on_amis => amis,
}

impl Driver {
    /// INT 29h, for a character that the lane did not take.
    fn character(&mut self) -> Verdict {
        if settings().is_on {
            self.console.put(self.caller.al());
        } else if !self.console.watch(self.caller.al()) {
            return Verdict::PassOn;
        }
        self.finish_output();
        if settings().has(part::ENDLESS_TABS) {
            self.end_endless_tab();
        }
        Verdict::Done
    }

    #[inline(never)]
    fn finish_output(&mut self) {
        let terminal = &mut self.console.terminal;
        terminal.screen.close(&terminal.pen);
        let is_plain = settings().is_on && self.console.is_plain();
        let terminal = &mut self.console.terminal;
        terminal.screen.set_lane(&terminal.pen, is_plain);
    }
}
