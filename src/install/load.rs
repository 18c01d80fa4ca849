//! Installing. The resident program gets a memory block of its own, with no PSP and no environment:
//! the instance with its buffer, then the code, then any scroll-back.

use super::amis;
use super::choice::Choice;
use super::image::{self, *};
use super::output::{Printer, Refusal};
use super::running::Instance;
use super::way::Way;
use super::{scroll_back, status};
use crate::command::link::Segment;
use crate::command::options::{Item, LARGEST_BUFFER, Options};
use crate::console::buffer::{Bounds, RESERVED};
use crate::console::keys::keystack;
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::instance::{History, PREVIOUS, Window};

#[inline(never)]
pub fn install(
    options: &Options,
    way: &mut Way,
    older: Option<Instance>,
    out: &mut Printer,
) -> Result<Instance, Refusal> {
    let mut choice = Choice::make(options, *way, older)?;
    choice.settings.amis_number = amis::free_number().ok_or(Refusal::NoAmisNumber)?;
    let history = (options.lines != 0)
        .then(|| scroll_back::allocate(options.lines, &mut choice.settings.parts));
    let placed = place(options, way, older, &mut choice, history);
    if let (Err(_), Some((history, _))) = (&placed, &history) {
        // SAFETY: nothing has been installed that could use it.
        unsafe { scroll_back::free(&history.storage, &choice.settings.parts) };
    }
    let instance = placed?;
    instance.change_settings(|settings| settings.amis_removal = amis::removal(instance));
    // Other windows go on using the older one, so in a window it is passed by instead.
    let is_in_window = choice.settings.window != Window::None;
    // SAFETY: it is complete.
    unsafe { hook(instance, older.filter(|_| is_in_window)) };
    if let Some(older) =
        older.filter(|older| !is_in_window || older.settings().window != Window::None)
    {
        older.change_settings(|settings| {
            (settings.is_on, settings.amis_removal) = (false, amis::NOT_SAFE_NOW)
        });
    }
    status::greet(instance, options, *way, out);
    Ok(instance)
}

fn place(
    options: &Options,
    way: &mut Way,
    older: Option<Instance>,
    choice: &mut Choice,
    history: Option<(History, u16)>,
) -> Result<Instance, Refusal> {
    let parts = choice.settings.parts;
    let shared_code = older.filter(|older| older.parts() == parts).map(Instance::code_segment);
    let code = if shared_code.is_some() { 0 } else { image::code_bytes(&parts).div_ceil(16) };
    let others = code + history.map_or(0, |(_, paragraphs)| paragraphs);
    let start = image::offset(&parts, &PLACE_BUFFER).unwrap_or_default();
    let fixed = start + RESERVED + if choice.has_keystack { keystack::ROOM } else { 0 };
    let mut buffer = options.buffer.min(LARGEST_BUFFER);
    let own = |buffer: u16| (fixed + buffer).div_ceil(16);

    way.step_aside(own(buffer) + others);
    // A window's memory goes when it closes, but upper memory would stay taken.
    let may_go_high = !options.has(Item::Low) && choice.settings.window == Window::None;
    let segment = loop {
        match way.allocate(own(buffer) + others, may_go_high) {
            Ok(block) => break block.segment,
            Err(most) if most > own(0) + others && buffer != 0 => {
                buffer = ((most - others) * 16 - fixed).min(buffer - 1)
            }
            Err(most) if most > own(0) + code && history.is_some() => {
                return Err(Refusal::NoRoomForLines);
            }
            Err(_) => return Err(Refusal::NoRoom),
        }
    };
    let (instance, after) = (Instance { segment }, segment + own(buffer));
    let bounds = Bounds::new(start, buffer);
    choice.settings.segment = segment;
    // SAFETY: the block was sized for all this, and each value is of its place's type.
    unsafe {
        image::link(&parts, Segment::Instance, segment, shared_code.unwrap_or(after));
        if shared_code.is_none() {
            image::link(&parts, Segment::Code, segment, after);
        }
        instance.set_settings(&choice.settings);
        instance.write(&PLACE_KEY_BOUNDS, &bounds);
        instance.write(&PLACE_STAND_IN, &choice.stand_in);
        instance.write(&PLACE_KERNEL, &choice.kernel);
        instance.write(&PLACE_WINDOWS_BYTES, &(fixed + buffer));
        instance.write(&PLACE_KEYSTACK_ROOM, &if choice.has_keystack { bounds.end } else { 0 });
        if let Some((mut history, paragraphs)) = history {
            if paragraphs != 0 {
                history.storage.place.segment = after + code;
            }
            instance.write(&PLACE_HISTORY, &history);
        }
    }
    Ok(instance)
}

/// # Safety
/// The instance must be ready to run.
unsafe fn hook(instance: Instance, passed_by: Option<Instance>) {
    for (interrupt, handler) in amis::hooks(instance.find(&PLACE_AMIS_HOOKS)) {
        let mut previous = Far::vector(interrupt).pointer();
        if passed_by.is_some_and(|older| older.segment == previous.segment)
            && amis::is_for_console(interrupt)
        {
            previous = previous.plus(PREVIOUS).pointer();
        } else if previous == Far::NULL {
            previous = instance.find(&PLACE_NO_HANDLER);
        }
        // SAFETY: the caller's promise; the handler can pass calls on before it gets any.
        unsafe {
            dos::link(handler.plus(PREVIOUS), previous);
            dos::link(Far::vector(interrupt), handler);
        }
    }
}
