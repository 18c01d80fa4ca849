//! The history's store and its clipboard, in the memory that the installer has got for them.

use crate::console::history::Clipboard;
use crate::console::history::line::{Line, PREVIOUS_UNITS};
use crate::console::history::ring::{Ring, Store};
use crate::hardware::far::Far;
use crate::hardware::storage::Address;
use crate::hardware::{a20, lines};
use crate::instance::History;
use crate::parts::Part;
use core::mem::MaybeUninit;

#[unsafe(no_mangle)]
static mut HISTORY: MaybeUninit<History> = MaybeUninit::zeroed();
/// The line that is in reach.
static mut LINE: Far = Far::NULL;

#[inline(always)]
pub fn history() -> &'static History {
    // SAFETY: the installer has filled it in. Only the ring changes, and not while this is held.
    unsafe { &*(&raw const HISTORY).cast() }
}

/// False in an instance that has the code only because it shares an older one's.
#[inline(always)]
pub fn is_kept() -> bool {
    history().ring.units != 0
}

/// A character that has been taken from the view.
pub fn in_clipboard(index: u8) -> u8 {
    history().workspace.plus(index.into()).byte()
}

/// Against snow, a row is packed from here and drawn here, and copied in the CGA's retraces.
#[inline(always)]
pub fn cga_row() -> Far {
    history().workspace.plus(History::CGA_ROW)
}

/// Gives access to the store.
pub struct PcHistory(());

impl PcHistory {
    /// # Safety
    /// It may be used only by the holder of the console's lock, and only if [`is_kept`].
    #[inline(always)]
    pub const unsafe fn new() -> Self {
        Self(())
    }

    /// Adds a row of cells, of which there must be some, as the newest line.
    pub fn keep(&mut self, row: Far, width: u8, is_screen: bool) {
        self.aim_at(history().ring.next);
        // SAFETY: there is room for the longest line, in the buffer or before the oldest line.
        unsafe {
            lines::pack(line(), row, width);
            line().plus(PREVIOUS_UNITS).set_byte(history().ring.newest_units);
        }
        if !is_buffered() || self.copy(history().ring.next, true) {
            self.push(is_screen);
        }
    }

    /// Unpacks the line that is in reach.
    ///
    /// # Safety
    /// As for [`lines::unpack`].
    #[inline(always)]
    pub unsafe fn unpack(&self, cells: Far, count: u8) {
        // SAFETY: the caller's promise.
        unsafe { lines::unpack(*line(), cells, count) }
    }

    /// Makes `LINE` the place at which the line at this position is read and written.
    fn aim_at(&mut self, position: u16) {
        let line = match is_buffered() {
            true => history().workspace.plus(History::line_buffer(Part::Snow.is_in())),
            false => history().storage.in_block(address(position)),
        };
        // SAFETY: only the lock's holder uses it.
        unsafe { LINE = line };
    }

    /// From the buffer, or to it. False if that has failed.
    #[inline(never)]
    fn copy(&mut self, position: u16, is_stored: bool) -> bool {
        let storage = &history().storage;
        // SAFETY: the installer made the storage of the kind that the parts name, with the ring's
        // units and with a buffer. Only the lock's holder comes here.
        unsafe {
            if !Part::Xms.is_in() {
                return storage.copy_ems(address(position), line(), is_stored);
            }
            let was_on = a20::is_on();
            let is_done = storage.copy_xms(address(position), line(), is_stored);
            // The way back to code in the HMA sees to A20 by itself.
            if was_on && !Part::Hma.is_in() {
                a20::keep_on(storage.place);
            }
            is_done
        }
    }
}

#[inline(always)]
fn line() -> &'static Far {
    let line = &raw const LINE;
    // SAFETY: only the lock's holder uses it, and does not keep this while it aims at another.
    unsafe { &*line }
}

#[inline(always)]
fn is_buffered() -> bool {
    Part::Xms.is_in() || Part::Ems.is_in()
}

fn address(position: u16) -> Address {
    history().storage.address(position, history().ring.unit_shift)
}

impl Line for PcHistory {
    #[inline(never)]
    fn at(&self, offset: u16) -> u8 {
        line().at(offset)
    }
}

impl Store for PcHistory {
    #[inline(always)]
    fn ring(&mut self) -> &mut Ring {
        // SAFETY: the installer has filled it in, and only the lock's holder uses it.
        unsafe { &mut (*(&raw mut HISTORY).cast::<History>()).ring }
    }

    fn fetch(&mut self, position: u16) {
        self.aim_at(position);
        if is_buffered() {
            self.copy(position, false);
        }
    }
}

impl Clipboard for PcHistory {
    fn get(&self, index: u8) -> u8 {
        in_clipboard(index)
    }

    fn set(&mut self, index: u8, character: u8) {
        // SAFETY: the clipboard has a byte for any index.
        unsafe { history().workspace.plus(index.into()).set_byte(character) }
    }

    #[inline(always)]
    fn skip_back_to(&self, capital: u8, column: u8) -> u8 {
        lines::skip_back_to(*line(), column, capital, history().capitals)
    }

    fn national_capital(&self, character: u8) -> u8 {
        let table = history().capitals;
        if table.segment == 0 { character } else { table.plus(character.into()).byte() }
    }
}
