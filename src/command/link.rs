//! Links the resident program for a choice of parts.
//!
//! The build has cut the program into spans, each with the condition under which anything can
//! reach it (tools/xtask/src/spans.rs). Linking closes up those that are wanted, and fixes up the
//! references between them. In most of the code it finds those by reading the instructions; the
//! others are listed. Addresses count through the whole unlinked program, from 0.

use crate::command::code_page::Page;
use crate::command::references::{ES_PREFIX, Instruction, Kind, Listed, Reference, decode};
use crate::command::script;
use crate::parts::{LINKED, Parts, is_tiny};
use core::mem::{replace, take};
use core::ops::Range;

/// Conditions are numbered. The first say of each part that it is in, and that it is left out.
pub const SIMPLE_CONDITIONS: usize = 2 * LINKED;
/// Each of the others is a list of earlier ones, all of which must hold, unless this stands between
/// alternatives.
pub const OR: u8 = 0xFE;
pub const END: u8 = 0xFF;

/// What the end of the program, and its references, are used for once it is linked. Any bytes will do.
#[repr(C)]
pub struct SpareRoom {
    pub page: Page,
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

/// A search for an address starts from a milestone, of which there is one for so many bytes.
pub const BYTES_PER_MILESTONE: u16 = 256;

/// The last span that starts at or before its multiple of those.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Milestone {
    span: u16,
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
    /// From the start of [`Segment::Code`] to here, the instructions imply their references.
    pub text_end: u16,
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

    #[inline(always)]
    fn holds(&self, condition: u16) -> bool {
        self.holds.get(usize::from(condition)).is_some_and(|&holds| holds)
    }

    fn set_milestones(&mut self) {
        let mut here = Milestone::default();
        for &span in self.tables.spans {
            let number = here.address.div_ceil(BYTES_PER_MILESTONE);
            if let Some(place) = self.milestones.get_mut(usize::from(number)) {
                *place = here;
            }
            (here.span, here.address) = (here.span + 1, here.address + span.length());
            if self.holds(span.condition()) {
                here.kept += span.length();
            }
        }
    }

    /// How many bytes before the address are kept, and whether its own is. Most of linking is spent here.
    fn locate(&self, address: u16) -> (u16, bool) {
        let milestone = self.milestones.get(usize::from(address / BYTES_PER_MILESTONE));
        let Milestone { span: first, address: start, mut kept } =
            milestone.filter(|_| !is_tiny()).copied().unwrap_or_default();
        let mut left = address - start;
        for span in self.tables.spans.get(first.into()..).unwrap_or_default() {
            let (length, holds) = (span.length(), self.holds(span.condition()));
            if left < length {
                return if holds { (kept + left, true) } else { (kept, false) };
            } else if holds {
                kept += length;
            }
            left -= length;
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
    pub fn link(&self, references: &[u8], target: &mut impl Target) {
        let (mut start, mut kept, mut listed) = (0, 0, Listed::new(references));
        for span in self.tables.spans {
            let (end, segment) = (start + span.length(), self.segment(start));
            if self.holds(span.condition()) {
                let shift = self.shifts[segment as usize].wrapping_add(kept).wrapping_sub(start);
                kept += span.length();
                if let Some(paragraph) = target.paragraph(segment) {
                    target.copy(paragraph, start.wrapping_add(shift), start, end - start);
                    self.fix_up_span(paragraph, shift, start..end, &mut listed, target);
                }
            }
            while listed.next.site < end {
                listed.advance();
            }
            start = end;
        }
    }

    /// `shift` leads from its addresses to its offsets.
    #[inline(always)]
    fn fix_up_span(
        &self,
        paragraph: u16,
        shift: u16,
        span: Range<u16>,
        listed: &mut Listed,
        target: &mut impl Target,
    ) {
        let text = self.tables.ends[Segment::Entry as usize]..self.tables.text_end;
        let (mut next, mut is_far) = (span.start, false);
        while !is_tiny() && next != span.end && text.contains(&next) {
            let start = target.word(paragraph, next.wrapping_add(shift)).to_le_bytes();
            let Instruction { length, site, kind } =
                decode(start, replace(&mut is_far, start[0] == ES_PREFIX));
            let implied = Reference { site: next + u16::from(site), kind: kind as u8, named: 0 };
            next += u16::from(length);
            let jumps_within = || span.contains(&next.wrapping_add_signed((start[1] as i8).into()));
            // An instruction that has a listed reference implies none.
            if listed.next.site < next {
                self.fix_up_listed(paragraph, shift, next, listed, target);
            } else if kind != Kind::None && !(kind == Kind::ShortDistance && jumps_within()) {
                self.fix_up(paragraph, shift, &implied, target);
            }
        }
        self.fix_up_listed(paragraph, shift, span.end, listed, target);
    }

    fn fix_up_listed(
        &self,
        paragraph: u16,
        shift: u16,
        end: u16,
        listed: &mut Listed,
        target: &mut impl Target,
    ) {
        while listed.next.site < end {
            self.fix_up(paragraph, shift, &listed.next, target);
            listed.advance();
        }
    }

    fn fix_up(&self, paragraph: u16, shift: u16, reference: &Reference, target: &mut impl Target) {
        let &Reference { site, kind, named } = reference;
        let offset = site.wrapping_add(shift);
        let is_short = kind == Kind::ShortAddress as u8 || kind == Kind::ShortDistance as u8;
        let word = target.word(paragraph, offset);
        let old = if is_short { word as i8 as u16 } else { word };
        let amount = match kind {
            _ if kind <= Kind::ShortAddress as u8 => self.shift(old),
            _ if kind <= Kind::ShortDistance as u8 => {
                let after_field = site + if is_short { 1 } else { 2 };
                self.shift(after_field.wrapping_add(old)).wrapping_sub(shift)
            }
            _ if kind == Kind::EntrySegment as u8 => target.entry_paragraph(),
            _ if kind == Kind::InstanceSegment as u8 => target.instance_paragraph(),
            _ if kind == Kind::OutlyingAddress as u8 => self.shift(named),
            _ => 0,
        };
        let [low, high] = old.wrapping_add(amount).to_le_bytes();
        target.set_byte(paragraph, offset, low);
        if !is_short {
            target.set_byte(paragraph, offset + 1, high);
        }
    }
}
