//! Reads and writes the variables of an instance of this very build, whose layout is therefore known.

use crate::command::code_page::Page;
use crate::command::link::Place;
use crate::console::buffer::{Bounds, Buffer, Contents, reserved};
use crate::console::encoding::Encoding;
use crate::console::keys::Switches;
use crate::console::look::Look;
use crate::console::parser::State;
use crate::console::seams::PartState;
use crate::console::states::for_each_state;
use crate::hardware::far::{Far, far};
use crate::hardware::storage::Kind;
use crate::hardware::{bios, dos};
use crate::install::image::{self, *};
use crate::install::memory::block::Block;
use crate::install::memory::hma::Room;
use crate::install::memory::scroll_back;
use crate::instance::{History, NO_LETTERS, Settings, Window};
use crate::parts::{Part, Parts};
use core::mem::{MaybeUninit, offset_of};
use core::ptr::with_exposed_provenance;

/// Its settings come first, and name the parts from which all other places follow.
#[derive(Clone, Copy)]
pub struct Instance {
    pub segment: u16,
}

/// # Safety
/// There must be a `T` there.
unsafe fn read<T>(from: Far) -> T {
    let mut value = MaybeUninit::<T>::uninit();
    // SAFETY: the caller's promise; the copy fills the value.
    unsafe {
        dos::copy(far(value.as_mut_ptr()), from, size_of::<T>() as u16);
        value.assume_init()
    }
}

unsafe extern "C" {
    safe fn fast_console_output(byte: u8);
}

/// Writes to the newest instance by INT 29h.
pub fn to_driver(bytes: &[u8]) {
    bytes.iter().for_each(|&byte| fast_console_output(byte));
}

impl Instance {
    pub fn at(self, offset: u16) -> Far {
        Far::new(self.segment, offset)
    }

    pub fn parts(self) -> Parts {
        // SAFETY: that is their place, and any bytes are parts.
        unsafe { read(self.setting(offset_of!(Settings, parts))) }
    }

    #[inline(always)]
    pub fn has(self, part: Part) -> bool {
        part.exists() && self.has_number(part as u8)
    }

    fn has_number(self, number: u8) -> bool {
        self.parts().has_number(number)
    }

    /// None if its parts leave that out.
    pub fn offset(self, place: &Place) -> Option<u16> {
        image::offset(&self.parts(), place)
    }

    /// The address of something that the instance is known to have.
    pub fn find(self, place: &Place) -> Far {
        self.at(self.offset(place).unwrap_or_default())
    }

    /// Does nothing if its parts leave the place out.
    ///
    /// # Safety
    /// The place must be that of a `T`, and the value fit for it.
    pub unsafe fn write<T>(self, place: &Place, value: &T) {
        // SAFETY: the caller's promise.
        unsafe { self.write_bytes(place, (&raw const *value).cast(), size_of::<T>() as u16) }
    }

    unsafe fn write_bytes(self, place: &Place, bytes: *const u8, count: u16) {
        if let Some(offset) = self.offset(place) {
            // SAFETY: as for `write`.
            unsafe { dos::copy(self.at(offset), far(bytes), count) }
        }
    }

    /// A byte of its settings, by its offset.
    fn setting(self, field: usize) -> Far {
        self.at(field as u16)
    }

    pub fn is_on(self) -> bool {
        self.setting(offset_of!(Settings, is_on)).byte() != 0
    }

    pub fn is_fast(self) -> bool {
        self.setting(offset_of!(Settings, is_fast)).byte() != 0
    }

    pub fn is_in_window(self) -> bool {
        self.setting(offset_of!(Settings, window)).byte() != Window::None as u8
    }

    pub fn enhanced_keyboard(self) -> u8 {
        self.setting(offset_of!(Settings, enhanced_keyboard)).byte()
    }

    pub fn set_removal(self, answer: u8) {
        // SAFETY: that is its place.
        unsafe { self.setting(offset_of!(Settings, amis_removal)).set_byte(answer) }
    }

    pub fn set_plain_video_bios(self, segment: u16) {
        // SAFETY: that is its place.
        unsafe { self.setting(offset_of!(Settings, plain_video_bios)).set_word(segment) }
    }

    /// It also disables the fast path, which was enabled under the old state, and unlocks the
    /// console, in case a call has never returned.
    pub fn set_state(self, is_on: bool, is_fast: bool) {
        // SAFETY: those are their places, and no call into the driver is under way.
        unsafe {
            self.setting(offset_of!(Settings, is_on)).set_byte(is_on.into());
            self.setting(offset_of!(Settings, is_fast)).set_byte(is_fast.into());
            self.write(&PLACE_DIGITS_END, &0_u8);
            if Part::FastLetters.exists() {
                self.find(&PLACE_LETTER_FLOOR).set_byte(NO_LETTERS);
                self.find(&PLACE_ROW_LIMIT).set_word(0);
            }
            self.find(&PLACE_LOCK).set_byte(0);
        }
    }

    pub fn turn_off(self) {
        self.set_state(false, self.is_fast());
    }

    pub fn switches(self) -> Switches {
        // SAFETY: that is their place.
        unsafe { read(self.find(&PLACE_KEY_SWITCHES)) }
    }

    pub fn set_switch(self, switch: Switches, on: bool) {
        let mut switches = self.switches();
        switches.set(switch, on);
        // SAFETY: that is their place.
        unsafe { self.write(&PLACE_KEY_SWITCHES, &switches) }
    }

    /// Whether it has the part, and that is not turned off.
    pub fn uses(self, part: Part) -> bool {
        self.has(part) && !self.find(&PLACE_TURNED_ON).byte() & part.switch_bit() == 0
    }

    /// It does nothing unless the instance has the part, and that can be turned off.
    pub fn turn(self, part: Part, is_on: bool) {
        let bit = part.switch_bit();
        if bit != 0 && self.has(part) {
            let turned_on = self.find(&PLACE_TURNED_ON);
            // SAFETY: that is its place.
            unsafe { turned_on.set_byte(turned_on.byte() & !bit | if is_on { bit } else { 0 }) };
        }
    }

    /// Gives a part its first state again, from the program in this file.
    ///
    /// # Safety
    /// No instance may have been linked over that program.
    pub unsafe fn restart(self, part: Part) {
        let copy = |place: &Place, count: usize| {
            let first = image::at(place.address).offset;
            // SAFETY: the caller's promise; the state has at least so many bytes.
            unsafe { self.write_bytes(place, with_exposed_provenance(first.into()), count as u16) }
        };
        macro_rules! restart {
            ($part:ident, $symbol:ident, $place:ident, $state:ty) => {
                if const { Part::$part.switch_bit() != 0 && <$state>::RESTARTED_BYTES != 0 }
                    && part == Part::$part
                {
                    unsafe extern "C" {
                        safe static $place: Place;
                    }
                    copy(&$place, <$state>::RESTARTED_BYTES);
                }
            };
        }
        for_each_state!(restart);
        if part == Part::Utf8 {
            copy(&PLACE_ENCODING, size_of::<Encoding>());
        }
    }

    pub fn set_code_page(self, page: &Page) {
        if self.has(Part::Utf8) {
            // SAFETY: it has room for one there.
            unsafe {
                dos::copy(
                    self.at(self.find(&PLACE_CODE_PAGE).word()),
                    far(page),
                    size_of::<Page>() as u16,
                )
            }
        }
    }

    /// Ends a sequence that a program has left open.
    pub fn abandon_sequence(self) {
        // SAFETY: that is its place.
        unsafe { self.write(&PLACE_PARSER_STATE, &State::Ground) }
    }

    /// Gives the BIOS's own look unless the instance has that part.
    pub fn read_look(self, look: &mut Look) {
        *look = Look::PLAIN;
        if self.has(Part::Look) {
            // SAFETY: that is its place.
            unsafe { dos::copy(far(look), self.find(&PLACE_LOOK), size_of::<Look>() as u16) }
        }
    }

    pub fn set_look(self, look: &Look) {
        // SAFETY: that is its place.
        unsafe { self.write(&PLACE_LOOK, look) }
    }

    fn bound(self, field: usize) -> Far {
        self.find(&PLACE_KEY_BOUNDS).plus(field as u16)
    }

    fn bounds(self) -> Bounds {
        // SAFETY: that is their place.
        unsafe { read(self.bound(0)) }
    }

    pub fn buffer(self) -> Buffer<Self> {
        Buffer::new(self, self.bounds())
    }

    pub fn buffer_size(self) -> u16 {
        self.bound(offset_of!(Bounds, end)).word() - self.start() - reserved()
    }

    pub fn buffer_free(self) -> u16 {
        self.bounds().free(self.start())
    }

    pub fn clear_definitions(self) {
        let end = self.bound(offset_of!(Bounds, end)).word();
        // SAFETY: that is its place, and a table that starts at its end is empty.
        unsafe { self.bound(offset_of!(Bounds, definitions_start)).set_word(end) };
        if Part::KeySwitches.exists() {
            self.set_switch(Switches::OVERFLOWED, false);
        }
    }

    /// It has no units unless the instance keeps lines.
    pub fn history(self) -> History {
        // SAFETY: that is its place.
        self.offset(&PLACE_HISTORY).map_or(History::NONE, |offset| unsafe { read(self.at(offset)) })
    }

    pub fn has_history_outside_block(self) -> bool {
        self.history().ring.units != 0 && scroll_back::kind(&self.parts()) != Kind::Block
    }

    pub fn entry_segment(self) -> u16 {
        self.find(&PLACE_ENTER_SEGMENT).word()
    }

    /// Where its code lies, which may be an older instance's.
    pub fn room_in_hma(self) -> Option<Room> {
        Some(Room(Far::new(self.entry_segment(), self.offset(&PLACE_HMA_ENTRY)?).word()))
    }

    pub fn has_own_code(self) -> bool {
        self.entry_segment().wrapping_sub(self.segment) < self.block().paragraphs()
    }

    /// Whether the adapter that is active is of this kind.
    pub fn draws_on(self, adapter: Part) -> bool {
        self.has(adapter) && !(self.has(Part::TwoAdapters) && bios::is_older_adapter_active())
    }

    /// The screen's number of rows.
    pub fn rows(self) -> u16 {
        u16::from(bios::last_row(self.draws_on(Part::RowsField))) + 1
    }

    pub fn block(self) -> Block {
        Block { segment: self.segment }
    }
}

impl Contents for Instance {
    fn start(&self) -> u16 {
        self.find(&PLACE_BUFFER).offset
    }

    fn get(&self, address: u16) -> u8 {
        self.at(address).byte()
    }
}
