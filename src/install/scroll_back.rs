//! Gets the memory for scroll-back, and gives it back.

use super::running::Instance;
use crate::console::history::Ring;
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::memory::{self, Xms};
use crate::hardware::storage::{Kind, SLOTS_PER_EMS_PAGE, Storage, WIDE_SLOT_BYTES};
use crate::instance::History;
use crate::parts::{Part, Parts};
use core::num::NonZeroU8;

/// The history, and the paragraphs that it needs of the driver's block. In that case, its place
/// is still to be filled in.
#[inline(never)]
pub fn allocate(lines: u16, parts: &mut Parts) -> (History, u16) {
    // The screen goes in too while the history is shown.
    let has_tall_modes = parts.has(Part::Vga) || parts.has(Part::Ega);
    let slots = lines + u16::from(bios::last_row()).max(if has_tall_modes { 59 } else { 0 }) + 1;
    let in_xms = Xms::find().and_then(|xms| {
        Some(Storage {
            place: xms.0,
            handle: xms.allocate(slots.div_ceil(1024 / WIDE_SLOT_BYTES))?,
        })
    });
    let in_ems = || {
        let (frame, handle) = memory::allocate_ems(slots.div_ceil(SLOTS_PER_EMS_PAGE))?;
        Some(Storage { place: Far::new(frame, 0), handle })
    };
    let outside = in_xms.or_else(in_ems);
    parts.set(Part::History, true);
    parts.set(Part::Xms, in_xms.is_some());
    parts.set(Part::Ems, in_xms.is_none() && outside.is_some());
    if let Some(storage) = outside {
        return (History { ring: Ring::new(slots, NonZeroU8::MAX, lines), storage }, 0);
    }
    let columns = bios::CRT_COLS.byte().max(80);
    let paragraphs = u16::from(columns) / 8 + 1;
    let ring = Ring::new(slots, NonZeroU8::new(columns).unwrap_or(NonZeroU8::MAX), lines);
    let total =
        if slots < u16::MAX / 2 / paragraphs { slots * paragraphs } else { u16::MAX / 4 * 3 };
    (History { ring, storage: Storage { place: Far::NULL, handle: paragraphs } }, total)
}

pub fn kind(parts: &Parts) -> Kind {
    match () {
        _ if parts.has(Part::Xms) => Kind::Xms,
        _ if parts.has(Part::Ems) => Kind::Ems,
        _ => Kind::Block,
    }
}

pub fn is_outside_block(instance: Instance) -> bool {
    instance.history().is_some() && kind(&instance.parts()) != Kind::Block
}

/// # Safety
/// Nothing may use the history afterwards.
#[inline(never)]
pub unsafe fn free(storage: &Storage, parts: &Parts) {
    // SAFETY: the caller's promise.
    unsafe {
        match kind(parts) {
            Kind::Xms => Xms(storage.place).free(storage.handle),
            Kind::Ems => memory::free_ems(storage.handle),
            Kind::Block => {}
        }
    }
}
