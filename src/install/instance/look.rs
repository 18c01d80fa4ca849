//! Shows and hides an instance's look.

use super::fields::{Instance, to_driver};
use crate::command::palette;
use crate::console::look::Look;
use crate::hardware::bios;
use crate::install::machine::probe;
use crate::instance::Window;
use crate::parts::Part;

/// Gives the BIOS's own look back, but keeps the instance's for later. The driver must be on.
pub fn hide(instance: Instance) {
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    show(instance, &Look::PLAIN, look.colours.attribute(), look.has_palette);
    instance.set_look(&look);
}

/// Sets the look, and recolours the cells that have the attribute `old`. The driver sets the adapter
/// itself, whenever it is told how to blink.
pub fn show(instance: Instance, look: &Look, old: u8, had_palette: bool) {
    if !instance.has(Part::Look) {
        return;
    }
    let mut shown = *look;
    if had_palette && !look.has_palette {
        (shown.has_palette, shown.palette) = (true, palette::standard());
    }
    instance.set_look(&shown);
    instance.abandon_sequence();
    to_driver(if look.has_bright_backgrounds { b"\x1b[?33h" } else { b"\x1b[?33l" });
    instance.set_look(look);
    // A multitasker's stand-in for the screen has only one page.
    let (mut screen, mut cells) =
        (probe::text_screen(), u16::from(bios::CRT_COLS.byte()) * instance.rows());
    if screen.segment == bios::text_segment() && probe::window() == Window::None {
        (screen.offset, cells) =
            (0, bios::text_memory_bytes(instance.draws_on(Part::RowsField)) / 2);
    }
    if old == look.colours.attribute() || !probe::shows_text() {
        return;
    }
    for attribute in (0..cells).map(|cell| screen.plus(2 * cell + 1)) {
        if attribute.byte() == old {
            // SAFETY: the cell is on the screen.
            unsafe { attribute.set_byte(look.colours.attribute()) };
        }
    }
}
