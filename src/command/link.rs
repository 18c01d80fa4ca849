//! Links the resident program for a choice of parts.
//!
//! The build has cut the program into spans, each with the condition under which anything can
//! reach it (tools/xtask/src/spans.rs). Linking closes up those that are wanted, and fixes up the
//! references between them.

use crate::command::code_page::Page;
use crate::command::script;
use crate::parts::Parts;

/// In a condition: a part's number with this added means that it is left out.
pub const WITHOUT: u8 = 0x80;
/// Stands between a condition's alternatives; all of an alternative's parts must be as it says.
pub const OR: u8 = 0x7E;
pub const END: u8 = 0x7F;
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
}

impl Kind {
    pub const COUNT: u16 = 6;

    /// An address may lie outside what it refers to, as when an index is to be added.
    pub fn names_its_span(kind: u16) -> bool {
        kind <= Self::ShortAddress as u16
    }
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
    pub span: u16,
    pub condition: u16,
    /// Addresses count through all the spans, from 0.
    pub address: u16,
}

/// In the order of their spans.
#[derive(Clone, Copy, PartialEq)]
pub enum Segment {
    Instance,
    /// The way from an instance into the code. It lies just below that, unless that is in the HMA.
    Entry,
    Code,
}

pub const SEGMENTS: usize = 3;

/// Where the linked program goes.
pub trait Target {
    /// None if that is in memory already.
    fn paragraph(&self, segment: usize) -> Option<u16>;
    fn instance_paragraph(&self) -> u16;
    fn entry_paragraph(&self) -> u16;
    fn copy(&mut self, paragraph: u16, offset: u16, address: u16, length: u16);
    fn word(&self, paragraph: u16, offset: u16) -> u16;
    fn set_byte(&mut self, paragraph: u16, offset: u16, byte: u8);
}

pub struct Map<'a> {
    /// Where the conditions end, in two bytes; the conditions; and then for each [`Segment`] a count,
    /// and for each of its spans where its condition starts.
    tables: &'a [u8],
    /// Each span's address, and then the end of the last.
    starts: &'a [u16],
    /// For each span: from its address to its offset in its segment.
    shifts: &'a mut [u16],
    parts: Parts,
    /// Of each [`Segment`].
    pub bytes: [u16; SEGMENTS],
}

impl<'a> Map<'a> {
    /// `shifts` must have a word for each span.
    pub const fn new(tables: &'a [u8], starts: &'a [u16], shifts: &'a mut [u16]) -> Self {
        Self { tables, starts, shifts, parts: Parts::NONE, bytes: [0; _] }
    }

    pub fn is_for(&self, parts: &Parts) -> bool {
        self.bytes[Segment::Code as usize] != 0 && self.parts == *parts
    }

    fn byte(&self, at: u16) -> u8 {
        self.tables.get(usize::from(at)).copied().unwrap_or(END)
    }

    fn number(&self, at: u16) -> (u16, u16) {
        number(self.tables, at)
    }

    /// `origin` is where the code starts in its segment; 0 for right after the entry.
    pub fn choose(&mut self, parts: &Parts, origin: u16) {
        self.parts = *parts;
        let (mut at, mut span, mut end) = (self.number(0).0, 0, 0);
        for segment in 0..SEGMENTS {
            if segment != Segment::Code as usize {
                end = 0;
            } else if origin != 0 {
                end = origin;
            }
            let (start, count);
            (start, (count, at)) = (end, self.number(at));
            let last = span + count;
            while span != last {
                let (shift, condition) =
                    (u16::wrapping_sub(end, self.address(span)), self.number(at));
                if let Some(place) = self.shifts.get_mut(usize::from(span)) {
                    *place = shift;
                }
                (span, at) = (span + 1, condition.1);
                if self.holds(condition.0) {
                    end = self.address(span).wrapping_add(shift);
                }
            }
            self.bytes[segment] = end.wrapping_sub(start);
        }
    }

    fn address(&self, span: u16) -> u16 {
        self.starts.get(usize::from(span)).copied().unwrap_or(0)
    }

    fn shift(&self, span: u16) -> u16 {
        self.shifts.get(usize::from(span)).copied().unwrap_or(0)
    }

    fn span_at(&self, address: u16) -> u16 {
        let (mut first, mut end) = (0, self.shifts.len() as u16);
        while first + 1 != end {
            let middle = (first + end) / 2;
            if self.address(middle) <= address { first = middle } else { end = middle }
        }
        first
    }

    fn holds(&self, condition: u16) -> bool {
        let (mut at, mut holds) = (condition, true);
        loop {
            match self.byte(at) {
                END => return holds,
                OR if holds => return true,
                OR => holds = true,
                word => holds = holds && self.parts.has_number(word & !WITHOUT) == (word < WITHOUT),
            }
            at += 1;
        }
    }

    /// None if it is left out.
    pub fn offset(&self, place: &Place) -> Option<u16> {
        self.holds(place.condition).then(|| place.address.wrapping_add(self.shift(place.span)))
    }

    /// It goes upwards, and reads nothing again, so the program may be linked over itself.
    ///
    /// For each reference, in order, there is [`Kind::COUNT`] times the distance from the one before,
    /// plus its kind; and, if that is an address, the span that it refers to.
    pub fn link(&self, references: &[u8], target: &mut impl Target) {
        let (mut at, mut span) = (self.number(0).0, 0);
        let (mut next_reference, mut site) = (0, 0);
        for segment in 0..SEGMENTS {
            let count;
            (count, at) = self.number(at);
            let last = span + count;
            while span != last {
                let condition;
                (condition, at) = self.number(at);
                let (start, end, shift) =
                    (self.address(span), self.address(span + 1), self.shift(span));
                let paragraph = target.paragraph(segment).filter(|_| self.holds(condition));
                if let Some(paragraph) = paragraph {
                    target.copy(paragraph, start.wrapping_add(shift), start, end - start);
                }
                while let (step, after) = number(references, next_reference)
                    && site + step / Kind::COUNT < end
                {
                    let (kind, mut named) = (step % Kind::COUNT, 0);
                    (site, next_reference) = (site + step / Kind::COUNT, after);
                    if Kind::names_its_span(kind) {
                        (named, next_reference) = number(references, after);
                    }
                    if let Some(paragraph) = paragraph {
                        self.fix_up(paragraph, site, shift, kind, named, target);
                    }
                }
                span += 1;
            }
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
        let old = target.word(paragraph, offset);
        let amount = match kind {
            _ if Kind::names_its_span(kind) => self.shift(named),
            _ if kind == Kind::EntrySegment as u16 => target.entry_paragraph(),
            _ if kind == Kind::InstanceSegment as u16 => target.instance_paragraph(),
            _ => {
                let distance = if is_short { (old as i8 as u16).wrapping_sub(1) } else { old };
                self.shift(self.span_at((site + 2).wrapping_add(distance))).wrapping_sub(shift)
            }
        };
        let [low, high] = old.wrapping_add(amount).to_le_bytes();
        target.set_byte(paragraph, offset, low);
        if !is_short {
            target.set_byte(paragraph, offset + 1, high);
        }
    }
}
