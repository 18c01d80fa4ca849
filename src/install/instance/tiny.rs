//! Finds and removes a resident TINYANSI.COM, of any build. It has no room for AMIS.

use super::fields::Instance;
use super::hooks::{self, Entry};
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::install::image;
use crate::install::io::error::Error;
use crate::install::memory::block::Block;
use crate::instance::TINY_CHECK;

/// It is known by its list of hooks, which the number of its build follows.
#[derive(Clone, Copy)]
pub struct Found(Entry);

pub fn find() -> Option<Found> {
    // SAFETY: it only asks, and a BIOS ignores it.
    let answer = unsafe { dos::call(0x16, TINY_CHECK, 0, 0, 0, 0) };
    // An instance starts with its own segment.
    let is_there = answer.bx != 0 && Far::new(answer.ax, 0).word() == answer.ax;
    is_there.then_some(Found(Entry(Far::new(answer.ax, answer.bx))))
}

impl Found {
    pub fn of_this_build(self) -> Option<Instance> {
        (self.0.end().word() == image::build_number())
            .then_some(Instance { segment: self.0.0.segment })
    }

    pub fn uninstall(self) -> Result<(), Error> {
        if !hooks::remove(self.0) {
            self.of_this_build().ok_or(Error::OTHER_BUILD_IS_HOOKED)?.turn_off();
            return Err(Error::IS_HOOKED);
        }
        // SAFETY: no hook leads there.
        unsafe { Block { segment: self.0.0.segment }.free() };
        Ok(())
    }
}
