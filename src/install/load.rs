//! Installing. The resident program gets a memory block of its own, with no PSP and no environment,
//! and the command then ends like any other.

use super::amis::{self, NOT_SAFE_NOW, PREVIOUS, SAFE_TO_REMOVE};
use super::image::{self, LAYOUT};
use super::output::Printer;
use super::running::Instance;
use super::{Refusal, probe, status};
use crate::buffer::RESERVED;
use crate::hardware::far::Far;
use crate::hardware::{bios, dos};
use crate::instance::{self, IN_WINDOW, Kernel, Settings, part};
use crate::keys::keystack::{self, Keystack};
use crate::keys::listing::Output;
use crate::options::{Item, LARGEST_BUFFER, Options};

unsafe extern "C" {
    safe static program_end: u8;
    /// Copies the whole program to the segment, and returns there.
    fn move_program(segment: u16);
}

pub const ONLY_AT_INSTALL: [Item; 4] =
    [Item::Buffer, Item::WholeWrites, Item::Graphics, Item::DisplayCalls];

pub fn install(
    options: &Options,
    older: Option<Instance>,
    out: &mut Printer,
) -> Result<Instance, Refusal> {
    if older.is_none() {
        probe::check_console()?;
    }
    let settings = survey(options)?;
    let has_all_parts = |older: &Instance| settings.parts & !older.settings().parts == 0;
    let shared_code = older.filter(has_all_parts).map(Instance::code_segment);
    let code = if shared_code.is_some() { 0 } else { paragraphs(image::code_size(settings.parts)) };
    let keystack = if settings.has(part::KEYSTACK) { keystack::ROOM } else { 0 };
    let fixed = LAYOUT.buffer + RESERVED + keystack;

    let mut buffer = options.buffer.min(LARGEST_BUFFER);
    step_aside(paragraphs(fixed + buffer) + code);
    // A window's memory goes when it closes, but upper memory would stay taken.
    let may_go_high = !options.has(Item::Low) && settings.plain_video_bios != IN_WINDOW;
    let segment = loop {
        match allocate(may_go_high, paragraphs(fixed + buffer) + code) {
            Ok(segment) => break segment,
            Err(most) if most > paragraphs(fixed) + code && buffer != 0 => {
                buffer = ((most - code) * 16 - fixed).min(buffer - 1);
            }
            Err(_) => return Err("not installed: there is not enough memory."),
        }
    };
    let instance = Instance { segment };
    let code_segment = shared_code.unwrap_or(segment + paragraphs(fixed + buffer));
    // SAFETY: the block was sized for the instance and its code, and is complete before it is hooked.
    unsafe {
        dos::copy(instance.at(0), image::instance(), LAYOUT.buffer);
        if shared_code.is_none() {
            image::copy_code(code_segment, settings.parts);
        }
        instance.at(LAYOUT.lane_segment).set_word(code_segment);
        instance.at(LAYOUT.enter_segment).set_word(code_segment);
        instance.make_buffer(buffer);
        if settings.has(part::KEYSTACK) {
            let place = instance.at(LAYOUT.buffer + RESERVED + buffer);
            dos::copy(place, dos::far(&Keystack::EMPTY), size_of::<Keystack>() as u16);
        }
        instance.set_settings(&Settings { segment, ..settings });
        make_its_own_owner(segment);
        hook(instance);
    }
    if let Some(older) = older {
        older.change_settings(|settings| {
            (settings.is_on, settings.amis_removal) = (false, NOT_SAFE_NOW)
        });
    }
    status::announce(instance, out);
    if buffer != options.buffer {
        out.words("The key buffer is cut down to ");
        out.number(buffer);
        out.line(" bytes.");
    }
    Ok(instance)
}

fn survey(options: &Options) -> Result<Settings, Refusal> {
    let is_wanted = |item: Item| options.choice(item) != Some(false);
    let kernel = if is_wanted(Item::WholeWrites) { probe::kernel() } else { None };
    let only_if = |condition: bool, part: u8| if condition { part } else { 0 };
    let adapter = probe::adapter();
    Ok(Settings {
        segment: 0,
        is_on: true,
        is_fast: is_wanted(Item::Fast),
        amis_number: amis::free_number().ok_or("not installed: INT 2Dh has no free number.")?,
        amis_removal: SAFE_TO_REMOVE,
        parts: only_if(options.buffer != 0, part::KEYS)
            | only_if(kernel.is_some(), part::WHOLE_WRITES)
            | only_if(probe::wants_keystack(), part::KEYSTACK)
            | only_if(is_wanted(Item::Graphics), part::GRAPHICS)
            | only_if(is_wanted(Item::DisplayCalls), part::DISPLAY_CALLS)
            | only_if(probe::is_emulators_dos(), part::ENDLESS_TABS),
        most_lines: adapter.most_lines,
        modes: adapter.modes,
        enhanced_keyboard: bios::KB_FLAG_3.byte() & bios::ENHANCED_KEYBOARD,
        plain_video_bios: if probe::is_in_window() {
            IN_WINDOW
        } else {
            Far::vector(0x10).pointer().segment
        },
        in_dos: dos::in_dos_flag(),
        kernel: kernel.unwrap_or(Kernel {
            column: 0,
            console_flags: 0,
            console_file: 0,
            counts_everything: false,
        }),
    })
}

fn paragraphs(bytes: u16) -> u16 {
    bytes.div_ceil(16)
}

fn allocate(may_go_high: bool, paragraphs: u16) -> Result<u16, u16> {
    let high = if may_go_high { dos::allocate_in(true, paragraphs) } else { Err(0) };
    high.or_else(|_| dos::allocate_in(false, paragraphs))
}

/// Moves this program up and frees where it was, so that the resident block leaves no hole.
fn step_aside(room: u16) {
    const ENVIRONMENT: u16 = 0x2C;
    let (old, size) = (dos::own_segment(), paragraphs((&raw const program_end).addr() as u16));
    let environment = Far::new(old, ENVIRONMENT);
    // SAFETY: the program, stack included, ends at `program_end` and never reads its environment.
    // It holds no segment of its own across this call, and DOS learns of the new PSP at once.
    unsafe {
        if environment.word() != 0 {
            dos::free(environment.word());
            environment.set_word(0);
        }
        dos::resize(old, size.max(room));
        let Ok(new) = dos::allocate_in(false, size) else {
            dos::resize(old, size);
            return;
        };
        move_program(new);
        let handles_segment = Far::new(new, instance::dos::HANDLE_TABLE + 2);
        if handles_segment.word() == old {
            handles_segment.set_word(new);
        }
        dos::set_process(new);
        make_its_own_owner(new);
        dos::free(old);
    }
}

/// DOS frees a block when its owner ends, and MEM shows its name.
///
/// # Safety
/// The block must be ours.
unsafe fn make_its_own_owner(segment: u16) {
    let header = Far::new(segment - 1, 0);
    // SAFETY: these are the owner's and the name's fields of its header.
    unsafe {
        header.plus(1).set_word(segment);
        dos::copy(header.plus(8), dos::far(b"ANSI\0\0\0\0"), 8);
    }
}

/// # Safety
/// The instance must be ready to run.
unsafe fn hook(instance: Instance) {
    for (interrupt, handler) in amis::hooks(instance.at(LAYOUT.hooks)) {
        let previous = Far::vector(interrupt).pointer();
        let previous = if previous == Far::NULL { instance.at(LAYOUT.iret) } else { previous };
        // SAFETY: the caller's promise; the handler can pass calls on before it gets any.
        unsafe {
            dos::link(handler.plus(PREVIOUS), previous);
            dos::link(Far::vector(interrupt), handler);
        }
    }
}
