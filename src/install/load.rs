//! Installing: choosing, placing, and hooking the interrupts.

use super::choice::Choice;
use super::image::{PLACE_AMIS_HOOKS, PLACE_NO_HANDLER};
use super::output::{Printer, Refusal};
use super::running::Instance;
use super::way::Way;
use super::{amis, place, status};
use crate::command::options::Options;
use crate::hardware::far::Far;
use crate::hardware::{bios, dos};
use crate::instance::{PREVIOUS, Window};

#[inline(never)]
pub fn install(
    options: &Options,
    way: &mut Way,
    older: Option<Instance>,
    out: &mut Printer,
) -> Result<Instance, Refusal> {
    let mut choice = Choice::BLANK;
    choice.make(options, way, older)?;
    choice.settings.amis_number = amis::free_number().ok_or(Refusal::NoAmisNumber)?;
    let instance = place::place(options, way, older, &mut choice)?;
    // Other windows go on using the older one, so in a window it is passed by instead.
    let is_in_window = choice.settings.window != Window::None;
    // SAFETY: it is complete.
    unsafe { hook(instance, older.filter(|_| is_in_window)) };
    instance.change_settings(|settings| {
        settings.amis_removal = amis::removal(instance);
        // The vector may be our own now.
        settings.plain_video_bios = if is_in_window { 0 } else { bios::video_bios_segment() };
    });
    if let Some(older) =
        older.filter(|older| !is_in_window || older.settings().window != Window::None)
    {
        older.change_settings(|settings| {
            (settings.is_on, settings.amis_removal) = (false, amis::NOT_SAFE_NOW)
        });
    }
    status::greet(instance, options, way, out);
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
