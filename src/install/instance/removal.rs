//! `/U`: removes the newest instance of ANSI.COM, of any build.

use super::amis::{self, Found, NOT_SAFE_NOW, SAFE_TO_REMOVE, UNSUCCESSFUL};
use super::fields::Instance;
use super::hooks::{self, Entry};
use super::look;
use crate::install::io::error::Error;
use crate::install::memory::block::{Block, Source};
use crate::install::memory::overlay::Overlay;
use crate::install::memory::scroll_back;

/// Lets other programs remove the instance through AMIS, if they can. They know only how to free a
/// block of DOS's.
pub fn allow(instance: Instance) {
    let is_plain =
        instance.block().source() == Source::Dos && !instance.has_history_outside_block();
    instance.set_removal(if is_plain { SAFE_TO_REMOVE } else { UNSUCCESSFUL });
}

/// It must not be a device.
#[inline(never)]
#[unsafe(link_section = ".overlay")]
pub fn uninstall(_: &Overlay, found: Found) -> Result<(), Error> {
    let instance = found.of_this_build();
    let (answer, segment) = found.ask_to_uninstall();
    // It is the newest, so whatever depended on it is gone, though another build may not know.
    let list = found
        .hook_list()
        .filter(|_| instance.is_some() || matches!(answer, SAFE_TO_REMOVE | NOT_SAFE_NOW));
    let list = list.ok_or(Error::OTHER_BUILD_STAYS)?;
    instance.filter(|instance| instance.is_on()).into_iter().for_each(look::hide);
    if !hooks::remove(Entry(list)) {
        instance.ok_or(Error::OTHER_BUILD_IS_HOOKED)?.turn_off();
        return Err(Error::IS_HOOKED);
    }
    // SAFETY: no hook leads there, and no newer instance shares its code.
    unsafe {
        if let Some(instance) = instance {
            scroll_back::free(&instance.history(), &instance.parts());
            let room = instance.room_in_hma().filter(|_| instance.has_own_code());
            room.into_iter().for_each(|room| room.release());
        }
        Block { segment }.free();
    }
    if let Some(older) = amis::newest() {
        bring_back(older);
    }
    Ok(())
}

/// The instance that was just removed may have relied on the older one, or passed it by.
fn bring_back(older: Found) {
    let Some(instance) = older.of_this_build() else { return };
    allow(instance);
    hooks::restore(instance);
}
