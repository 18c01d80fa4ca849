//! Gets the memory for scroll-back, and gives it back.

use crate::command::options::Options;
use crate::command::words::Item;
use crate::console::history::line::LONGEST;
use crate::console::history::ring::{AS_MANY_AS_FIT, Limit, Ring};
use crate::hardware::memory::{self, Xms};
use crate::hardware::storage::{Kind, Storage};
use crate::hardware::{bios, dos};
use crate::instance::History;
use crate::parts::{Part, Parts};

/// What `FULL` and `HOTKEY` take of conventional memory, unless `/SB` is given too.
const MODEST_KILOBYTES: u16 = 16;
const MOST_KILOBYTES: u16 = 999;
/// What `/SB nK` adds for the view to keep the screen in: 25 full rows with a few colours each. A
/// screen that takes more pushes the oldest lines out.
const SCREEN_BYTES: u16 = 2560;

/// No PC has a block so large, so it will be refused; but the rest of the block can still be added to it.
const TOO_MANY_PARAGRAPHS: u16 = 0xC000;
const PARAGRAPH_SHIFT: u8 = 4;
/// In XMS and EMS, each of n lines has room for the longest, in so many units of 128 bytes.
const WIDE_SHIFT: u8 = 7;
const WIDE_UNITS: u16 = LONGEST.div_ceil(1 << WIDE_SHIFT);
const EMS_PAGE_BYTES: u16 = 0x4000;

/// Fills in the history, but for the places of what lies in the driver's block.
pub fn allocate(
    options: &Options,
    may_lie_outside: bool,
    parts: &mut Parts,
    history: &mut History,
) {
    let has_tall_modes = parts.has(Part::Vga) || parts.has(Part::Ega);
    let last_row = bios::last_row(parts.has(Part::RowsField));
    let rows = u16::from(last_row).max(if has_tall_modes { 59 } else { 0 }) + 1;
    let History { ring, storage, capitals, .. } = history;
    *capitals = dos::capitals();
    if options.has_kilobytes() {
        size_in_kilobytes(ring, options.history.min(MOST_KILOBYTES));
    } else {
        size_in_lines(ring, options.history, rows, WIDE_SHIFT, WIDE_UNITS);
    }
    let kind = if may_lie_outside { allocate_outside(ring, storage) } else { Kind::Block };
    parts.set(Part::Xms, kind == Kind::Xms);
    parts.set(Part::Ems, kind == Kind::Ems);
    if kind != Kind::Block {
        return;
    } else if !options.has(Item::History) {
        size_in_kilobytes(ring, MODEST_KILOBYTES);
    } else if options.has_kilobytes() {
        size_in_kilobytes(ring, options.history.min(TOO_MANY_PARAGRAPHS / 64));
    } else {
        // That is room for a new colour in every second cell.
        let paragraphs = u16::from(bios::CRT_COLS.byte().max(80)) / 8 + 1;
        let lines = options.history.min(TOO_MANY_PARAGRAPHS / paragraphs);
        size_in_lines(ring, lines, rows, PARAGRAPH_SHIFT, paragraphs);
    }
    storage.units_per_page = 16 >> ring.unit_shift;
}

fn size_in_lines(ring: &mut Ring, lines: u16, rows: u16, unit_shift: u8, line_units: u16) {
    ring.unit_shift = unit_shift;
    set_size(ring, Limit { units: lines * line_units, lines }, rows * line_units);
}

/// The unit is the smallest of which the store has no more than a word can count.
fn size_in_kilobytes(ring: &mut Ring, kilobytes: u16) {
    ring.unit_shift = 1;
    while kilobytes + 4 > 64 << ring.unit_shift {
        ring.unit_shift += 1;
    }
    let limit = Limit { units: kilobytes * ring.units_for(1024), lines: AS_MANY_AS_FIT };
    set_size(ring, limit, ring.units_for(SCREEN_BYTES));
}

fn set_size(ring: &mut Ring, limit: Limit, screen_units: u16) {
    (ring.limit, ring.units_with_screen) = (limit, limit.units + screen_units);
    // With one to spare, a full ring differs from an empty one.
    ring.units = ring.units_with_screen + ring.units_for(LONGEST) + 1;
}

/// What `/SB nK` was given; None for `/SB n`.
pub fn kilobytes(ring: &Ring) -> Option<u16> {
    (ring.limit.lines == AS_MANY_AS_FIT).then(|| ring.limit.units >> (10 - ring.unit_shift))
}

/// The store's size in pieces of 2 to the power of so many bytes, with the room for a line beyond its end.
fn size(ring: &Ring, shift: u8) -> u16 {
    ((ring.units + ring.units_for(LONGEST)) >> (shift - ring.unit_shift)) + 1
}

fn allocate_outside(ring: &Ring, storage: &mut Storage) -> Kind {
    storage.units_per_page = 0x8000 >> (ring.unit_shift - 1);
    if let Some(xms) = Xms::find()
        && let Some(handle) = xms.allocate(size(ring, 10))
    {
        (storage.place, storage.handle) = (xms.0, handle);
        return Kind::Xms;
    }
    storage.units_per_page = (EMS_PAGE_BYTES - LONGEST) >> ring.unit_shift;
    let pages = storage.address(ring.units, 0).0 + 1;
    let Some((frame, handle)) = memory::allocate_ems(pages) else { return Kind::Block };
    (storage.place.segment, storage.handle) = (frame, handle);
    Kind::Ems
}

/// The paragraphs of the workspace, and after it of the lines if those lie in the block.
pub fn paragraphs_needed(ring: &Ring, parts: &Parts) -> u16 {
    paragraphs_before_lines(parts)
        + match kind(parts) {
            Kind::Block => size(ring, PARAGRAPH_SHIFT),
            _ => const { LONGEST.div_ceil(16) },
        }
}

pub fn paragraphs_before_lines(parts: &Parts) -> u16 {
    History::line_buffer(parts.has(Part::Snow)) / 16
}

pub fn kind(parts: &Parts) -> Kind {
    match () {
        _ if parts.has(Part::Xms) => Kind::Xms,
        _ if parts.has(Part::Ems) => Kind::Ems,
        _ => Kind::Block,
    }
}

/// # Safety
/// Nothing may use the history afterwards.
pub unsafe fn free(History { ring, storage, .. }: &History, parts: &Parts) {
    // SAFETY: the caller's promise.
    unsafe {
        match kind(parts) {
            _ if ring.units == 0 => {}
            Kind::Xms => Xms(storage.place).free(storage.handle),
            Kind::Ems => memory::free_ems(storage.handle),
            Kind::Block => {}
        }
    }
}
