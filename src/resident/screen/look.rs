//! Shows a look that lasts on the adapter.

use super::bios_calls::{call_bios, scroll, set_dac};
use super::modes;
use crate::console::look::Look;
use crate::console::screen::Position;
use crate::console::terminal::WHITE_ON_BLACK;
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
use crate::instance::Window;
use crate::parts::Part;
use crate::resident::extras::look;
use crate::resident::settings::settings;

unsafe extern "C" {
    fn write_port(port: u16, byte: u8);
}

/// More than the largest screen has, and no more than a CGA's memory.
const CELLS: u16 = 0x2000;

/// Graphics modes, and a screen that a multitasker shares out, are left alone.
#[inline(never)]
fn is_ours() -> bool {
    settings().window == Window::None && modes::shows_text()
}

#[inline(never)]
pub fn show(look: &Look) {
    if !is_ours() {
        return;
    }
    set_blinking(!look.has_bright_backgrounds);
    if look.has_palette && !bios::is_monochrome() {
        for colour in 0..16 {
            let [red, green, blue] = look.palette[usize::from(colour)];
            set_dac(dac_register(colour), red, green, blue);
        }
    }
}

/// As the BIOS sets up a text mode.
fn dac_register(colour: u8) -> u8 {
    const BROWN: u8 = 6;
    match colour {
        BROWN => 0x14,
        ..8 => colour,
        _ => colour + 0x30,
    }
}

fn set_blinking(blinks: bool) {
    const MODE_CONTROL: u16 = 4;
    if Part::RowsField.is_in() {
        return call_bios(video::TOGGLE_BLINK, blinks.into());
    }
    let control = bios::CRT_MODE_SET.byte() & !bios::BLINK_ENABLED
        | if blinks { bios::BLINK_ENABLED } else { 0 };
    // SAFETY: the BIOS keeps in this field what the register holds.
    unsafe {
        bios::CRT_MODE_SET.set_byte(control);
        write_port(bios::ADDR_6845.word() + MODE_CONTROL, control);
    }
}

/// The BIOS has cleared the screen to its own colours, rows that a small font may add included.
pub fn show_after_mode_set() {
    show(look());
    let attribute = look().colours.attribute();
    if attribute == WHITE_ON_BLACK || !is_ours() {
        return;
    }
    let screen = Far::new(bios::text_segment(), 0);
    for cell in 0..CELLS {
        if screen.plus(2 * cell).word() == u16::from_le_bytes([b' ', WHITE_ON_BLACK]) {
            // SAFETY: it is the adapter's memory.
            unsafe { screen.plus(2 * cell + 1).set_byte(attribute) };
        }
    }
}

/// In place of an erase to white on black. False if that is to be left to the BIOS.
pub fn erase(last: Position) -> bool {
    let is_ours = is_ours();
    if is_ours {
        scroll(Position::HOME, last, false, 0, look().colours.attribute());
    }
    is_ours
}
