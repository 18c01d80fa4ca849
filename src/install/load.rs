//! Installing: choosing, placing, and hooking the interrupts.

use super::choice::Choice;
use super::output::{Printer, Refusal};
use super::running::Instance;
use super::way::Way;
use super::{amis, hooks, look, place, status};
use crate::command::options::Options;
use crate::hardware::bios;
use crate::instance::Window;
use crate::parts::IS_FULL;

#[inline(never)]
pub fn install(
    options: &Options,
    way: &mut Way,
    older: Option<Instance>,
    out: &mut Printer,
) -> Result<Instance, Refusal> {
    let mut choice = Choice::BLANK;
    choice.make(options, way, older, out)?;
    if IS_FULL {
        choice.settings.amis_number = amis::free_number().ok_or(Refusal::NO_AMIS_NUMBER)?;
    }
    let instance = place::place(options, way, older, &mut choice)?;
    // Other windows go on using the older one, so in a window it is passed by instead.
    let is_in_window = choice.settings.window != Window::None;
    let replaced = older.filter(|older| !is_in_window || older.is_in_window());
    if let Some(older) = replaced.filter(|older| older.is_on()) {
        look::hide(older);
    }
    // SAFETY: it is complete.
    unsafe { hooks::add(instance, older.filter(|_| is_in_window)) };
    if !is_in_window {
        // The vector may be our own now.
        instance.set_plain_video_bios(bios::video_bios_segment());
    }
    if IS_FULL {
        instance.set_removal(amis::removal(instance));
    }
    if let Some(older) = replaced {
        older.turn_off();
        older.set_removal(amis::NOT_SAFE_NOW);
    }
    status::greet(instance, options, way, out);
    Ok(instance)
}
