//! Puts an instance's handlers into the chains of their interrupts, and takes them out.

use super::amis;
use super::fields::Instance;
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::install::image::{PLACE_HOOK_LIST, PLACE_NO_HANDLER};
use crate::instance::{PREVIOUS, last_hook};
use crate::parts::Part;

/// An entry in a list of hooks, as AMIS lays it out.
#[derive(Clone, Copy)]
pub struct Entry(pub Far);

impl Entry {
    const BYTES: u16 = 3;
    /// Another program's list may have no end. The tiny edition reads only its own.
    const LAST_OFFSET: u16 = u16::MAX - 2 * Self::BYTES;

    pub fn first(instance: Instance) -> Self {
        Self(instance.find(&PLACE_HOOK_LIST))
    }

    pub fn interrupt(self) -> u8 {
        self.0.byte()
    }

    pub fn handler(self) -> Far {
        Far { offset: self.0.plus(1).word(), ..self.0 }
    }

    pub fn next(self) -> Option<Self> {
        let is_endless = Part::Multiplex.exists() && self.0.offset >= Self::LAST_OFFSET;
        (self.interrupt() != last_hook() && !is_endless).then_some(Self(self.0.plus(Self::BYTES)))
    }

    /// What follows the list.
    pub fn end(mut self) -> Far {
        while let Some(next) = self.next() {
            self = next;
        }
        self.0.plus(Self::BYTES)
    }

    fn vector(self) -> Far {
        Far::vector(self.interrupt())
    }

    fn previous(self) -> Far {
        self.handler().plus(PREVIOUS).pointer()
    }

    /// True for INT 16h and 29h, which carry the keys and the output.
    fn is_for_console(self) -> bool {
        matches!(self.interrupt(), 0x16 | 0x29)
    }

    /// The vector, or the field of a header, that leads to its handler.
    fn link(self) -> Far {
        let hidden = || {
            Part::Multiplex
                .exists()
                .then(|| hidden_link(self.interrupt(), self.handler()))
                .flatten()
        };
        follow(self.vector(), self.handler()).or_else(hidden).unwrap_or(Far::NULL)
    }

    fn all(self, mut holds: impl FnMut(Self) -> bool) -> bool {
        let mut entry = self;
        while holds(entry) {
            let Some(next) = entry.next() else { return true };
            entry = next;
        }
        false
    }

    fn for_each(self, mut action: impl FnMut(Self)) {
        self.all(|entry| {
            action(entry);
            true
        });
    }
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

/// # Safety
/// The instance must be ready to run.
pub unsafe fn add(instance: Instance, bypassed: Option<Instance>) {
    Entry::first(instance).for_each(|entry| {
        let mut previous = entry.vector().pointer();
        if bypassed.is_some_and(|older| older.segment == previous.segment) && entry.is_for_console()
        {
            previous = previous.plus(PREVIOUS).pointer();
        } else if previous == Far::NULL {
            previous = instance.find(&PLACE_NO_HANDLER);
        }
        // SAFETY: the caller's promise; the handler can pass calls on before it gets any.
        unsafe {
            dos::link(entry.handler().plus(PREVIOUS), previous);
            dos::link(entry.vector(), entry.handler());
        }
    });
}

/// False, with nothing changed, if one of them can't be reached.
pub fn remove(list: Entry) -> bool {
    if !list.all(|entry| entry.link() != Far::NULL) {
        return false;
    }
    list.for_each(|entry| {
        // The instance's own `iret` stands in for a null vector.
        let previous = Some(entry.previous()).filter(|handler| handler.segment != list.0.segment);
        // SAFETY: this is the handler that ours passed its calls to.
        unsafe { dos::link(entry.link(), previous.unwrap_or(Far::NULL)) };
    });
    true
}

/// Hooks INT 16h and 29h again for an instance that a later one had bypassed.
pub fn restore(instance: Instance) {
    Entry::first(instance).for_each(|entry| {
        if entry.is_for_console() && entry.vector().pointer() == entry.previous() {
            // SAFETY: it passes its calls to the handler that it replaces.
            unsafe { dos::link(entry.vector(), entry.handler()) };
        }
    });
}

/// Behind a handler without a header the chain is hidden, but AMIS programs list their own.
fn hidden_link(interrupt: u8, handler: Far) -> Option<Far> {
    for number in 0..=u8::MAX {
        let mut entry = amis::hook_list(number).map(Entry);
        while let Some(hook) = entry {
            if hook.interrupt() == interrupt
                && let Some(link) = follow(hook.handler().plus(PREVIOUS), handler)
            {
                return Some(link);
            }
            entry = hook.next();
        }
    }
    None
}
