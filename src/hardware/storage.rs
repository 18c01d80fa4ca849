//! Where scroll-back lies: in the driver's block, in XMS or in EMS. A line in the block is used
//! where it is. One in XMS or EMS goes in and out through a buffer.

use super::far::{self, Far};
use crate::console::history::line::{LONGEST, Line};

unsafe extern "Rust" {
    /// Gives AX, DX.
    pub fn xms(segment: u16, entry: u16, function: u8, dx: u16, si: u16) -> (u16, u16);
    /// Gives AX, BX.
    pub fn ems(ax: u16, bx: u16, dx: u16) -> (u16, u16);
}

pub const XMS_SUCCESS: u16 = 1;
/// An answer from this up has an error's code in AH.
pub const EMS_FAILURE: u16 = 0x100;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Block,
    Xms,
    Ems,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Storage {
    /// The XMS driver's entry; or the segment of the first line, or of the EMS page frame.
    pub place: Far,
    pub handle: u16,
    /// A page is a paragraph of the block, 64 KB of XMS, or as much of a page of EMS as leaves room
    /// for the longest line.
    pub units_per_page: u16,
}

/// A page, and an offset in it.
#[derive(Clone, Copy)]
pub struct Address(pub u16, pub u16);

/// What XMS function 0Bh reads.
#[repr(C)]
struct Move {
    bytes: u16,
    bytes_high: u16,
    /// The source and the target.
    ends: [End; 2],
}

#[derive(Clone, Copy)]
#[repr(C)]
struct End {
    /// With 0, the address is a far pointer; else it is a 32-bit offset.
    handle: u16,
    address: Far,
}

const NOWHERE: End = End { handle: 0, address: Far::NULL };
static mut MOVE: Move = Move { bytes: 0, bytes_high: 0, ends: [NOWHERE; 2] };

impl Storage {
    #[inline(always)]
    pub fn address(&self, position: u16, unit_shift: u8) -> Address {
        // SAFETY: the installer has made it at least 1.
        let per_page = unsafe { core::num::NonZeroU16::new_unchecked(self.units_per_page) };
        Address(position / per_page, (position % per_page) << unit_shift)
    }

    #[inline(always)]
    pub fn in_block(&self, Address(page, offset): Address) -> Far {
        Far::new(self.place.segment + page, offset)
    }

    /// Copies a line from the buffer, or to it. False if the driver has failed.
    ///
    /// # Safety
    /// The storage must be in XMS and have that address, and the buffer must have room for the
    /// longest line. No other copy may be under way.
    #[inline(always)]
    pub unsafe fn copy_xms(
        &self,
        Address(page, offset): Address,
        buffer: &Far,
        is_stored: bool,
    ) -> bool {
        const XMS_MOVE: u8 = 0x0B;
        let stored = End { handle: self.handle, address: Far::new(page, offset) };
        let buffered = End { handle: 0, address: *buffer };
        // SAFETY: the caller's promise.
        unsafe {
            MOVE.ends[usize::from(is_stored)] = stored;
            MOVE.ends[usize::from(!is_stored)] = buffered;
            MOVE.bytes = if is_stored { 2 * words(*buffer) } else { LONGEST };
            let request = (&raw mut MOVE).expose_provenance() as u16;
            xms(self.place.segment, self.place.offset, XMS_MOVE, 0, request).0 == XMS_SUCCESS
        }
    }

    /// The same for EMS. If a call fails, the frame holds a program's page, and is left alone.
    ///
    /// # Safety
    /// The same.
    #[inline(always)]
    pub unsafe fn copy_ems(
        &self,
        Address(page, offset): Address,
        buffer: &Far,
        is_stored: bool,
    ) -> bool {
        const MAP: u16 = 0x4400;
        const SAVE_MAP: u16 = 0x4700;
        const RESTORE_MAP: u16 = 0x4800;
        // SAFETY: the caller's promise. The page frame is put back as it was.
        unsafe {
            if ems(SAVE_MAP, 0, self.handle).0 >= EMS_FAILURE {
                return false;
            }
            let is_mapped = ems(MAP, page, self.handle).0 < EMS_FAILURE;
            if is_mapped {
                let stored = Far::new(self.place.segment, offset);
                let (to, from) = if is_stored { (stored, *buffer) } else { (*buffer, stored) };
                far::copy(to, from, words(from));
            }
            ems(RESTORE_MAP, 0, self.handle);
            is_mapped
        }
    }
}

/// It keeps within the buffer even if the line is spoilt.
fn words(line: Far) -> u16 {
    line.bytes().min(LONGEST).div_ceil(2)
}
