//! Room for the code in what DOS has left of the high memory area. DOS can't take any back, so a
//! room that is released is marked, and found again by the next install.
//!
//! The HMA keeps its bytes over a warm boot, after which such a room may be anyone's. So a mark
//! counts only with the time of the boot in which it was made.

use crate::hardware::a20::HMA_SEGMENT;
use crate::hardware::dos::{self, BootTime, Multiplex};
use crate::hardware::far::Far;
use crate::hardware::memory::Xms;

/// A room's header: its bytes, and while it is vacant, this mark and a check of its contents and
/// of the boot.
const HEADER: u16 = 16;
const BYTES: u16 = 0;
const MARK: u16 = 2;
const CHECK: u16 = 4;
const BOOT_DATE: u16 = 6;
const BOOT_TIME: u16 = 8;
/// Release 1.2.0 marks its rooms with `AN`, and would take ours after any boot.
const VACANT: u16 = u16::from_le_bytes(*b"An");

/// By where its code starts.
#[derive(Clone, Copy)]
pub struct Room(pub u16);

impl Room {
    pub fn code(self) -> Far {
        Far::new(HMA_SEGMENT, self.0)
    }

    fn field(self, offset: u16) -> Far {
        self.code().minus(HEADER).plus(offset)
    }

    fn bytes(self) -> u16 {
        self.field(BYTES).word()
    }

    fn check(self) -> u16 {
        let words = (0..self.bytes() / 2).map(|index| self.code().plus(2 * index).word());
        words.fold(self.0, |sum, word| sum.rotate_left(1).wrapping_add(word))
    }

    fn is_vacant(self, boot: BootTime) -> bool {
        self.field(MARK).word() == VACANT
            && self.field(BOOT_DATE).word() == boot.date
            && self.field(BOOT_TIME).word() == boot.time
            && self.field(CHECK).word() == self.check()
    }

    /// A20 must be on.
    pub fn take(bytes: u16) -> Option<Self> {
        let (bytes, boot) = (bytes.next_multiple_of(HEADER), dos::boot_time());
        let free_start = free_start()?;
        let mut rooms = (2..free_start / HEADER).map(|paragraph| Self(paragraph * HEADER));
        let fits =
            |room: &Self| room.bytes() >= bytes || room.0.wrapping_add(room.bytes()) == free_start;
        let (room, had) = match rooms.find(|room| room.is_vacant(boot) && fits(room)) {
            Some(room) => (room, room.bytes()),
            None => (Self(free_start.checked_add(2 * HEADER - 1)? & !(HEADER - 1)), 0),
        };
        if had < bytes {
            allocate(free_start, room.0.checked_add(bytes)? - free_start)?;
        }
        // SAFETY: the room is ours now.
        unsafe {
            room.field(BYTES).set_word(had.max(bytes));
            room.field(MARK).set_word(0);
        }
        Some(room)
    }

    /// # Safety
    /// Nothing may use its code afterwards.
    pub unsafe fn release(self) {
        let Some(xms) = Xms::find() else { return };
        let boot = dos::boot_time();
        // SAFETY: the caller's promise.
        xms.with_a20(|| unsafe {
            self.field(BOOT_DATE).set_word(boot.date);
            self.field(BOOT_TIME).set_word(boot.time);
            self.field(CHECK).set_word(self.check());
            self.field(MARK).set_word(VACANT);
        });
    }
}

/// None unless DOS is in the HMA. Where it is not, it answers FFFF:FFFF.
fn free_start() -> Option<u16> {
    let answer = dos::multiplex(Multiplex::FreeHma);
    (answer.es == HMA_SEGMENT && answer.di != u16::MAX).then_some(answer.di)
}

pub fn has_dos() -> bool {
    free_start().is_some()
}

/// The most that a room of so many bytes takes of what is free.
pub fn cost(bytes: u16) -> u16 {
    bytes + 3 * HEADER
}

pub fn free_bytes() -> u16 {
    dos::multiplex(Multiplex::FreeHma).bx
}

/// None unless DOS gives the bytes at that place.
fn allocate(start: u16, bytes: u16) -> Option<()> {
    (free_bytes() >= bytes).then_some(())?;
    // SAFETY: the memory is nobody's yet.
    (unsafe { dos::call(0x2F, 0x4A02, bytes, 0, 0, 0) }.di == start).then_some(())
}
