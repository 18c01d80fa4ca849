//! The resident program's ends of the core's traits, and the interrupted program's registers.

use crate::buffer::Memory;
use crate::hardware::far::Far;
use crate::instance::dos;
use crate::screen::Text;
use core::ops::Range;
use core::ptr::{with_exposed_provenance, with_exposed_provenance_mut};

unsafe extern "C" {
    static mut BUFFER: u8;

    safe fn find_byte(segment: u16, start: u16, count: u16, byte: u8) -> u16;
}

/// The instance's memory from `BUFFER` on. The core reaches only what lies within its bounds, and
/// the word at the last byte; the host tests, where any other access panics, hold it to that.
pub struct OwnMemory;

impl Memory for OwnMemory {
    fn start(&self) -> u16 {
        (&raw mut BUFFER).expose_provenance() as u16
    }

    fn get(&self, address: u16) -> u8 {
        // SAFETY: the address is within the buffer; see above.
        unsafe { *with_exposed_provenance(address.into()) }
    }

    fn set(&mut self, address: u16, byte: u8) {
        // SAFETY: as in `get`.
        unsafe { *with_exposed_provenance_mut(address.into()) = byte }
    }

    fn word(&self, address: u16) -> u16 {
        // SAFETY: as in `get`.
        unsafe { with_exposed_provenance::<u16>(address.into()).read_unaligned() }
    }

    fn set_word(&mut self, address: u16, word: u16) {
        // SAFETY: as in `get`.
        unsafe { with_exposed_provenance_mut::<u16>(address.into()).write_unaligned(word) }
    }
}

pub struct FarText {
    pub next: Far,
    pub end: u16,
    /// Of the file that it is written to.
    pub flags: u8,
}

impl FarText {
    pub const EMPTY: Self = Self { next: Far::NULL, end: 0, flags: 0 };
}

impl Text for FarText {
    #[inline(always)]
    fn get(&self, offset: u16) -> u8 {
        Far { offset, ..self.next }.byte()
    }

    fn take_up_to(&mut self, address: u16) {
        self.next.offset = address;
    }

    fn is_cooked(&self) -> bool {
        self.flags & dos::RAW == 0
    }

    fn rest(&self) -> Range<u16> {
        self.next.offset..self.end
    }

    #[inline(never)]
    fn find(&self, byte: u8, range: Range<u16>) -> u16 {
        find_byte(self.next.segment, range.start, range.end.wrapping_sub(range.start), byte)
    }
}

/// What `enter` pushes, from the last up. It restores all but DS.
#[repr(C)]
pub struct Caller {
    pub ds_dx: Far,
    es: u16,
    pub di: u16,
    si: u16,
    bp: u16,
    pub bx: u16,
    pub cx: u16,
    pub al_ah: [u8; 2],
    pub stack: Far,
}

/// What lies on the caller's stack meanwhile.
#[repr(C)]
pub struct CallerStack {
    pub verdict_flags: u16,
    return_to_serve: Far,
    pub ds: u16,
    pub return_to_hook: u16,
    return_to_program: Far,
    flags: u16,
}

const CARRY: u8 = 0x01;

impl Caller {
    pub const NONE: Self = Self {
        ds_dx: Far::NULL,
        es: 0,
        di: 0,
        si: 0,
        bp: 0,
        bx: 0,
        cx: 0,
        al_ah: [0; 2],
        stack: Far::NULL,
    };

    pub fn ax(&self) -> u16 {
        u16::from_le_bytes(self.al_ah)
    }

    pub fn al(&self) -> u8 {
        self.al_ah[0]
    }

    pub fn ah(&self) -> u8 {
        self.al_ah[1]
    }

    pub fn set_ax(&mut self, value: u16) {
        self.al_ah = value.to_le_bytes();
    }

    pub fn set_al(&mut self, value: u8) {
        self.al_ah[0] = value;
    }

    pub fn set_ah(&mut self, value: u8) {
        self.al_ah[1] = value;
    }

    pub fn code_segment(&self) -> u16 {
        self.stack.plus(core::mem::offset_of!(CallerStack, return_to_program.segment) as u16).word()
    }

    #[inline(never)]
    pub fn set_carry(&mut self, carry: bool) {
        let flags = self.stack.plus(core::mem::offset_of!(CallerStack, flags) as u16);
        // SAFETY: the flags that `iret` restores are ours to return a result in.
        unsafe { flags.set_byte(flags.byte() & !CARRY | u8::from(carry)) }
    }
}
