//! What the installer finds out about the machine, so that the resident program need not.

use crate::hardware::bios::{self, video};
use crate::hardware::dos::{self, Multiplex};
use crate::hardware::far::Far;
use crate::instance::Window;
use crate::parts::{Part, Parts};

unsafe extern "C" {
    safe fn nested_task_flags() -> u16;
}

const fn modes(mut list: &[u8]) -> u16 {
    let mut bits = 0;
    while let [mode, rest @ ..] = list {
        (bits, list) = (bits | 1 << (*mode - 4), rest);
    }
    bits
}

/// Sets the parts for the adapter, and gives its modes, for the display calls.
pub fn adapter(parts: &mut Parts) -> u16 {
    // SAFETY: both only ask.
    let ([display, other_display], has_ega) = unsafe {
        let combination = dos::call(0x10, video::DISPLAY_COMBINATION, 0, 0, 0, 0);
        let displays = if combination.al() == 0x1A { combination.bx } else { 0 };
        let ega = dos::call(0x10, video::ALTERNATE_SELECT, video::EGA_INFORMATION.into(), 0, 0, 0);
        (displays.to_le_bytes(), ega.bx as u8 != video::EGA_INFORMATION)
    };
    let is_vga =
        matches!(display, 7 | 8) || Part::TwoAdapters.exists() && matches!(other_display, 7 | 8);
    let is_mcga = matches!(display, 10..=12);
    // An EGA's BIOS does not tell whether there is another adapter.
    let may_have_two = has_ega && (other_display != 0 || display == 0);
    let is_ega_monochrome = bios::INFO.byte() & bios::EGA_IS_MONOCHROME != 0;
    parts.set(Part::Vga, is_vga);
    parts.set(Part::Ega, has_ega && !is_vga && !is_mcga);
    parts.set(Part::RowsField, has_ega || is_vga || is_mcga);
    parts.set(Part::TwoAdapters, may_have_two);
    parts.set(Part::Snow, !(has_ega || is_vga || is_mcga) || may_have_two && is_ega_monochrome);
    match () {
        _ if !Part::DisplayCalls.exists() => 0,
        _ if is_vga => const { modes(&[4, 5, 6, 7, 13, 14, 15, 16, 17, 18, 19]) },
        _ if is_mcga => const { modes(&[4, 5, 6, 17, 19]) },
        _ if has_ega && is_ega_monochrome => const { modes(&[7, 15]) },
        _ if has_ega => const { modes(&[4, 5, 6, 13, 14, 16]) },
        _ if bios::is_monochrome() => const { modes(&[7]) },
        _ => const { modes(&[4, 5, 6]) },
    }
}

/// The first cell of the text screen, or of a multitasker's stand-in for it.
pub fn text_screen() -> Far {
    let adapter = bios::text_segment();
    // SAFETY: it only asks.
    let answer = unsafe { dos::call(0x10, 0xFE00, 0, 0, 0, adapter) };
    Far::new(answer.es, if answer.es == adapter { bios::CRT_START.word() } else { answer.di })
}

/// DESQview answers a date that can't be set; TopView only moves the screen.
pub fn window() -> Window {
    // SAFETY: it is given no memory.
    let date = unsafe {
        dos::call(0x21, 0x2B01, 0, u16::from_be_bytes(*b"DE"), u16::from_be_bytes(*b"SQ"), 0)
    };
    match () {
        _ if date.al() != 0xFF => Window::Desqview,
        _ if text_screen().segment != bios::text_segment() => Window::TopView,
        _ => Window::None,
    }
}

/// Whether 4DOS is running without a KSTACK.
pub fn wants_keystack() -> bool {
    let answers = |question: Multiplex| dos::multiplex(question).ax == 0x44DD;
    answers(Multiplex::FourDos) && !answers(Multiplex::Keystack)
}

/// Whether this runs in a task that can end, or be swapped out, with no word to us.
pub fn is_in_task() -> bool {
    dos::multiplex(Multiplex::TaskSwitcher).es != 0
}

pub fn is_under_windows() -> bool {
    dos::multiplex(Multiplex::Windows).al() & 0x7F != 0
}

/// An 8086 has the top bits of its flags always set, and a 286 always clear.
pub fn is_386() -> bool {
    nested_task_flags() >> 14 == 1
}

pub fn is_8086() -> bool {
    nested_task_flags() >> 15 != 0
}

/// Every DOSBox signs its BIOS at the same place.
const DOSBOX_SIGNATURE: Far = Far::new(0xF000, 0xE061);

pub fn is_dosbox() -> bool {
    DOSBOX_SIGNATURE.holds(b"DOSBox")
}

pub fn is_dosbox_x() -> bool {
    DOSBOX_SIGNATURE.holds(b"DOSBox-X")
}

/// Modes beyond IBM's are taken for text.
pub fn shows_text() -> bool {
    !matches!(bios::CRT_MODE.byte(), 4..=6 | 8..=19)
}
