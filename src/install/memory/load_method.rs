//! How the program was started, and so where the resident program can go.

use super::block::{Block, Source};
use crate::hardware::dos;
use crate::hardware::far::{Far, data_segment};
use crate::hardware::handles::HANDLE_TABLE;
use crate::hardware::memory::{self, UPPER_MEMORY, Xms};
use crate::install::image::{self, PLACE_ENTER};
use crate::parts::Part;

unsafe extern "C" {
    safe static program_end: u8;
    /// Copies the whole program to the segment, and returns there. If the two overlap, the new one
    /// must be at least [`SHORTEST_MOVE`] higher.
    fn move_program(segment: u16);
}

const PSP_PARAGRAPHS: u16 = 0x10;
/// The device's header, and the code that refuses all later requests.
const DEVICE_PARAGRAPHS: u16 = 2;

/// What moves the program lies within its first paragraphs, and must outlast the move.
const SHORTEST_MOVE: u16 = 0x20;

#[derive(PartialEq)]
pub enum LoadMethod {
    Command,
    /// The segments where what it keeps ends so far, and where the memory that it is offered ends.
    Device {
        end: u16,
        limit: u16,
    },
    /// As the shared program of the window whose program has this PSP.
    Shared {
        process: u16,
    },
}

fn program_paragraphs() -> u16 {
    memory::paragraphs((&raw const program_end).addr() as u16)
}

impl LoadMethod {
    /// From DOS 5 on, `told` is the end of the memory that the device may have.
    pub fn device(told: Far) -> Self {
        const KILOBYTES: Far = Far::new(0x40, 0x13);
        /// The kernel's own loader lies at the top of memory.
        const LOADER_PARAGRAPHS: u16 = 0x2000;
        let own = data_segment();
        let told = (dos::major_version() >= 5)
            .then(|| told.segment.saturating_add(told.offset / 16))
            .filter(|&end| end > own);
        let limit = match own < UPPER_MEMORY {
            true => (KILOBYTES.word() * 64)
                .saturating_sub(LOADER_PARAGRAPHS)
                .min(told.unwrap_or(u16::MAX)),
            false => told.unwrap_or(0),
        };
        Self::Device { end: own + PSP_PARAGRAPHS + DEVICE_PARAGRAPHS, limit }
    }

    pub fn is_shared(&self) -> bool {
        Part::Device.exists() && matches!(self, Self::Shared { .. })
    }

    pub fn is_device(&self) -> bool {
        Part::Device.exists() && matches!(self, Self::Device { .. })
    }

    /// Gets this program out of the way of a block of `room` paragraphs, so that the block leaves
    /// no hole below itself. The last `code` of them are the code's.
    pub fn move_installer(&self, room: u16, code: u16) {
        match *self {
            Self::Device { end, limit } if Part::Device.exists() => {
                let code = code.min(image::code_before_spare_room());
                let needed = (end + 1).saturating_add(room - code).saturating_sub(unlinked_code());
                let offered = limit.saturating_sub(data_segment() + program_paragraphs());
                if needed != 0 && offered >= SHORTEST_MOVE {
                    // SAFETY: DOS has offered that memory.
                    unsafe {
                        move_program(data_segment() + needed.max(SHORTEST_MOVE).min(offered))
                    };
                }
            }
            Self::Shared { process } if Part::Device.exists() => make_room_above(process, room),
            _ => move_command(room),
        }
    }

    /// The block, or else the most paragraphs that can be had. A device's lies over the start of
    /// this very program, so its last `code` paragraphs may not begin above their source.
    pub fn allocate(&mut self, paragraphs: u16, code: u16) -> Result<Block, u16> {
        // SAFETY: either has just become ours.
        unsafe {
            let (Self::Device { end, .. }, true) = (self, Part::Device.exists()) else {
                return memory::allocate_in(false, paragraphs).map(|segment| Block::own(segment));
            };
            let code = code.min(image::code_before_spare_room());
            let (header, most) = (*end, unlinked_code() + code - *end - 1);
            if paragraphs > most {
                return Err(most);
            }
            *end += 1 + paragraphs;
            Ok(Block::with_header(header, Source::Device, paragraphs))
        }
    }
}

/// The paragraph in which the resident program's code begins within this one.
fn unlinked_code() -> u16 {
    data_segment() + image::at(PLACE_ENTER.address).offset / 16
}

/// The segment of a block in upper memory.
pub fn allocate_high(paragraphs: u16) -> Option<u16> {
    // SAFETY: either has just become ours.
    let block = unsafe {
        match memory::allocate_in(true, paragraphs) {
            Ok(segment) => Block::own(segment),
            Err(_) if !Part::XmsBlocks.exists() => return None,
            Err(_) => Block::with_header(
                Xms::find()?.allocate_upper(paragraphs + 1)?,
                Source::Xms,
                paragraphs,
            ),
        }
    };
    Some(block.segment)
}

/// # Safety
/// The PSP must be this program's, which never reads its environment.
pub unsafe fn free_environment(psp: u16) {
    let environment = Far::new(psp, 0x2C);
    if environment.word() != 0 {
        // SAFETY: the caller's promise.
        unsafe {
            memory::free(environment.word());
            environment.set_word(0);
        }
    }
}

fn move_command(room: u16) {
    let (old, size) = (data_segment(), program_paragraphs());
    // SAFETY: the program, stack included, ends at `program_end`. It holds no segment of its own
    // across this call, and DOS learns of the new PSP at once.
    unsafe {
        free_environment(old);
        // If it was loaded high, a placeholder keeps the block's place in low memory free.
        let placeholder =
            if old < UPPER_MEMORY { Err(0) } else { memory::allocate_in(false, room) };
        memory::resize(old, if old < UPPER_MEMORY { size.max(room) } else { size });
        let new = memory::allocate_in(false, size);
        if let Ok(placeholder) = placeholder {
            memory::free(placeholder);
        }
        let Ok(new) = new else { return memory::resize(old, size) };
        move_program(new);
        dos::ignore_ctrl_c();
        let handles_segment = Far::new(new, HANDLE_TABLE + 2);
        if handles_segment.word() == old {
            handles_segment.set_word(new);
        }
        dos::dos(0x5000, new);
        Block::own(new);
        memory::free(old);
    }
}

/// A window's program has been given all of its memory. This takes some back from the top, unless
/// that could be where its stack is.
fn make_room_above(process: u16, room: u16) {
    const ONE_SEGMENT: u16 = 0x1000;
    const MEMORY_END: u16 = 2;
    let left = Block { segment: process }.paragraphs().saturating_sub(room + 2);
    // SAFETY: a block is freed unused. The program has not started, and learns its size here.
    unsafe {
        match memory::allocate_in(false, room) {
            Ok(block) => memory::free(block),
            Err(_) if left >= ONE_SEGMENT => {
                memory::resize(process, left);
                Far::new(process, MEMORY_END).set_word(process + left);
            }
            Err(_) => {}
        }
    }
}
