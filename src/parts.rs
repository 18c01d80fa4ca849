//! The parts of the driver, as src/parts.txt lists them.
//!
//! In the resident program, `Part::is_in` becomes a jump that the installer keeps or drops. On the
//! host, each thread chooses its parts and its edition by [`Selection::apply`].

include!(concat!(env!("OUT_DIR"), "/parts.rs"));

/// What `FULL` adds.
pub const FULL_PARTS: [Part; 5] =
    [Part::Xterm, Part::Utf8, Part::XtermKeys, Part::Look, Part::Hotkey];

pub struct Listed {
    pub part: Part,
    pub when: When,
    pub description: &'static str,
    /// The entry points that are called only if it is in.
    pub entries: &'static [&'static str],
}

/// src/parts.txt explains these.
#[derive(Clone, Copy, PartialEq)]
pub enum When {
    Usual,
    Asked,
    Common,
    Rare,
    Needed,
    Always,
}

impl Part {
    /// Whether this edition has it at all. In the DOS programs that is a constant.
    #[inline(always)]
    pub fn exists(self) -> bool {
        if is_tiny() { self.is_in_tiny() } else { !self.is_only_in_tiny() }
    }

    /// Whether the running driver has it.
    #[inline(always)]
    pub fn is_in(self) -> bool {
        self.exists() && (self as usize >= LINKED || program::is_part_in(self as u8))
    }

    /// Whether it is in, and has not been turned off.
    #[inline(always)]
    pub fn is_on(self) -> bool {
        self.is_in() && (self.switch_bit() == 0 || program::turned_on() & self.switch_bit() != 0)
    }
}

/// A choice among the parts that can be left out.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Parts([u8; LINKED.div_ceil(8)]);

impl PartialEq for Parts {
    /// Comparing arrays would call `memcmp`, which the DOS programs don't have.
    fn eq(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|index| self.0[index] == other.0[index])
    }
}

impl Parts {
    pub const NONE: Self = Self([0; _]);

    /// Those of the full edition that are listed with one of these words.
    pub const fn listed_as(kinds: &[When]) -> Self {
        let (mut parts, mut index) = (Self::NONE, 0);
        while index < LINKED * kinds.len() {
            let (number, kind) = (index % LINKED, kinds[index / LINKED]);
            parts.0[number / 8] |= ((LIST[number].when as u8 == kind as u8) as u8) << (number % 8);
            index += 1;
        }
        parts
    }

    #[inline(always)]
    pub fn has(&self, part: Part) -> bool {
        part.exists() && self.has_number(part as u8)
    }

    pub fn has_number(&self, number: u8) -> bool {
        self.0.get(usize::from(number / 8)).is_some_and(|byte| byte >> (number % 8) & 1 != 0)
    }

    #[inline(always)]
    pub fn set(&mut self, part: Part, is_in: bool) {
        if part.exists() {
            self.set_number(part as u8, is_in);
        }
    }

    pub fn set_number(&mut self, number: u8, is_in: bool) {
        let bit = 1 << (number % 8);
        if let Some(byte) = self.0.get_mut(usize::from(number / 8)) {
            *byte = if is_in { *byte | bit } else { *byte & !bit };
        }
    }

    pub fn remove_all(&mut self, others: &Self) {
        (0..self.0.len()).for_each(|index| self.0[index] &= !others.0[index]);
    }

    pub fn add_all(&mut self, others: &Self) {
        (0..self.0.len()).for_each(|index| self.0[index] |= others.0[index]);
    }

    /// Puts in what these parts need, and takes out what was in only for others.
    pub fn settle_needs(&mut self) {
        self.remove_all(const { &Self::listed_as(&[When::Needed]) });
        for &(user, needed) in NEEDS {
            if self.has_number(user as u8) {
                self.set_number(needed as u8, true);
            }
        }
    }

    /// These parts and those, with what they need.
    pub fn with(mut self, more: &[Part]) -> Self {
        more.iter().for_each(|&part| self.set(part, true));
        self.settle_needs();
        self
    }
}

#[cfg(not(any(feature = "resident", feature = "installer")))]
pub use program::Selection;
pub use program::is_tiny;

#[cfg(any(feature = "resident", feature = "installer"))]
mod program {
    /// A bit for each part that can be turned off, by `Part::switch_bit`. The installer sets it.
    #[cfg_attr(feature = "resident", unsafe(no_mangle), unsafe(link_section = ".near"))]
    static mut TURNED_ON: u8 = 0;

    #[cfg(feature = "resident")]
    unsafe extern "C" {
        /// `lower` turns each call into a marked jump.
        pub safe fn is_part_in(number: u8) -> bool;
    }

    /// The installer has all of the code that it shares with the resident program.
    #[cfg(feature = "installer")]
    #[inline(always)]
    pub fn is_part_in(_: u8) -> bool {
        true
    }

    #[inline(always)]
    pub const fn is_tiny() -> bool {
        cfg!(feature = "tiny")
    }

    #[inline(always)]
    pub fn turned_on() -> u8 {
        // SAFETY: the installer changes it only between calls into the driver.
        unsafe { TURNED_ON }
    }
}

#[cfg(not(any(feature = "resident", feature = "installer")))]
mod program {
    use super::{Parts, When};
    use std::cell::Cell;

    /// The driver that code on the host is to act as.
    #[derive(Clone, Copy, Debug)]
    pub struct Selection {
        pub is_tiny: bool,
        pub parts: Parts,
        /// A bit for each part that is not turned off, by `Part::switch_bit`.
        pub turned_on: u8,
    }

    thread_local!(static SELECTION: Cell<Selection> = const { Cell::new(Selection::PLAIN) });

    impl Selection {
        /// `ANSI` without switches.
        pub const PLAIN: Self = Self {
            is_tiny: false,
            parts: Parts::listed_as(&[When::Usual, When::Common]),
            turned_on: u8::MAX,
        };
        pub const TINY: Self = Self { is_tiny: true, ..Self::PLAIN };

        /// It holds for this thread, until another is applied.
        pub fn apply(self) {
            SELECTION.set(self);
        }
    }

    pub fn is_tiny() -> bool {
        SELECTION.get().is_tiny
    }

    pub fn is_part_in(number: u8) -> bool {
        SELECTION.get().parts.has_number(number)
    }

    pub fn turned_on() -> u8 {
        SELECTION.get().turned_on
    }
}
