//! The resident program, as the build packed it into this one (tools/xtask/src/resident.rs).

use crate::command::link::{
    Map, Milestone, Place, SEGMENTS, Segment, Span, SpareRoom, Tables, Target,
};
use crate::hardware::dos;
use crate::hardware::far::{Far, far};
use crate::parts::{Parts, is_tiny};
use core::mem::MaybeUninit;
use core::ptr::with_exposed_provenance_mut;
use core::slice::{from_raw_parts, from_raw_parts_mut};

#[repr(C)]
struct Counts {
    condition_bytes: usize,
    conditions: usize,
    spans: usize,
    milestones: usize,
    reference_bytes: usize,
    text_end: u16,
}

unsafe extern "C" {
    safe static image_counts: Counts;
    safe static image_conditions: u8;
    safe static image_spans: Span;
    safe static image_ends: [u16; SEGMENTS];
    static image_references: u8;
    /// It ends where the references do, which follow the program.
    static mut image_spare_room: SpareRoom;
    safe static image_bytes: u8;
    /// These two lie over the help, which a command that needs them does not print.
    static mut image_holds: bool;
    static mut image_milestones: Milestone;

    // The build defines one of these for any symbol of the resident program.
    pub safe static PLACE_ENTER: Place;
    pub safe static PLACE_ENTER_SEGMENT: Place;
    pub safe static PLACE_KEY_BOUNDS: Place;
    pub safe static PLACE_KEY_SWITCHES: Place;
    pub safe static PLACE_LOCK: Place;
    pub safe static PLACE_LETTER_FLOOR: Place;
    pub safe static PLACE_DIGITS_END: Place;
    pub safe static PLACE_ROW_LIMIT: Place;
    pub safe static PLACE_DOS_STACKS: Place;
    pub safe static PLACE_POLL_SITE: Place;
    pub safe static PLACE_DISPLAY_FACTS: Place;
    pub safe static PLACE_HMA_ENTRY: Place;
    pub safe static PLACE_XMS_ENTRY: Place;
    pub safe static PLACE_CODE_PAGE: Place;
    pub safe static PLACE_ENCODING: Place;
    pub safe static PLACE_PROCESS_FIELD: Place;
    pub safe static PLACE_LOOK: Place;
    pub safe static PLACE_KEPT_ROWS: Place;
    pub safe static PLACE_PARSER_STATE: Place;
    pub safe static PLACE_KERNEL: Place;
    pub safe static PLACE_HISTORY: Place;
    pub safe static PLACE_TURNED_ON: Place;
    pub safe static PLACE_KEYSTACK_ROOM: Place;
    pub safe static PLACE_WINDOWS_PIECES: Place;
    pub safe static PLACE_HOOK_LIST: Place;
    pub safe static PLACE_BUILD_NUMBER: Place;
    pub safe static PLACE_NO_HANDLER: Place;
    pub safe static PLACE_BUFFER: Place;
    pub safe static PLACE_DOS_SERVE: Place;
    pub safe static PLACE_FAST_CALL_LOW: Place;
    pub safe static PLACE_FAST_CALL_HIGH: Place;
    pub safe static PLACE_DOS_SEGMENT: Place;
    pub safe static PLACE_DOS_IN_DOS: Place;
    pub safe static PLACE_DOS_CRITICAL_ERROR: Place;
    pub safe static PLACE_DOS_PRINTER_ECHO: Place;
    pub safe static PLACE_DOS_PROCESS: Place;
    pub safe static PLACE_DOS_BREAK: Place;
    pub safe static PLACE_DOS_COLUMN_SEGMENT: Place;
    pub safe static PLACE_DOS_COLUMN: Place;
}

/// A byte of the program as it is before linking.
pub fn at(address: u16) -> Far {
    far(&raw const image_bytes).plus(address)
}

/// It tells builds apart.
pub fn build_number() -> u16 {
    at(PLACE_BUILD_NUMBER.address).word()
}

/// Where things lie with these parts. The full edition, which has many, works that out again only
/// when they differ from the last.
///
/// # Safety
/// No earlier result may still be in use.
unsafe fn map(parts: &Parts, origin: u16) -> &'static Map<'static> {
    static mut MAP: MaybeUninit<Map> = MaybeUninit::zeroed();
    /// No instance has none.
    static mut MAPPED_PARTS: Parts = Parts::NONE;
    let (map, counts) = ((&raw mut MAP).cast::<Map>(), &image_counts);
    // SAFETY: the build made that many of each, and the caller's promise.
    unsafe {
        if is_tiny() || origin != 0 || { MAPPED_PARTS } != *parts {
            let tables = Tables {
                conditions: from_raw_parts(&raw const image_conditions, counts.condition_bytes),
                spans: from_raw_parts(&raw const image_spans, counts.spans),
                ends: &image_ends,
                text_end: counts.text_end,
            };
            let holds = from_raw_parts_mut(&raw mut image_holds, counts.conditions);
            let milestones = from_raw_parts_mut(&raw mut image_milestones, counts.milestones);
            map.write(Map::new(tables, holds, milestones));
            (*map).choose(parts, origin);
            if !is_tiny() {
                MAPPED_PARTS = *parts;
            }
        }
        &*map
    }
}

/// None if these parts leave it out.
pub fn offset(parts: &Parts, place: &Place) -> Option<u16> {
    // SAFETY: no function here keeps the map.
    unsafe { map(parts, 0) }.offset(place)
}

pub fn bytes(parts: &Parts, segment: Segment) -> u16 {
    // SAFETY: no function here keeps the map.
    unsafe { map(parts, 0) }.bytes[segment as usize]
}

/// Where a program is to lie.
pub struct Layout {
    pub instance: u16,
    pub entry: u16,
    /// In the HMA; else with the entry's segment and an offset of 0.
    pub code: Far,
    /// Whether the entry and the code are an older instance's.
    pub is_shared: bool,
}

/// # Safety
/// The memory must be ours, with room for each segment.
pub unsafe fn link(parts: &Parts, layout: &mut Layout) {
    // SAFETY: no function here keeps the map.
    let map = unsafe { map(parts, layout.code.offset) };
    // SAFETY: the build made that many, and they have not been lent yet.
    map.link(
        unsafe { from_raw_parts(&raw const image_references, image_counts.reference_bytes) },
        layout,
    );
}

/// A device's block may lie over so many paragraphs of the unlinked code, and not reach the spare room.
pub fn code_before_spare_room() -> u16 {
    ((&raw const image_spare_room).addr() as u16 - at(PLACE_ENTER.address).offset) / 16
}

/// Lends out memory that only linking reads.
///
/// # Safety
/// No earlier result may still be in use, and nothing may be linked afterwards.
pub unsafe fn spare_room() -> &'static mut SpareRoom {
    let room = &raw mut image_spare_room;
    // SAFETY: the caller's promise.
    unsafe { &mut *room }
}

/// Lends out the memory of the unlinked program.
///
/// # Safety
/// Nothing may have been linked, or read that program afterwards. Any bytes must do for a `T`, which
/// must need no alignment.
pub unsafe fn unlinked_room<T>() -> &'static mut T {
    // SAFETY: the caller's promise. The program is far larger than any such buffer.
    unsafe { &mut *with_exposed_provenance_mut(at(0).offset.into()) }
}

impl Target for Layout {
    fn paragraph(&self, segment: Segment) -> Option<u16> {
        match segment {
            Segment::Instance => Some(self.instance),
            _ if self.is_shared => None,
            Segment::Entry => Some(self.entry),
            Segment::Code => Some(self.code.segment),
        }
    }

    fn instance_paragraph(&self) -> u16 {
        self.instance
    }

    fn entry_paragraph(&self) -> u16 {
        self.entry
    }

    fn copy(&mut self, paragraph: u16, offset: u16, address: u16, length: u16) {
        // SAFETY: only `link` uses a layout so, and the map keeps within the room.
        unsafe { dos::copy(Far::new(paragraph, offset), at(address), length) }
    }

    fn word(&self, paragraph: u16, offset: u16) -> u16 {
        Far::new(paragraph, offset).word()
    }

    fn set_byte(&mut self, paragraph: u16, offset: u16, byte: u8) {
        // SAFETY: as in `copy`.
        unsafe { Far::new(paragraph, offset).set_byte(byte) }
    }
}
