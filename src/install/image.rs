//! The resident program, as the build packed it into this one (tools/xtask/src/resident.rs).

use crate::command::link::{Fixup, Image, Map, Place, Segment, Span, Target};
use crate::hardware::dos;
use crate::hardware::far::{Far, far};
use crate::parts::Parts;
use core::slice::from_raw_parts;

#[repr(C)]
struct Counts {
    spans: usize,
    instance_spans: usize,
    conditions: usize,
    fixups: usize,
}

unsafe extern "C" {
    safe static image_counts: Counts;
    safe static image_spans: Span;
    safe static image_fixups: Fixup;
    safe static image_conditions: u8;
    safe static image_bytes: u8;

    pub safe static PLACE_ENTER_SEGMENT: Place;
    pub safe static PLACE_KEY_BOUNDS: Place;
    pub safe static PLACE_KEY_SWITCHES: Place;
    pub safe static PLACE_IS_HELD: Place;
    pub safe static PLACE_LANE_GATE: Place;
    pub safe static PLACE_LANE_LIMIT: Place;
    pub safe static PLACE_STAND_IN: Place;
    pub safe static PLACE_KERNEL: Place;
    pub safe static PLACE_HISTORY: Place;
    pub safe static PLACE_PLAYS_MUSIC: Place;
    pub safe static PLACE_KEYSTACK_ROOM: Place;
    pub safe static PLACE_WINDOWS_BYTES: Place;
    pub safe static PLACE_AMIS_HOOKS: Place;
    pub safe static PLACE_AMIS_SIGNATURE: Place;
    pub safe static PLACE_NO_HANDLER: Place;
    pub safe static PLACE_BUFFER: Place;
}

/// Before linking.
pub fn at(address: u16) -> Far {
    far(&raw const image_bytes).plus(address)
}

/// Where things lie with these parts. It is worked out again only when they differ from the last.
#[inline(never)]
fn with_map<T>(parts: &Parts, read: impl FnOnce(&Map) -> T) -> T {
    // SAFETY: no `read` here comes back for another map.
    read(unsafe { &*map(parts) })
}

#[inline(never)]
fn map(parts: &Parts) -> *const Map<'static> {
    static mut MAP: Map = Map::EMPTY;
    let map = &raw mut MAP;
    // SAFETY: the build wrote that many of each, and no reference to the map outlives `with_map`.
    unsafe {
        if !(*map).is_for(parts) {
            let image = Image {
                spans: from_raw_parts(&raw const image_spans, image_counts.spans),
                instance_spans: image_counts.instance_spans,
                conditions: from_raw_parts(&raw const image_conditions, image_counts.conditions),
                fixups: from_raw_parts(&raw const image_fixups, image_counts.fixups),
            };
            (*map).choose(image, parts);
        }
    }
    map
}

/// None if these parts leave it out.
#[inline(never)]
pub fn offset(parts: &Parts, place: &Place) -> Option<u16> {
    with_map(parts, |map| map.offset(place))
}

pub fn code_bytes(parts: &Parts) -> u16 {
    with_map(parts, |map| map.code_bytes)
}

struct Segments {
    instance: u16,
    code: u16,
}

/// # Safety
/// The segment that is linked must be ours, with room for it.
#[inline(never)]
pub unsafe fn link(parts: &Parts, segment: Segment, instance: u16, code: u16) {
    with_map(parts, |map| map.link(segment, &mut Segments { instance, code }));
}

impl Target for Segments {
    fn copy(&mut self, to: Segment, offset: u16, address: u16, length: u16) {
        // SAFETY: only `link` makes one of these, and the map keeps within the room.
        unsafe { dos::copy(Far::new(self.paragraph(to), offset), at(address), length) }
    }

    fn add_to_byte(&mut self, segment: Segment, offset: u16, amount: u8) {
        let site = Far::new(self.paragraph(segment), offset);
        // SAFETY: as in `copy`.
        unsafe { site.set_byte(site.byte().wrapping_add(amount)) }
    }

    fn add_to_word(&mut self, segment: Segment, offset: u16, amount: u16) {
        let site = Far::new(self.paragraph(segment), offset);
        // SAFETY: as in `copy`.
        unsafe { site.set_word(site.word().wrapping_add(amount)) }
    }

    fn paragraph(&self, segment: Segment) -> u16 {
        if segment == Segment::Code { self.code } else { self.instance }
    }
}
