//! Which kind of adapter is the active one.

use crate::hardware::bios;
use crate::parts::Part;
use crate::resident::settings::settings;

/// Whether the machine has such an adapter, and that is the active one.
#[inline(always)]
fn is_active(kind: Part) -> bool {
    kind.is_in() && !(Part::TwoAdapters.is_in() && bios::is_older_adapter_active())
}

#[inline(always)]
pub fn is_vga() -> bool {
    is_active(Part::Vga)
}

#[inline(always)]
pub fn is_ega() -> bool {
    is_active(Part::Ega)
}

/// An MCGA is one too.
#[inline(always)]
pub fn is_ega_or_later() -> bool {
    is_active(Part::RowsField)
}

#[inline(always)]
pub fn most_lines() -> u8 {
    match () {
        _ if Part::TallModes.is_in() && is_vga() => 50,
        _ if is_ega() => 43,
        _ => 25,
    }
}

#[inline(always)]
pub fn text_memory_bytes() -> u16 {
    bios::text_memory_bytes(is_ega_or_later())
}

/// Whether video memory is to be reached only in retraces, as a CGA's when SLOW.
#[inline(always)]
pub fn avoids_snow() -> bool {
    Part::Snow.is_in() && !settings().is_fast && !bios::is_monochrome()
}
