//! Finds and removes resident copies, of any build, by the Alternate Multiplex Interrupt
//! Specification and IBM's interrupt-sharing headers.

use super::block::{Block, Source};
use super::hooks::{self, Entry};
use super::image;
use super::output::Refusal;
use super::running::Instance;
use super::{look, probe, scroll_back};
use crate::hardware::dos::{self, Registers};
use crate::hardware::far::Far;
use crate::instance::{AMIS, PREVIOUS, Window};

const CHECK: u8 = 0;
const UNINSTALL: u8 = 2;
const LIST_HOOKS: u8 = 4;
const IN_USE: u8 = 0xFF;
/// Answers to [`UNINSTALL`].
const UNSUCCESSFUL: u8 = 1;
const SAFE_TO_REMOVE: u8 = 3;
pub const NOT_SAFE_NOW: u8 = 5;
/// The maker's name and the product's; an empty description and the build's number follow.
const SIGNATURE: &[u8] = b"ANSI.COMANSI    ";
const BUILD: u16 = SIGNATURE.len() as u16 + 1;

/// The answer lasts only until the next call.
#[inline(never)]
fn call(number: u8, function: u8) -> &'static Registers {
    // SAFETY: these three functions are given no memory, and ours only asks even for UNINSTALL.
    unsafe { dos::call(AMIS, u16::from_le_bytes([function, number]), 0, 0, 0, 0) }
}

fn signature(number: u8) -> Option<Far> {
    let answer = call(number, CHECK);
    (answer.al() == IN_USE).then_some(Far::new(answer.dx, answer.di))
}

/// Others know only how to free a block of DOS's.
#[inline(never)]
pub fn removal(instance: Instance) -> u8 {
    let is_plain =
        instance.block().source() == Source::Dos && !scroll_back::is_outside_block(instance);
    if is_plain { SAFE_TO_REMOVE } else { UNSUCCESSFUL }
}

/// A program with our signature.
#[derive(Clone, Copy)]
pub struct Found {
    number: u8,
}

/// Each instance takes a higher number than the one before it.
#[inline(never)]
pub fn newest() -> Option<Found> {
    (0..=u8::MAX)
        .rev()
        .find(|&number| signature(number).is_some_and(|theirs| theirs.holds(SIGNATURE)))
        .map(|number| Found { number })
}

pub fn free_number() -> Option<u8> {
    let first = newest().map_or(0, |found| found.number);
    (first..=u8::MAX).find(|&number| call(number, CHECK).al() == 0)
}

impl Found {
    #[inline(never)]
    pub fn of_this_build(self) -> Option<Instance> {
        let theirs = signature(self.number)?;
        let is_same = theirs.plus(BUILD).word() == image::build_number();
        is_same.then_some(Instance { segment: theirs.segment })
    }

    /// Every release marks a device's block alike.
    #[inline(never)]
    pub fn is_device(self) -> bool {
        signature(self.number)
            .is_some_and(|at| Block { segment: at.segment }.source() == Source::Device)
    }

    pub fn is_outside_this_window(self) -> bool {
        let was_installed_outside = |instance: Instance| !instance.is_in_window();
        probe::window() != Window::None && self.of_this_build().is_some_and(was_installed_outside)
    }
}

fn hook_list(number: u8) -> Option<Far> {
    signature(number)?;
    let answer = call(number, LIST_HOOKS);
    (answer.al() == LIST_HOOKS).then_some(Far::new(answer.dx, answer.bx))
}

/// Behind a handler without a header the chain is hidden, but AMIS programs list their own.
pub fn hidden_link(interrupt: u8, handler: Far) -> Option<Far> {
    for number in 0..=u8::MAX {
        let mut entry = hook_list(number).map(Entry);
        while let Some(hook) = entry {
            if hook.interrupt() == interrupt
                && let Some(link) = hooks::follow(hook.handler().plus(PREVIOUS), handler)
            {
                return Some(link);
            }
            entry = hook.next();
        }
    }
    None
}

#[inline(never)]
pub fn uninstall(found: Found) -> Result<(), Refusal> {
    let instance = found.of_this_build();
    if found.is_outside_this_window() {
        return Err(Refusal::BEFORE_WINDOW);
    } else if found.is_device() {
        return Err(Refusal::IS_DEVICE);
    }
    let registers = call(found.number, UNINSTALL);
    let (answer, segment) = (registers.al(), registers.bx);
    // It is the newest, so whatever depended on it is gone, though another build may not know.
    let list = hook_list(found.number)
        .filter(|_| instance.is_some() || matches!(answer, SAFE_TO_REMOVE | NOT_SAFE_NOW));
    let list = list.ok_or(Refusal::OTHER_BUILD_STAYS)?;
    instance.filter(|instance| instance.is_on()).into_iter().for_each(look::hide);
    if !hooks::remove(Entry(list)) {
        instance.ok_or(Refusal::OTHER_BUILD_IS_HOOKED)?.turn_off();
        return Err(Refusal::IS_HOOKED);
    }
    // SAFETY: no hook leads there, and no newer instance shares its code.
    unsafe {
        if let Some(instance) = instance {
            scroll_back::free(&instance.history(), instance.parts());
            let room = instance.room_in_hma().filter(|_| instance.has_own_code());
            room.into_iter().for_each(|room| room.give_up());
        }
        Block { segment }.free();
    }
    if let Some(older) = newest() {
        bring_back(older);
    }
    Ok(())
}

/// The instance that was just removed may have relied on the older one, or passed it by.
fn bring_back(older: Found) {
    let Some(instance) = older.of_this_build() else { return };
    instance.set_removal(removal(instance));
    hooks::restore(instance);
}
