//! The memory behind the console's buffer.

use crate::console::buffer::{Contents, Inside, Memory};
use core::ptr::{with_exposed_provenance, with_exposed_provenance_mut};

unsafe extern "C" {
    static mut BUFFER: u8;
}

/// The instance's memory from `BUFFER` on. An address is an offset in the instance's segment.
pub struct InstanceMemory;

impl Contents for InstanceMemory {
    fn start(&self) -> u16 {
        (&raw mut BUFFER).expose_provenance() as u16
    }

    fn get(&self, address: u16) -> u8 {
        // SAFETY: any offset in the instance's segment can be read.
        unsafe { *with_exposed_provenance(address.into()) }
    }

    fn word(&self, address: u16) -> u16 {
        // SAFETY: any offset in the instance's segment can be read.
        unsafe { with_exposed_provenance::<u16>(address.into()).read_unaligned() }
    }
}

impl Memory for InstanceMemory {
    fn set(&mut self, place: Inside, byte: u8) {
        // SAFETY: the place is within the buffer.
        unsafe { *with_exposed_provenance_mut(place.address().into()) = byte }
    }

    fn set_word(&mut self, place: Inside, word: u16) {
        // SAFETY: the place is within the buffer.
        unsafe { with_exposed_provenance_mut::<u16>(place.address().into()).write_unaligned(word) }
    }
}
