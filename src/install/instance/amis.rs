//! Finds resident copies of any build, by the Alternate Multiplex Interrupt Specification.

use super::fields::Instance;
use crate::hardware::dos::{self, Registers};
use crate::hardware::far::Far;
use crate::install::image;
use crate::install::machine::probe;
use crate::install::memory::block::{Block, Source};
use crate::instance::{AMIS, Window};

const CHECK: u8 = 0;
const UNINSTALL: u8 = 2;
const LIST_HOOKS: u8 = 4;
const IN_USE: u8 = 0xFF;
/// Answers to [`UNINSTALL`].
pub const UNSUCCESSFUL: u8 = 1;
pub const SAFE_TO_REMOVE: u8 = 3;
pub const NOT_SAFE_NOW: u8 = 5;
/// The maker's name and the product's; an empty description and the build's number follow.
const SIGNATURE: &[u8] = b"ANSI.COMANSI    ";
const BUILD: u16 = SIGNATURE.len() as u16 + 1;

fn call(number: u8, function: u8) -> Registers {
    // SAFETY: these three functions are given no memory, and ours only asks even for UNINSTALL.
    unsafe { *dos::call(AMIS, u16::from_le_bytes([function, number]), 0, 0, 0, 0) }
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
    pub fn of_this_build(self) -> Option<Instance> {
        let theirs = signature(self.number)?;
        let is_same = theirs.plus(BUILD).word() == image::build_number();
        is_same.then_some(Instance { segment: theirs.segment })
    }

    /// Every release marks a device's block alike.
    pub fn is_device(self) -> bool {
        signature(self.number)
            .is_some_and(|at| Block { segment: at.segment }.source() == Source::Device)
    }

    pub fn hook_list(self) -> Option<Far> {
        hook_list(self.number)
    }

    /// Gives its answer, and the segment of its block. Our own instances do no more than answer.
    pub fn ask_to_uninstall(self) -> (u8, u16) {
        let answer = call(self.number, UNINSTALL);
        (answer.al(), answer.bx)
    }

    pub fn is_outside_this_window(self) -> bool {
        let was_installed_outside = |instance: Instance| !instance.is_in_window();
        probe::window() != Window::None && self.of_this_build().is_some_and(was_installed_outside)
    }
}

pub fn hook_list(number: u8) -> Option<Far> {
    signature(number)?;
    let answer = call(number, LIST_HOOKS);
    (answer.al() == LIST_HOOKS).then_some(Far::new(answer.dx, answer.bx))
}
