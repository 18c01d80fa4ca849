//! Gets the memory for scroll-back, and gives it back.

use crate::command::options::Options;
use crate::command::words::Item;
use crate::hardware::bios;
use crate::hardware::memory::{self, Xms};
use crate::hardware::storage::{Kind, SLOTS_PER_EMS_PAGE, Storage, WIDE_SLOT_BYTES};
use crate::instance::History;
use crate::parts::{Part, Parts};
use core::num::NonZeroU8;

/// What `FULL` takes of conventional memory for a history, unless `/SB` is given too.
const FULL_PARAGRAPHS: u16 = 1024;

/// Fills in the history, and gives the paragraphs that it needs of the driver's block. In that
/// case, its place is still to be filled in.
pub fn allocate(
    options: &Options,
    may_lie_outside: bool,
    parts: &mut Parts,
    history: &mut History,
) -> u16 {
    // The screen goes in too while the history is shown.
    let has_tall_modes = parts.has(Part::Vga) || parts.has(Part::Ega);
    let last_row = bios::last_row(parts.has(Part::RowsField));
    let screen = u16::from(last_row).max(if has_tall_modes { 59 } else { 0 }) + 1;
    let mut slots = options.lines + screen;
    (history.ring.slots, history.ring.most_lines) = (slots, options.lines);
    let kind =
        if may_lie_outside { allocate_outside(slots, &mut history.storage) } else { Kind::Block };
    parts.set(Part::Xms, kind == Kind::Xms);
    parts.set(Part::Ems, kind == Kind::Ems);
    if kind != Kind::Block {
        return 0;
    }
    let columns = bios::CRT_COLS.byte().max(80);
    let paragraphs = u16::from(columns) / 8 + 1;
    if !options.has(Item::History) {
        slots = (FULL_PARAGRAPHS / paragraphs).max(screen + 1);
        (history.ring.slots, history.ring.most_lines) = (slots, slots - screen);
    }
    history.ring.slot_cells = NonZeroU8::new(columns).unwrap_or(NonZeroU8::MAX);
    history.storage.handle = paragraphs;
    if slots < u16::MAX / 2 / paragraphs { slots * paragraphs } else { u16::MAX / 4 * 3 }
}

fn allocate_outside(slots: u16, storage: &mut Storage) -> Kind {
    if let Some(xms) = Xms::find()
        && let Some(handle) = xms.allocate(slots.div_ceil(1024 / WIDE_SLOT_BYTES))
    {
        (storage.place, storage.handle) = (xms.0, handle);
        Kind::Xms
    } else if let Some((frame, handle)) = memory::allocate_ems(slots.div_ceil(SLOTS_PER_EMS_PAGE)) {
        (storage.place.segment, storage.handle) = (frame, handle);
        Kind::Ems
    } else {
        Kind::Block
    }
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
pub unsafe fn free(History { ring, storage }: &History, parts: &Parts) {
    // SAFETY: the caller's promise.
    unsafe {
        match kind(parts) {
            _ if ring.slots == 0 => {}
            Kind::Xms => Xms(storage.place).free(storage.handle),
            Kind::Ems => memory::free_ems(storage.handle),
            Kind::Block => {}
        }
    }
}
