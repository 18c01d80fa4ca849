//! Shows a look that lasts on the adapter.

use super::bios_calls::{call_bios, scroll, set_dac};
use super::{adapter, direct, modes};
use crate::console::colours::WHITE_ON_BLACK;
use crate::console::look::Look;
use crate::console::screen::Position;
use crate::hardware::bios::{self, video};
use crate::hardware::far::Far;
use crate::instance::Window;
use crate::resident::settings::settings;

unsafe extern "C" {
    fn write_port(port: u16, byte: u8);
}

/// The command sets it.
#[unsafe(no_mangle)]
static mut LOOK: Look = Look::PLAIN;

/// It may be read without the console's lock.
pub fn look() -> &'static Look {
    let look = &raw const LOOK;
    // SAFETY: the driver changes no more than one of its flags, which readers only copy.
    unsafe { &*look }
}

/// # Safety
/// Only the screen may ask, and only while it is borrowed.
pub(super) unsafe fn look_mut() -> &'static mut Look {
    let look = &raw mut LOOK;
    // SAFETY: the caller's promise.
    unsafe { &mut *look }
}

/// Graphics modes, and a screen that a multitasker shares out, are left alone.
fn applies() -> bool {
    settings().window == Window::None && modes::shows_text()
}

/// Shows the look after it has been changed, perhaps back to the BIOS's own.
pub fn show() {
    if applies() {
        set_blinking(!look().has_bright_backgrounds);
    }
    renew();
}

/// Sets again whatever differs from the BIOS's own look, which a program may have put back.
pub fn renew() {
    renew_backgrounds();
    if look().has_palette && applies() && !bios::is_monochrome() {
        for colour in 0..16 {
            let [red, green, blue] = look().palette[usize::from(colour)];
            set_dac(dac_register(colour), red, green, blue);
        }
    }
}

pub fn renew_backgrounds() {
    if look().has_bright_backgrounds && applies() {
        set_blinking(false);
    }
}

/// The register that the BIOS gives a colour in a text mode.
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
    if adapter::is_ega_or_later() || bios::is_pcjr() {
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

/// Gives every page the default colours, if the BIOS has cleared them to its own. A call can fail,
/// and then leaves the screen as it was.
pub fn after_mode_set(has_kept_memory: bool) {
    const BLANK: u16 = u16::from_le_bytes([b' ', WHITE_ON_BLACK]);
    const FIRST_SCREEN_CELLS: u16 = 80 * 25;
    renew();
    let (memory, attribute) = (Far::new(bios::text_segment(), 0), look().colours.attribute());
    if attribute != WHITE_ON_BLACK
        && !has_kept_memory
        && applies()
        && (0..FIRST_SCREEN_CELLS).all(|cell| memory.plus(2 * cell).word() == BLANK)
    {
        // SAFETY: it is the adapter's memory.
        unsafe { direct::blank(memory, adapter::text_memory_bytes() / 2, attribute) };
    }
}

/// Erases the screen in the default colours, where a program has asked for white on black. False if that is to be left to the BIOS.
pub fn erase() -> bool {
    let applies = applies();
    if applies {
        let last = Position::new(bios::CRT_COLS.byte().wrapping_sub(1), modes::last_row());
        scroll(Position::HOME, last, false, 0, look().colours.attribute());
    }
    applies
}
