//! Links the resident program for a choice of parts.
//!
//! The build has cut the program into spans, each with the condition under which anything can
//! reach it (tools/xtask/src/spans.rs). Linking closes up those that are wanted, and mends the
//! references between them.

use crate::parts::Parts;

pub const MOST_SPANS: usize = 512;
/// In a condition: a part's number with this added means that it is left out.
pub const WITHOUT: u8 = 0x80;
/// Ends one of a condition's alternatives; all of an alternative's parts must be as it says.
pub const OR: u8 = 0x7E;
pub const END: u8 = 0x7F;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Span {
    pub length: u16,
    /// An index into the conditions.
    pub condition: u16,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Address,
    ShortAddress,
    Distance,
    ShortDistance,
    CodeSegment,
    InstanceSegment,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Fixup {
    pub site: u16,
    /// The span referred to, and above that the [`Kind`].
    pub target_and_kind: u16,
}

impl Fixup {
    pub fn new(site: u16, target: usize, kind: Kind) -> Self {
        Self { site, target_and_kind: target as u16 + MOST_SPANS as u16 * kind as u16 }
    }

    fn is(self, kind: Kind) -> bool {
        self.target_and_kind / MOST_SPANS as u16 == kind as u16
    }
}

/// A place that the installer must know.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Place {
    pub span: u16,
    pub address: u16,
}

/// The instance's spans come first, then the code's. Addresses count through both, from 0.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    pub spans: &'a [Span],
    pub instance_spans: usize,
    pub conditions: &'a [u8],
    /// In the order of their sites.
    pub fixups: &'a [Fixup],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Segment {
    Instance,
    Code,
}

/// Where the linked program goes.
pub trait Target {
    fn copy(&mut self, to: Segment, offset: u16, address: u16, length: u16);
    fn add_to_byte(&mut self, segment: Segment, offset: u16, amount: u8);
    fn add_to_word(&mut self, segment: Segment, offset: u16, amount: u16);
    fn paragraph(&self, segment: Segment) -> u16;
}

pub struct Map<'a> {
    image: Image<'a>,
    parts: Parts,
    /// For each span: from its address to its offset in its segment.
    shifts: [u16; MOST_SPANS],
    pub instance_bytes: u16,
    pub code_bytes: u16,
}

impl<'a> Map<'a> {
    pub const EMPTY: Self = Self {
        image: Image { spans: &[], instance_spans: 0, conditions: &[], fixups: &[] },
        parts: Parts::NONE,
        shifts: [0; _],
        instance_bytes: 0,
        code_bytes: 0,
    };

    pub fn is_for(&self, parts: &Parts) -> bool {
        self.code_bytes != 0 && self.parts == *parts
    }

    #[inline(never)]
    pub fn choose(&mut self, image: Image<'a>, parts: &Parts) {
        self.image = image;
        (self.parts, self.instance_bytes, self.code_bytes) = (*parts, 0, 0);
        let mut address = 0;
        for (index, span) in self.image.spans.iter().enumerate() {
            let kept = if self.is_kept(span) { span.length } else { 0 };
            let end = match self.segment(index) {
                Segment::Instance => &mut self.instance_bytes,
                Segment::Code => &mut self.code_bytes,
            };
            self.shifts[index % MOST_SPANS] = end.wrapping_sub(address);
            *end += kept;
            address += span.length;
        }
    }

    fn segment(&self, span: usize) -> Segment {
        if span < self.image.instance_spans { Segment::Instance } else { Segment::Code }
    }

    fn shift(&self, span: u16) -> u16 {
        self.shifts[usize::from(span) % MOST_SPANS]
    }

    #[inline(never)]
    fn is_kept(&self, span: &Span) -> bool {
        let mut holds = true;
        for &word in self.image.conditions.get(span.condition.into()..).unwrap_or_default() {
            match word {
                END => break,
                OR if holds => return true,
                OR => holds = true,
                _ => holds = holds && self.parts.has_number(word & !WITHOUT) == (word < WITHOUT),
            }
        }
        false
    }

    /// None if it is left out.
    #[inline(never)]
    pub fn offset(&self, place: &Place) -> Option<u16> {
        let span = self.image.spans.get(usize::from(place.span))?;
        self.is_kept(span).then(|| place.address.wrapping_add(self.shift(place.span)))
    }

    #[inline(never)]
    pub fn link(&self, segment: Segment, target: &mut impl Target) {
        let (mut fixups, mut address) = (self.image.fixups, 0_u16);
        for (index, span) in self.image.spans.iter().enumerate() {
            let is_wanted = self.segment(index) == segment && self.is_kept(span);
            let shift = self.shift(index as u16);
            if is_wanted {
                target.copy(segment, address.wrapping_add(shift), address, span.length);
            }
            address += span.length;
            while let [fixup, rest @ ..] = fixups
                && fixup.site < address
            {
                if is_wanted {
                    self.mend(*fixup, shift, segment, target);
                }
                fixups = rest;
            }
        }
    }

    fn mend(&self, fixup: Fixup, own_shift: u16, segment: Segment, target: &mut impl Target) {
        let shift = self.shift(fixup.target_and_kind);
        let amount = match () {
            _ if fixup.is(Kind::CodeSegment) => target.paragraph(Segment::Code),
            _ if fixup.is(Kind::InstanceSegment) => target.paragraph(Segment::Instance),
            _ if fixup.is(Kind::Distance) || fixup.is(Kind::ShortDistance) => {
                shift.wrapping_sub(own_shift)
            }
            _ => shift,
        };
        let site = fixup.site.wrapping_add(own_shift);
        if fixup.is(Kind::ShortAddress) || fixup.is(Kind::ShortDistance) {
            target.add_to_byte(segment, site, amount as u8);
        } else {
            target.add_to_word(segment, site, amount);
        }
    }
}
