//! Finds and removes resident copies, of any build, by the Alternate Multiplex Interrupt
//! Specification and IBM's interrupt-sharing headers.

use super::image::{self, LAYOUT};
use super::running::Instance;
use super::{Refusal, probe};
use crate::hardware::dos::{self, Registers};
use crate::hardware::far::Far;
use crate::instance::IN_WINDOW;

const AMIS: u8 = 0x2D;
const CHECK: u8 = 0;
const UNINSTALL: u8 = 2;
const LIST_HOOKS: u8 = 4;
const IN_USE: u8 = 0xFF;
/// Answers to [`UNINSTALL`].
pub const SAFE_TO_REMOVE: u8 = 3;
pub const NOT_SAFE_NOW: u8 = 5;
/// The maker's name and the product's; an empty description and the build's number follow.
const SIGNATURE_BYTES: u16 = 16;
const BUILD: u16 = SIGNATURE_BYTES + 1;
/// In an interrupt-sharing header.
pub const PREVIOUS: u16 = 2;

fn call(number: u8, function: u8) -> Registers {
    dos::ask(AMIS, u16::from_le_bytes([function, number]), 0, 0, 0)
}

fn signature(number: u8) -> Option<Far> {
    let answer = call(number, CHECK);
    (answer.al() == IN_USE).then_some(Far::new(answer.dx, answer.di))
}

/// A program with our signature.
#[derive(Clone, Copy)]
pub struct Found {
    number: u8,
}

/// Each instance takes a higher number than the one before it.
pub fn newest() -> Option<Found> {
    let ours = image::instance().plus(LAYOUT.signature);
    let is_ours =
        |theirs: Far| (0..SIGNATURE_BYTES).all(|at| theirs.plus(at).byte() == ours.plus(at).byte());
    (0..=u8::MAX)
        .rev()
        .find(|&number| signature(number).is_some_and(is_ours))
        .map(|number| Found { number })
}

pub fn free_number() -> Option<u8> {
    let first = newest().map_or(0, |found| found.number);
    (first..=u8::MAX).find(|&number| call(number, CHECK).al() == 0)
}

impl Found {
    pub fn of_this_build(self) -> Option<Instance> {
        let theirs = signature(self.number)?;
        let is_same =
            theirs.plus(BUILD).word() == image::instance().plus(LAYOUT.signature + BUILD).word();
        is_same.then_some(Instance { segment: theirs.segment })
    }

    pub fn is_outside_this_window(self) -> bool {
        let was_installed_outside =
            |instance: Instance| instance.settings().plain_video_bios != IN_WINDOW;
        probe::is_in_window() && self.of_this_build().is_some_and(was_installed_outside)
    }
}

/// The entries of a hook list: an interrupt's number and its handler.
pub fn hooks(list: Far) -> impl Iterator<Item = (u8, Far)> {
    let mut is_past_end = false;
    (0..256).map_while(move |index| {
        let entry = list.plus(3 * index);
        let was_past_end = core::mem::replace(&mut is_past_end, entry.byte() == AMIS);
        (!was_past_end).then(|| (entry.byte(), Far::new(list.segment, entry.plus(1).word())))
    })
}

fn hook_list(number: u8) -> Option<Far> {
    signature(number)?;
    let answer = call(number, LIST_HOOKS);
    (answer.al() == LIST_HOOKS).then_some(Far::new(answer.dx, answer.bx))
}

/// Follows the headers from `link` on, to the link that leads to `handler`.
fn follow(mut link: Far, handler: Far) -> Option<Far> {
    const SHORT_JUMP: u8 = 0xEB;
    for _ in 0..u8::MAX {
        let next = link.pointer();
        if next == handler {
            return Some(link);
        } else if next.byte() != SHORT_JUMP || !next.plus(6).holds(b"KB") {
            break;
        }
        link = next.plus(PREVIOUS);
    }
    None
}

/// Behind a handler without a header the chain is hidden, but AMIS programs list their own.
fn link_to(interrupt: u8, handler: Far) -> Option<Far> {
    follow(Far::vector(interrupt), handler).or_else(|| {
        let mut all = (0..=u8::MAX).filter_map(hook_list).flat_map(hooks);
        all.find_map(|(hooked, theirs)| {
            follow(theirs.plus(PREVIOUS), handler).filter(|_| hooked == interrupt)
        })
    })
}

pub fn uninstall(found: Found) -> Result<(), Refusal> {
    if found.is_outside_this_window() {
        return Err("it was installed before DESQview, and can't be removed in a window.");
    }
    let instance = found.of_this_build();
    let (answer, list) = (call(found.number, UNINSTALL), hook_list(found.number));
    let list = list.filter(|_| instance.is_some() || answer.al() == SAFE_TO_REMOVE);
    let list = list.ok_or("the installed version refuses to be removed.")?;
    if hooks(list).any(|(interrupt, handler)| link_to(interrupt, handler).is_none()) {
        let instance =
            instance.ok_or("can't remove it: a later program has hooked its interrupts.")?;
        instance.change_settings(|settings| settings.is_on = false);
        return Err("turned OFF, not removed: a later program has hooked its interrupts.");
    }
    for (interrupt, handler) in hooks(list) {
        let previous = handler.plus(PREVIOUS).pointer();
        // The instance's own `iret` stands in for a null vector.
        let previous = if previous.segment == handler.segment { Far::NULL } else { previous };
        if let Some(link) = link_to(interrupt, handler) {
            // SAFETY: this is the handler that ours passed its calls to.
            unsafe { dos::link(link, previous) };
        }
    }
    // SAFETY: no hook leads there, and no newer instance shares its code.
    unsafe { dos::free(answer.bx) };
    if let Some(older) = newest().and_then(Found::of_this_build) {
        older.change_settings(|settings| settings.amis_removal = SAFE_TO_REMOVE);
    }
    Ok(())
}
