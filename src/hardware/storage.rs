//! Where scroll-back lies: in the driver's block, in XMS or in EMS. A slot is a word for the
//! line's width, and then cells.

use super::far::{self, Far};

unsafe extern "Rust" {
    fn copy_words_in_retraces(to_segment: u16, to: u16, from_segment: u16, from: u16, words: u16);
    /// Gives AX, DX.
    pub fn xms(segment: u16, entry: u16, function: u8, dx: u16, si: u16) -> (u16, u16);
    /// Gives AX, BX.
    pub fn ems(ax: u16, bx: u16, dx: u16) -> (u16, u16);
}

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
    pub unsafe fn transfer(&self, kind: Kind, transfer: Transfer) {
        const XMS_MOVE: u8 = 0x0B;
        const EMS_MAP: u16 = 0x4400;
        const EMS_SAVE_MAP: u16 = 0x4700;
        const EMS_RESTORE_MAP: u16 = 0x4800;
        let Transfer { slot, offset, memory, words, is_into_slot, avoids_snow } = transfer;
        // SAFETY: the caller's promise. The page frame is put back as it was.
        unsafe {
            if kind == Kind::Xms {
                let address = Far::new(slot / 128, slot.wrapping_mul(WIDE_SLOT_BYTES) + offset);
                let (slot, memory) =
                    (End { handle: self.handle, address }, End { handle: 0, address: memory });
                if is_into_slot {
                    (MOVE.from, MOVE.to) = (memory, slot);
                } else {
                    (MOVE.from, MOVE.to) = (slot, memory);
                }
                MOVE.bytes = 2 * words;
                xms(
                    self.place.segment,
                    self.place.offset,
                    XMS_MOVE,
                    0,
                    (&raw mut MOVE).expose_provenance() as u16,
                );
                return;
            }
            let slot = if kind == Kind::Ems {
                ems(EMS_SAVE_MAP, 0, self.handle);
                ems(EMS_MAP, slot / SLOTS_PER_EMS_PAGE, self.handle);
                Far::new(self.place.segment, slot % SLOTS_PER_EMS_PAGE * WIDE_SLOT_BYTES + offset)
            } else {
                Far::new(self.place.segment + slot * self.handle, offset)
            };
            let (to, from) = if is_into_slot { (slot, memory) } else { (memory, slot) };
            if avoids_snow {
                copy_words_in_retraces(to.segment, to.offset, from.segment, from.offset, words);
            } else {
                far::copy(to, from, words);
            }
            if kind == Kind::Ems {
                ems(EMS_RESTORE_MAP, 0, self.handle);
            }
        }
    }
}
