//! Chooses the parts and the first settings, from the command line and the machine.

use super::listen::{self, Heard};
use super::output::Refusal;
use super::running::Instance;
use super::way::Way;
use super::{kernel, probe, rival};
use crate::command::options::{Item, Options};
use crate::hardware::bios::{self, keyboard};
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::hardware::memory::Xms;
use crate::instance::{DOSBOX_SEGMENT, Kernel, Settings, StandIn, Window};
use crate::parts::{self, Part, Parts, When};

const ROM_SEGMENT: u16 = 0xF000;
/// The jump with which the processor starts.
const NEVER_ZERO: Far = Far::new(ROM_SEGMENT, 0xFFF0);
const NO_KERNEL: Kernel = Kernel {
    files: Far::NULL,
    column: 0,
    printer_echo: 0,
    process: 0,
    file_bytes: 0,
    key_status: 0,
};

pub struct Choice {
    pub settings: Settings,
    pub stand_in: StandIn,
    pub kernel: Kernel,
    pub has_keystack: bool,
}

impl Choice {
    /// A further instance starts from the older one's parts, so that it can share its code.
    #[inline(never)]
    pub fn make(options: &Options, way: Way, older: Option<Instance>) -> Result<Self, Refusal> {
        let window = probe::window();
        // A multitasker draws DOS's output itself, and decides who may enter DOS.
        let heard = if window == Window::None { listen::to_output(b"\r") } else { Heard::NOTHING };
        let is_bypassed = window == Window::None && !heard.is_something();
        if older.is_none()
            && !(is_bypassed && probe::is_dosbox())
            && (is_bypassed || rival::is_loaded())
        {
            return Err(Refusal::Rival);
        }
        let mut parts = asked_parts(options, older);
        if window != Window::None {
            parts.set(Part::Windowed, true);
        }
        let (adapter, modes) = probe::adapter();
        if let Some(adapter) = adapter {
            parts.set(adapter, true);
        }
        let in_dos = dos::in_dos_flag();
        let critical_error =
            kernel::critical_error().filter(|_| heard.stack.segment == in_dos.segment);
        let has_stack = critical_error.is_some();
        let (key_status, has_keystack) = (listen::to_key_status(), probe::wants_keystack());
        let mut enhanced_keyboard = older.map_or(0, |older| older.settings().enhanced_keyboard);
        if older.is_none() {
            let is_device = matches!(way, Way::Device { .. });
            parts.set(Part::Dos2, dos::major_version() < 3);
            // PRINT looks for its own code there, and without it would install again.
            parts.set(
                Part::OldPrint,
                parts.has(Part::Dos2) && Far::vector(0x2F).pointer() != Far::NULL,
            );
            parts.set(Part::DrDos, has_stack && !listen::hears_raw_output());
            parts.set(Part::Bypassed, is_bypassed);
            parts.set(Part::Dosbox, is_bypassed || heard.segment == DOSBOX_SEGMENT);
            parts.set(
                Part::Windows,
                probe::is_386() && !parts.has(Part::Dos2) && (is_device || Xms::find().is_some()),
            );
            parts.set(Part::Keystack, has_keystack);
            enhanced_keyboard = choose_keyboard(options, key_status, &mut parts);
        }
        let mut kernel = None;
        if (parts.has(Part::WholeWrites) || parts.has(Part::DrDos)) && has_stack {
            kernel = kernel::find(&mut parts);
        }
        if kernel.is_none() && (older.is_none() || window == Window::None) {
            parts.set(Part::WholeWrites, false);
            parts.set(Part::DrDos, false);
        }
        Ok(Self {
            settings: Settings {
                segment: 0,
                plain_video_bios: if window == Window::None {
                    bios::video_bios_segment()
                } else {
                    0
                },
                in_dos,
                parts,
                is_on: true,
                is_fast: true,
                amis_number: 0,
                amis_removal: 0,
                enhanced_keyboard,
                window,
            },
            stand_in: StandIn {
                critical_error: critical_error.unwrap_or(NEVER_ZERO),
                stack: heard.stack.offset,
                extended_error: kernel::extended_error(),
                modes,
            },
            kernel: Kernel { key_status, ..kernel.unwrap_or(NO_KERNEL) },
            has_keystack: has_keystack && parts.has(Part::Keystack),
        })
    }
}

fn asked_parts(options: &Options, older: Option<Instance>) -> Parts {
    let mut parts = older.map_or_else(Parts::usual, Instance::parts);
    for listed in &parts::LIST {
        let for_small = (options.has(Item::Small) && listed.when == When::Usual).then_some(false);
        if let Some(is_in) = options.part(listed.part).or(for_small) {
            parts.set(listed.part, is_in);
        }
    }
    if parts.has(Part::WholeWrites) {
        parts.set(Part::Slides, true);
    }
    if options.buffer != 0 {
        parts.set(Part::Keys, true);
    }
    parts
}

/// Gives what to add to DOS's keyboard functions. A program that hooked INT 16h before us may know
/// only the old ones, so they are changed only where the BIOS comes next, or on ANSI.SYS's `/X`.
fn choose_keyboard(options: &Options, key_status: u8, parts: &mut Parts) -> u8 {
    let is_enhanced = bios::KB_FLAG_3.byte() & bios::ENHANCED_KEYBOARD != 0;
    let is_bios_next = Far::vector(0x16).pointer().segment >= ROM_SEGMENT;
    let asked = options.choice(Item::EnhancedCalls);
    parts.set(
        Part::OldKeyCalls,
        is_enhanced && asked.is_none() && !is_bios_next && key_status == keyboard::STATUS,
    );
    parts.set(Part::QuietKeys, !parts.has(Part::OldKeyCalls) && !parts.has(Part::Keystack));
    if is_enhanced && asked.unwrap_or(is_bios_next) { keyboard::ENHANCED } else { 0 }
}
