//! Installing: choosing, placing, and hooking the interrupts.

mod choice;
mod fast_calls;
mod placement;

use crate::command::options::Options;
use crate::hardware::bios;
use crate::install::instance::Instance;
use crate::install::instance::amis;
use crate::install::instance::hooks;
use crate::install::instance::{look, removal};
use crate::install::io::error::Error;
use crate::install::io::printer::Printer;
use crate::install::memory::load_method::LoadMethod;
use crate::instance::Window;
use crate::parts::Part;
use choice::Choice;

pub fn install(
    options: &Options,
    method: &mut LoadMethod,
    older: Option<Instance>,
    out: &mut Printer,
) -> Result<Instance, Error> {
    let mut choice = Choice::BLANK;
    choice.make(options, method, older, out)?;
    if Part::Multiplex.exists() {
        choice.settings.amis_number = amis::free_number().ok_or(Error::NO_AMIS_NUMBER)?;
    }
    if Part::FastCalls.exists() {
        fast_calls::fill_in(&choice);
    }
    let instance = placement::place(options, method, older, &mut choice)?;
    if Part::FastCalls.exists() && older.is_some() {
        fast_calls::bypass(instance);
    }
    // Other windows go on using the older one, so in a window it is bypassed instead.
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
    if Part::Multiplex.exists() {
        removal::allow(instance);
    }
    if let Some(older) = replaced {
        older.turn_off();
        older.set_removal(amis::NOT_SAFE_NOW);
    }
    Ok(instance)
}
