//! Links the resident program for a choice of parts.
//!
//! The build has cut the program into spans, each with the condition under which anything can
//! reach it (tools/xtask/src/spans.rs). Linking closes up those that are wanted, and fixes up the
//! references between them. Addresses count through the whole unlinked program, from 0.

use crate::command::code_page::Page;
use crate::command::script;
use crate::parts::{LINKED, Parts, is_tiny};
use core::mem::take;

/// Conditions are numbered. The first say of each part that it is in, and that it is left out.
pub const SIMPLE_CONDITIONS: usize = 2 * LINKED;
/// Each of the others is a list of earlier ones, all of which must hold, unless this stands between
/// alternatives.
pub const OR: u8 = 0xFE;
pub const END: u8 = 0xFF;

/// A number from this on takes two bytes: its high byte added to this, and its low byte.
pub const TWO_BYTES: u8 = 0xE0;

/// The number at a place in a table, and the place after it.
fn number(table: &[u8], at: u16) -> (u16, u16) {
    match table.get(usize::from(at)..) {
        Some(&[high @ TWO_BYTES..=u8::MAX, low, ..]) => {
            (u16::from_le_bytes([low, high - TWO_BYTES]), at + 2)
        }
        Some(&[small, ..]) => (small.into(), at + 1),
        _ => (0, at),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Address,
    ShortAddress,
    Distance,
    ShortDistance,
    EntrySegment,
    InstanceSegment,
    /// An address that lies outside what it refers to, as when an index is to be added.
    OutlyingAddress,
}

impl Kind {
    pub const COUNT: u16 = 7;
}

/// What the table of references is used for once it is done with. Any bytes will do for it.
#[repr(C)]
pub struct SpareRoom {
    pub page: Page,
    pub line: [[u8; 2]; 256],
    pub sequence: script::Room,
}

/// A place that the installer must know.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Place {
    pub address: u16,
}

/// In the order of their addresses.
#[derive(Clone, Copy, PartialEq)]
pub enum Segment {
    Instance,
    /// The way from an instance into the code. It lies just below that, unless that is in the HMA.
    Entry,
    Code,
}

pub const SEGMENTS: usize = 3;

/// A length in the top seven bits, and a condition's number in the rest.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Span(pub u16);

impl Span {
    pub const LONGEST: u16 = 127;
    pub const CONDITIONS: u16 = 512;

    fn length(self) -> u16 {
        self.0 / Self::CONDITIONS
    }

    fn condition(self) -> u16 {
        self.0 % Self::CONDITIONS
    }
}

/// A search for an address starts from a milestone, of which there is one for so many spans.
pub const SPANS_PER_MILESTONE: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Milestone {
    address: u16,
    /// How many of the bytes before it are kept.
    kept: u16,
}

/// What the build has found out.
pub struct Tables<'a> {
    pub conditions: &'a [u8],
    pub spans: &'a [Span],
    /// The address after each [`Segment`]. The instance's last byte only marks where its buffer starts.
    pub ends: &'a [u16; SEGMENTS],
}

/// Where the linked program goes.
pub trait Target {
    /// None if that is in memory already.
    fn paragraph(&self, segment: Segment) -> Option<u16>;
    fn instance_paragraph(&self) -> u16;
    fn entry_paragraph(&self) -> u16;
    fn copy(&mut self, paragraph: u16, offset: u16, address: u16, length: u16);
    fn word(&self, paragraph: u16, offset: u16) -> u16;
    fn set_byte(&mut self, paragraph: u16, offset: u16, byte: u8);
}

pub struct Map<'a> {
    tables: Tables<'a>,
    /// By the numbers of the conditions.
    holds: &'a mut [bool],
    milestones: &'a mut [Milestone],
    /// For each [`Segment`]: from the count of kept bytes before an address to its offset.
    shifts: [u16; SEGMENTS],
    /// Of each [`Segment`].
    pub bytes: [u16; SEGMENTS],
}

impl<'a> Map<'a> {
    /// There must be room for every condition, and but for the tiny edition, for every milestone.
    #[inline(always)]
    pub fn new(tables: Tables<'a>, holds: &'a mut [bool], milestones: &'a mut [Milestone]) -> Self {
        Self { tables, holds, milestones, shifts: [0; _], bytes: [0; _] }
    }

    /// Each part must have what it needs. `origin` is where the code starts in its segment; 0 for
    /// right after the entry.
    pub fn choose(&mut self, parts: &Parts, origin: u16) {
        self.settle_conditions(parts);
        if !is_tiny() {
            self.set_milestones();
        }
        let kept_before = |segment: Segment| self.locate(self.tables.ends[segment as usize]).0;
        let (entry, code, end) = (
            kept_before(Segment::Instance),
            kept_before(Segment::Entry),
            kept_before(Segment::Code),
        );
        let code_shift = if origin == 0 { entry.wrapping_neg() } else { origin.wrapping_sub(code) };
        self.shifts = [0, entry.wrapping_neg(), code_shift];
        self.bytes = [entry - 1, code - entry, end - code];
    }

    fn settle_conditions(&mut self, parts: &Parts) {
        for number in 0..SIMPLE_CONDITIONS as u8 {
            self.settle(number.into(), parts.has_number(number / 2) == (number % 2 == 0));
        }
        let (mut next, mut any, mut all) = (SIMPLE_CONDITIONS, false, true);
        for &word in self.tables.conditions {
            if word < OR {
                all &= self.holds(word.into());
                continue;
            }
            (any, all) = (any | all, true);
            if word == END {
                self.settle(next, take(&mut any));
                next += 1;
            }
        }
    }

    fn settle(&mut self, condition: usize, holds: bool) {
        if let Some(place) = self.holds.get_mut(condition) {
            *place = holds;
        }
    }

    fn holds(&self, condition: u16) -> bool {
        self.holds.get(usize::from(condition)).is_some_and(|&holds| holds)
    }

    fn set_milestones(&mut self) {
        let mut here = Milestone::default();
        for (index, &span) in self.tables.spans.iter().enumerate() {
            if index % SPANS_PER_MILESTONE == 0
                && let Some(place) = self.milestones.get_mut(index / SPANS_PER_MILESTONE)
            {
                *place = here;
            }
            here.address += span.length();
            if self.holds(span.condition()) {
                here.kept += span.length();
            }
        }
    }

    /// The last one at or before the address, and the index of its span.
    fn milestone_before(&self, address: u16) -> (Milestone, usize) {
        let (mut first, mut end, mut found) = (0, self.milestones.len(), Milestone::default());
        while !is_tiny() && first + 1 < end {
            let middle = (first + end) / 2;
            match self.milestones.get(middle) {
                Some(&milestone) if milestone.address <= address => {
                    (first, found) = (middle, milestone)
                }
                _ => end = middle,
            }
        }
        (found, first * SPANS_PER_MILESTONE)
    }

    /// How many bytes before the address are kept, and whether its own is.
    fn locate(&self, address: u16) -> (u16, bool) {
        let (Milestone { address: start, mut kept }, mut index) = self.milestone_before(address);
        let mut left = address - start;
        while let Some(span) = self.tables.spans.get(index) {
            let (length, holds) = (span.length(), self.holds(span.condition()));
            if holds {
                kept += length.min(left);
            }
            if left < length {
                return (kept, holds);
            }
            (left, index) = (left - length, index + 1);
        }
        (kept, false)
    }

    fn segment(&self, address: u16) -> Segment {
        match address {
            _ if address < self.tables.ends[Segment::Instance as usize] => Segment::Instance,
            _ if address < self.tables.ends[Segment::Entry as usize] => Segment::Entry,
            _ => Segment::Code,
        }
    }

    /// From an address to its offset. One that is left out stands for the next that is not.
    fn shift(&self, address: u16) -> u16 {
        let offset =
            self.locate(address).0.wrapping_add(self.shifts[self.segment(address) as usize]);
        offset.wrapping_sub(address)
    }

    /// None if it is left out.
    pub fn offset(&self, &Place { address }: &Place) -> Option<u16> {
        self.locate(address).1.then(|| address.wrapping_add(self.shift(address)))
    }

    /// It goes upwards, and reads nothing again, so the program may be linked over itself.
    ///
    /// For each reference, in order, there is [`Kind::COUNT`] times the distance from the one before,
    /// plus its kind. For an outlying address, the true one follows as a word.
    pub fn link(&self, references: &[u8], target: &mut impl Target) {
        let (mut start, mut kept, mut next_reference, mut site) = (0, 0, 0, 0);
        for span in self.tables.spans {
            let (end, segment) = (start + span.length(), self.segment(start));
            let shift = self.shifts[segment as usize].wrapping_add(kept).wrapping_sub(start);
            let mut paragraph = None;
            if self.holds(span.condition()) {
                (paragraph, kept) = (target.paragraph(segment), kept + span.length());
            }
            if let Some(paragraph) = paragraph {
                target.copy(paragraph, start.wrapping_add(shift), start, end - start);
            }
            while let (step, after) = number(references, next_reference)
                && site + step / Kind::COUNT < end
            {
                let (kind, mut named) = (step % Kind::COUNT, 0);
                (site, next_reference) = (site + step / Kind::COUNT, after);
                if kind == Kind::OutlyingAddress as u16
                    && let Some(&[low, high, ..]) = references.get(usize::from(after)..)
                {
                    (named, next_reference) = (u16::from_le_bytes([low, high]), after + 2);
                }
                if let Some(paragraph) = paragraph {
                    self.fix_up(paragraph, site, shift, kind, named, target);
                }
            }
            start = end;
        }
    }

    fn fix_up(
        &self,
        paragraph: u16,
        site: u16,
        shift: u16,
        kind: u16,
        named: u16,
        target: &mut impl Target,
    ) {
        let offset = site.wrapping_add(shift);
        let is_short = kind == Kind::ShortAddress as u16 || kind == Kind::ShortDistance as u16;
        let word = target.word(paragraph, offset);
        let old = if is_short { word as i8 as u16 } else { word };
        let amount = match kind {
            _ if kind <= Kind::ShortAddress as u16 => self.shift(old),
            _ if kind <= Kind::ShortDistance as u16 => {
                let after_field = site + if is_short { 1 } else { 2 };
                self.shift(after_field.wrapping_add(old)).wrapping_sub(shift)
            }
            _ if kind == Kind::EntrySegment as u16 => target.entry_paragraph(),
            _ if kind == Kind::InstanceSegment as u16 => target.instance_paragraph(),
            _ => self.shift(named),
        };
        let [low, high] = old.wrapping_add(amount).to_le_bytes();
        target.set_byte(paragraph, offset, low);
        if !is_short {
            target.set_byte(paragraph, offset + 1, high);
        }
    }
}
