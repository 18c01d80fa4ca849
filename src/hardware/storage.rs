//! Where scroll-back lies: in the driver's block, in XMS or in EMS. A slot is a word for the
//! line's width, and then cells.

use super::far::{self, Far};
use crate::parts::Part;

unsafe extern "Rust" {
    fn copy_words_in_retraces(to_segment: u16, to: u16, from_segment: u16, from: u16, words: u16);
    /// Gives AX, DX.
    pub fn xms(segment: u16, entry: u16, function: u8, dx: u16, si: u16) -> (u16, u16);
    /// Gives AX, BX.
    pub fn ems(ax: u16, bx: u16, dx: u16) -> (u16, u16);
}

/// An answer from this up has an error's code in AH.
pub const EMS_FAILURE: u16 = 0x100;
/// In XMS and EMS a slot has room for the widest line.
pub const WIDE_SLOT_BYTES: u16 = 512;
pub const SLOTS_PER_EMS_PAGE: u16 = 0x4000 / WIDE_SLOT_BYTES;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Block,
    Xms,
    Ems,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Storage {
    /// The XMS driver's entry; or the segment of the first slot, or of the EMS page frame.
    pub place: Far,
    /// For a block, the paragraphs of a slot.
    pub handle: u16,
}

/// What XMS function 0Bh reads.
#[repr(C)]
struct Move {
    bytes: u16,
    bytes_high: u16,
    from: End,
    to: End,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct End {
    /// With 0, the address is a far pointer; else it is a 32-bit offset.
    handle: u16,
    address: Far,
}

const NOWHERE: End = End { handle: 0, address: Far::NULL };
static mut MOVE: Move = Move { bytes: 0, bytes_high: 0, from: NOWHERE, to: NOWHERE };

const CGA_COLUMNS: usize = 80;
static mut CGA_ROW: [u16; CGA_COLUMNS] = [0; _];

/// Words to copy between a slot and plain memory.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub slot: u16,
    /// In bytes, within the slot.
    pub offset: u16,
    pub memory: Far,
    pub words: u16,
    pub is_into_slot: bool,
    pub avoids_snow: bool,
}

impl Storage {
    /// # Safety
    /// The storage must be of this kind and have the slot, and the memory must be the caller's.
    /// No other transfer may be under way.
    #[inline(always)]
    pub unsafe fn transfer(&self, kind: Kind, transfer: &Transfer) {
        let Transfer { slot, offset, .. } = *transfer;
        // SAFETY: the caller's promise.
        unsafe {
            match kind {
                Kind::Xms => self.by_xms(transfer),
                Kind::Ems => self.by_ems(transfer),
                Kind::Block => {
                    transfer.copy(Far::new(self.place.segment + slot * self.handle, offset))
                }
            }
        }
    }

    /// An XMS driver waits for no retrace, so against snow the words go by way of [`CGA_ROW`].
    #[inline(always)]
    unsafe fn by_xms(&self, transfer: &Transfer) {
        let is_indirect = Part::Snow.is_in()
            && transfer.avoids_snow
            && usize::from(transfer.words) <= CGA_COLUMNS;
        // SAFETY: as for `transfer`.
        unsafe {
            if !is_indirect {
                return self.move_xms(transfer, transfer.memory);
            }
            let row = far::far(&raw mut CGA_ROW);
            if !transfer.is_into_slot {
                self.move_xms(transfer, row);
            }
            transfer.copy(row);
            if transfer.is_into_slot {
                self.move_xms(transfer, row);
            }
        }
    }

    /// Carries out the transfer, but with this memory in place of its own.
    #[inline(never)]
    unsafe fn move_xms(&self, transfer: &Transfer, memory: Far) {
        const XMS_MOVE: u8 = 0x0B;
        // SAFETY: as for `transfer`.
        unsafe {
            let offset = transfer.slot.wrapping_mul(WIDE_SLOT_BYTES) + transfer.offset;
            let in_slot =
                End { handle: self.handle, address: Far::new(transfer.slot / 128, offset) };
            let in_memory = End { handle: 0, address: memory };
            (MOVE.from, MOVE.to) =
                if transfer.is_into_slot { (in_memory, in_slot) } else { (in_slot, in_memory) };
            MOVE.bytes = 2 * transfer.words;
            let request = (&raw mut MOVE).expose_provenance() as u16;
            xms(self.place.segment, self.place.offset, XMS_MOVE, 0, request);
        }
    }

    /// If a call fails, the frame holds a program's page, and the words are lost instead.
    #[inline(always)]
    unsafe fn by_ems(&self, transfer: &Transfer) {
        const MAP: u16 = 0x4400;
        const SAVE_MAP: u16 = 0x4700;
        const RESTORE_MAP: u16 = 0x4800;
        let (page, slot) = (transfer.slot / SLOTS_PER_EMS_PAGE, transfer.slot % SLOTS_PER_EMS_PAGE);
        // SAFETY: as for `transfer`. The page frame is put back as it was.
        unsafe {
            if ems(SAVE_MAP, 0, self.handle).0 >= EMS_FAILURE {
                return;
            } else if ems(MAP, page, self.handle).0 < EMS_FAILURE {
                transfer
                    .copy(Far::new(self.place.segment, slot * WIDE_SLOT_BYTES + transfer.offset));
            }
            ems(RESTORE_MAP, 0, self.handle);
        }
    }
}

impl Transfer {
    /// # Safety
    /// The slot's words must lie there.
    #[inline(always)]
    pub unsafe fn copy(&self, slot: Far) {
        let (to, from) = if self.is_into_slot { (slot, self.memory) } else { (self.memory, slot) };
        // SAFETY: the caller's promise.
        unsafe {
            if Part::Snow.is_in() && self.avoids_snow {
                copy_words_in_retraces(
                    to.segment,
                    to.offset,
                    from.segment,
                    from.offset,
                    self.words,
                );
            } else {
                far::copy(to, from, self.words);
            }
        }
    }
}
