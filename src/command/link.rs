//! Links the resident program for a choice of parts.
//!
//! The build has cut the program into spans, each with the condition under which anything can
//! reach it (tools/xtask/src/spans.rs). Linking closes up those that are wanted, and mends the
//! references between them.

use crate::parts::Parts;

/// In a condition: a part's number with this added means that it is left out.
pub const WITHOUT: u8 = 0x80;
/// Ends one of a condition's alternatives; all of an alternative's parts must be as it says.
pub const OR: u8 = 0x7E;
pub const END: u8 = 0x7F;
/// A number from this on takes two bytes: its high byte added to this, and its low byte.
pub const TWO_BYTES: u8 = 0xE0;

/// The tables begin with where these two start, in numbers of two bytes. The conditions follow.
enum Table {
    /// For each [`Segment`] a count, and then for each span its length and where its condition starts.
    Spans,
    /// For each reference, in order: [`Kind::COUNT`] times the distance from the one before, plus
    /// its kind; and [`Kind::coded`] of the span that it refers to.
    References,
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

    /// Most jumps are to a span nearby, which this makes a small number. It is its own inverse.
    pub fn coded(kind: u16, target: u16, own: u16) -> u16 {
        if Self::is_distance(kind) { target ^ own } else { target }
    }

    fn is_distance(kind: u16) -> bool {
        kind == Self::Distance as u16 || kind == Self::ShortDistance as u16
    }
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
    fn entry_paragraph(&self) -> u16;
    fn copy(&mut self, paragraph: u16, offset: u16, address: u16, length: u16);
    fn add_to_byte(&mut self, paragraph: u16, offset: u16, amount: u8);
    fn add_to_word(&mut self, paragraph: u16, offset: u16, amount: u16);
}

pub struct Map<'a> {
    tables: &'a [u8],
    /// For each span: from its address to its offset in its segment.
    shifts: &'a mut [u16],
    parts: Parts,
    /// Of each [`Segment`].
    pub bytes: [u16; SEGMENTS],
}

impl<'a> Map<'a> {
    /// `shifts` must have a word for each span.
    pub const fn new(tables: &'a [u8], shifts: &'a mut [u16]) -> Self {
        Self { tables, shifts, parts: Parts::NONE, bytes: [0; _] }
    }

    pub fn is_for(&self, parts: &Parts) -> bool {
        self.bytes[Segment::Code as usize] != 0 && self.parts == *parts
    }

    #[inline(always)]
    fn byte(&self, at: u16) -> u8 {
        self.tables.get(usize::from(at)).copied().unwrap_or(END)
    }

    /// The number at a place, and the place after it.
    #[inline(never)]
    fn number(&self, at: u16) -> (u16, u16) {
        match self.byte(at) {
            high @ TWO_BYTES.. => {
                (u16::from_le_bytes([self.byte(at + 1), high - TWO_BYTES]), at + 2)
            }
            small => (small.into(), at + 1),
        }
    }

    fn start(&self, table: Table) -> u16 {
        self.number(2 * table as u16).0
    }

    /// `origin` is where the code starts in its segment; 0 for right after the entry.
    #[inline(never)]
    pub fn choose(&mut self, parts: &Parts, origin: u16) {
        self.parts = *parts;
        let (mut at, mut span, mut address, mut end) = (self.start(Table::Spans), 0, 0, 0);
        for segment in 0..SEGMENTS {
            if segment != Segment::Code as usize {
                end = 0;
            } else if origin != 0 {
                end = origin;
            }
            let (start, count);
            (start, (count, at)) = (end, self.number(at));
            for _ in 0..count {
                let (length, condition);
                (length, at) = self.number(at);
                (condition, at) = self.number(at);
                if let Some(shift) = self.shifts.get_mut(span) {
                    *shift = u16::wrapping_sub(end, address);
                }
                (span, address) = (span + 1, address + length);
                if self.holds(condition) {
                    end = end.wrapping_add(length);
                }
            }
            self.bytes[segment] = end.wrapping_sub(start);
        }
    }

    #[inline(never)]
    fn shift(&self, span: u16) -> u16 {
        self.shifts.get(usize::from(span)).copied().unwrap_or(0)
    }

    #[inline(never)]
    fn holds(&self, condition: u16) -> bool {
        let (mut at, mut holds) = (condition, true);
        loop {
            match self.byte(at) {
                END => return false,
                OR if holds => return true,
                OR => holds = true,
                word => holds = holds && self.parts.has_number(word & !WITHOUT) == (word < WITHOUT),
            }
            at += 1;
        }
    }

    /// None if it is left out.
    #[inline(never)]
    pub fn offset(&self, place: &Place) -> Option<u16> {
        self.holds(place.condition).then(|| place.address.wrapping_add(self.shift(place.span)))
    }

    /// It goes upwards, and reads nothing again, so the program may be linked over itself.
    #[inline(never)]
    pub fn link(&self, target: &mut impl Target) {
        let (mut at, mut span, mut address) = (self.start(Table::Spans), 0, 0_u16);
        let (mut next_reference, mut site) = (self.start(Table::References), 0);
        for segment in 0..SEGMENTS {
            let count;
            (count, at) = self.number(at);
            for _ in 0..count {
                let (length, condition);
                (length, at) = self.number(at);
                (condition, at) = self.number(at);
                let paragraph = target.paragraph(segment).filter(|_| self.holds(condition));
                if let Some(paragraph) = paragraph {
                    target.copy(paragraph, address.wrapping_add(self.shift(span)), address, length);
                }
                address += length;
                while let (step, after) = self.number(next_reference)
                    && site + step / Kind::COUNT < address
                {
                    let (kind, coded);
                    (coded, next_reference) = self.number(after);
                    (site, kind) = (site + step / Kind::COUNT, step % Kind::COUNT);
                    if let Some(paragraph) = paragraph {
                        self.mend(paragraph, site, span, kind, coded, target);
                    }
                }
                span += 1;
            }
        }
    }

    fn mend(
        &self,
        paragraph: u16,
        site: u16,
        span: u16,
        kind: u16,
        coded: u16,
        target: &mut impl Target,
    ) {
        let (own_shift, shift) = (self.shift(span), self.shift(Kind::coded(kind, coded, span)));
        let amount = match kind {
            _ if kind == Kind::EntrySegment as u16 => target.entry_paragraph(),
            // Only an instance asks for its own.
            _ if kind == Kind::InstanceSegment as u16 => paragraph,
            _ if Kind::is_distance(kind) => shift.wrapping_sub(own_shift),
            _ => shift,
        };
        let site = site.wrapping_add(own_shift);
        if kind == Kind::ShortAddress as u16 || kind == Kind::ShortDistance as u16 {
            target.add_to_byte(paragraph, site, amount as u8);
        } else {
            target.add_to_word(paragraph, site, amount);
        }
    }
}
