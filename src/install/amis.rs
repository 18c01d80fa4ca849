//! Finds and removes resident copies, of any build, by the Alternate Multiplex Interrupt
//! Specification and IBM's interrupt-sharing headers.

use super::block::{Block, Source};
use super::image::{self, PLACE_AMIS_HOOKS, PLACE_AMIS_SIGNATURE};
use super::output::Refusal;
use super::running::Instance;
use super::{look, probe, scroll_back};
use crate::hardware::dos;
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
const SIGNATURE_BYTES: u16 = 16;
const BUILD: u16 = SIGNATURE_BYTES + 1;

/// AL, and DX with DI and with BX.
#[inline(never)]
fn call(number: u8, function: u8) -> (u8, Far, Far) {
    // SAFETY: these three functions are given no memory, and ours only asks even for UNINSTALL.
    let answer = unsafe { dos::call(AMIS, u16::from_le_bytes([function, number]), 0, 0, 0, 0) };
    (answer.al(), Far::new(answer.dx, answer.di), Far::new(answer.dx, answer.bx))
}

fn signature(number: u8) -> Option<Far> {
    let (answer, signature, _) = call(number, CHECK);
    (answer == IN_USE).then_some(signature)
}

fn own_signature() -> Far {
    image::at(PLACE_AMIS_SIGNATURE.address)
}

/// Others know only how to free a block of DOS's.
#[inline(never)]
pub fn removal(instance: Instance) -> u8 {
    let is_plain =
        instance.block().source() == Source::Dos && !scroll_back::is_outside_block(instance);
    if is_plain { SAFE_TO_REMOVE } else { UNSUCCESSFUL }
}

/// Those by which an instance acts, as against answering questions.
pub fn is_for_console(interrupt: u8) -> bool {
    matches!(interrupt, 0x16 | 0x29)
}

/// A program with our signature.
#[derive(Clone, Copy)]
pub struct Found {
    number: u8,
}

/// Each instance takes a higher number than the one before it.
#[inline(never)]
pub fn newest() -> Option<Found> {
    let ours = own_signature();
    let is_ours =
        |theirs: Far| (0..SIGNATURE_BYTES).all(|at| theirs.plus(at).byte() == ours.plus(at).byte());
    (0..=u8::MAX)
        .rev()
        .find(|&number| signature(number).is_some_and(is_ours))
        .map(|number| Found { number })
}

pub fn free_number() -> Option<u8> {
    let first = newest().map_or(0, |found| found.number);
    (first..=u8::MAX).find(|&number| call(number, CHECK).0 == 0)
}

impl Found {
    #[inline(never)]
    pub fn of_this_build(self) -> Option<Instance> {
        let theirs = signature(self.number)?;
        let is_same = theirs.plus(BUILD).word() == own_signature().plus(BUILD).word();
        is_same.then_some(Instance { segment: theirs.segment })
    }

    /// Every release marks a device's block alike.
    #[inline(never)]
    pub fn is_device(self) -> bool {
        signature(self.number)
            .is_some_and(|at| Block { segment: at.segment }.source() == Source::Device)
    }

    pub fn is_outside_this_window(self) -> bool {
        let was_installed_outside = |instance: Instance| instance.settings().window == Window::None;
        probe::window() != Window::None && self.of_this_build().is_some_and(was_installed_outside)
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
    let (answer, _, list) = call(number, LIST_HOOKS);
    (answer == LIST_HOOKS).then_some(list)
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
#[inline(never)]
fn link_to(interrupt: u8, handler: Far) -> Option<Far> {
    follow(Far::vector(interrupt), handler).or_else(|| {
        let mut all = (0..=u8::MAX).filter_map(hook_list).flat_map(hooks);
        all.find_map(|(hooked, theirs)| {
            follow(theirs.plus(PREVIOUS), handler).filter(|_| hooked == interrupt)
        })
    })
}

#[inline(never)]
pub fn uninstall(found: Found) -> Result<(), Refusal> {
    let instance = found.of_this_build();
    if found.is_outside_this_window() {
        return Err(Refusal::BeforeWindow);
    } else if found.is_device() {
        return Err(Refusal::IsDevice);
    }
    let (answer, _, Far { offset: segment, .. }) = call(found.number, UNINSTALL);
    // It is the newest, so whatever depended on it is gone, though another build may not know.
    let list = hook_list(found.number)
        .filter(|_| instance.is_some() || matches!(answer, SAFE_TO_REMOVE | NOT_SAFE_NOW));
    let list = list.ok_or(Refusal::OtherBuildStays)?;
    instance.filter(|instance| instance.settings().is_on).into_iter().for_each(look::hide);
    if hooks(list).any(|(interrupt, handler)| link_to(interrupt, handler).is_none()) {
        instance
            .ok_or(Refusal::OtherBuildIsHooked)?
            .change_settings(|settings| settings.is_on = false);
        return Err(Refusal::IsHooked);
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
    unsafe {
        if let Some(instance) = instance {
            scroll_back::free(&instance.history(), &instance.parts());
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
    instance.change_settings(|settings| settings.amis_removal = removal(instance));
    for (interrupt, handler) in hooks(instance.find(&PLACE_AMIS_HOOKS)) {
        if is_for_console(interrupt)
            && Far::vector(interrupt).pointer() == handler.plus(PREVIOUS).pointer()
        {
            // SAFETY: it passes its calls to the handler that it replaces.
            unsafe { dos::link(Far::vector(interrupt), handler) };
        }
    }
}
