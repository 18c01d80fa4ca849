//! A resident instance of this very build, whose layout is therefore known.

use super::image::LAYOUT;
use crate::buffer::{Bounds, Buffer, Memory};
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::instance::Settings;
use crate::keys::Switches;
use core::mem::{MaybeUninit, offset_of};

const UPPER_MEMORY: u16 = 0xA000;

#[derive(Clone, Copy)]
pub struct Instance {
    pub segment: u16,
}

impl Instance {
    pub fn at(self, offset: u16) -> Far {
        Far::new(self.segment, offset)
    }

    /// # Safety
    /// The instance must have a `T` at the offset.
    unsafe fn read<T>(self, offset: u16) -> T {
        let mut value = MaybeUninit::<T>::uninit();
        // SAFETY: the caller's promise; the copy fills the value.
        unsafe {
            dos::copy(dos::far(value.as_mut_ptr()), self.at(offset), size_of::<T>() as u16);
            value.assume_init()
        }
    }

    /// # Safety
    /// As for `read`.
    unsafe fn write<T>(self, offset: u16, value: &T) {
        // SAFETY: the caller's promise.
        unsafe { dos::copy(self.at(offset), dos::far(value), size_of::<T>() as u16) }
    }

    pub fn settings(self) -> Settings {
        // SAFETY: the layout names their place.
        unsafe { self.read(LAYOUT.settings) }
    }

    pub fn set_settings(self, settings: &Settings) {
        // SAFETY: the layout names both places. A mode that no BIOS has shuts the lane, which was
        // opened under the old settings.
        unsafe {
            self.write(LAYOUT.settings, settings);
            self.write(LAYOUT.lane_mode, &u16::MAX);
        }
    }

    pub fn change_settings(self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings();
        change(&mut settings);
        self.set_settings(&settings);
    }

    pub fn switches(self) -> Switches {
        // SAFETY: the layout names their place.
        unsafe { self.read(LAYOUT.switches) }
    }

    pub fn set_switches(self, switches: Switches) {
        // SAFETY: the layout names their place.
        unsafe { self.write(LAYOUT.switches, &switches) }
    }

    pub fn buffer(self) -> Buffer<Self> {
        // SAFETY: the layout names their place.
        Buffer::new(self, unsafe { self.read(LAYOUT.bounds) })
    }

    /// # Safety
    /// The instance must have room for a buffer of this size.
    pub unsafe fn make_buffer(self, size: u16) {
        // SAFETY: the layout names their place.
        unsafe { self.write(LAYOUT.bounds, &Bounds::new(LAYOUT.buffer, size)) }
    }

    pub fn clear_definitions(self) {
        let start = LAYOUT.bounds + offset_of!(Bounds, definitions_start) as u16;
        // SAFETY: that is the field's place, and a table that starts at its end is empty.
        unsafe { self.write(start, &self.buffer().bounds.end) };
        let mut switches = self.switches();
        switches.set(Switches::OVERFLOWED, false);
        self.set_switches(switches);
    }

    pub fn code_segment(self) -> u16 {
        self.at(LAYOUT.enter_segment).word()
    }

    /// Its block, with the block's header.
    pub fn paragraphs(self) -> u16 {
        Far::new(self.segment - 1, 3).word() + 1
    }

    pub fn is_in_upper_memory(self) -> bool {
        self.segment >= UPPER_MEMORY
    }
}

impl Memory for Instance {
    fn start(&self) -> u16 {
        LAYOUT.buffer
    }

    fn get(&self, address: u16) -> u8 {
        self.at(address).byte()
    }

    fn set(&mut self, address: u16, byte: u8) {
        // SAFETY: the core keeps to the buffer's bounds.
        unsafe { self.at(address).set_byte(byte) }
    }
}
