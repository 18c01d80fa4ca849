//! The references within the resident program, which linking must fix up. The plainest are implied
//! by their instructions, which saves the file 2 KB; the build lists the others.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Address,
    ShortAddress,
    Distance,
    ShortDistance,
    EntrySegment,
    InstanceSegment,
    /// An address that lies outside what it refers to, as when an index is to be added.
    OutlyingAddress,
    /// A number that its instruction would imply to be a reference.
    None,
}

impl Kind {
    pub const COUNT: u16 = 8;
}

/// A number from this on takes two bytes: its high byte added to this, and its low byte.
pub const TWO_BYTES: u8 = 0xC0;

#[derive(Clone, Copy)]
pub struct Reference {
    pub site: u16,
    /// A [`Kind`].
    pub kind: u8,
    /// Of an outlying address: the true one.
    pub named: u16,
}

/// Reads the list. For each reference, in order, that has [`Kind::COUNT`] times the distance from
/// the one before, plus its kind. For an outlying address, the true one follows as a word.
pub struct Listed<'a> {
    rest: core::slice::Iter<'a, u8>,
    pub next: Reference,
}

impl<'a> Listed<'a> {
    #[inline(always)]
    pub fn new(list: &'a [u8]) -> Self {
        let mut listed = Self { rest: list.iter(), next: Reference { site: 0, kind: 0, named: 0 } };
        listed.advance();
        listed
    }

    fn byte(&mut self) -> u8 {
        self.rest.next().copied().unwrap_or(u8::MAX)
    }

    pub fn advance(&mut self) {
        let step = match self.byte() {
            high @ TWO_BYTES.. => u16::from_le_bytes([self.byte(), high - TWO_BYTES]),
            small => small.into(),
        };
        self.next.site += step / Kind::COUNT;
        self.next.kind = (step % Kind::COUNT) as u8;
        if self.next.kind == Kind::OutlyingAddress as u8 {
            self.next.named = u16::from_le_bytes([self.byte(), self.byte()]);
        }
    }
}

// An opcode's form is the length of its constant, with these.
const CONSTANT_BYTES: u8 = 3;
const HAS_MOD_RM: u8 = 4;
/// Without a ModR/M byte, the constant is a distance. With one, only TEST has the constant.
const SPECIAL: u8 = 8;
// Two forms that would else make no sense.
const DIRECT_ADDRESS: u8 = SPECIAL;
const FAR_POINTER: u8 = 3;

const fn form(opcode: u8) -> u8 {
    match opcode {
        0x00..=0x3F if opcode % 8 < 4 => HAS_MOD_RM,
        0x00..=0x3F if opcode % 8 < 6 => opcode % 8 - 3,
        0x70..=0x7F | 0xE0..=0xE3 | 0xEB => SPECIAL | 1,
        0xE8 | 0xE9 => SPECIAL | 2,
        0xA0..=0xA3 => DIRECT_ADDRESS,
        0x6A | 0xA8 | 0xB0..=0xB7 | 0xCD | 0xD4 | 0xD5 | 0xE4..=0xE7 => 1,
        0x68 | 0xA9 | 0xB8..=0xBF | 0xC2 | 0xCA => 2,
        0x6B | 0x80 | 0x82 | 0x83 | 0xC0 | 0xC1 | 0xC6 => HAS_MOD_RM | 1,
        0x69 | 0x81 | 0xC7 => HAS_MOD_RM | 2,
        0xF6 => SPECIAL | HAS_MOD_RM | 1,
        0xF7 => SPECIAL | HAS_MOD_RM | 2,
        0x84..=0x8F | 0xC4 | 0xC5 | 0xD0..=0xD3 | 0xFE | 0xFF => HAS_MOD_RM,
        0x9A | 0xEA => FAR_POINTER,
        _ => 0,
    }
}

/// Of two opcodes in each byte.
static FORMS: [u8; 128] = {
    let (mut forms, mut index) = ([0; 128], 0);
    while index < 128 {
        forms[index as usize] = form(2 * index) | form(2 * index + 1) << 4;
        index += 1;
    }
    forms
};

/// What an instruction implies.
pub struct Instruction {
    pub length: u8,
    /// The offset and the kind of its reference.
    pub site: u8,
    pub kind: Kind,
}

/// For one that starts with these two bytes. Any jump or call is a reference, and so is any operand
/// with a displacement of 16 bits, or one of 8 from DI, unless it `is_far`: in the segment ES. Another
/// prefix counts as an instruction.
#[inline(always)]
pub fn decode([opcode, mod_rm]: [u8; 2], is_far: bool) -> Instruction {
    let pair = FORMS[usize::from(opcode / 2)];
    let form = if opcode % 2 == 0 { pair % 16 } else { pair / 16 };
    let mut constant = form & CONSTANT_BYTES;
    let (site, displacement, kind) = match form {
        DIRECT_ADDRESS => (1, 2, Kind::Address),
        FAR_POINTER => (1, 1, Kind::None),
        _ if form & HAS_MOD_RM != 0 => {
            if form & SPECIAL != 0 && mod_rm & 0x38 != 0 {
                constant = 0;
            }
            match mod_rm & 0xC7 {
                0x06 | 0x80..0xC0 => (2, 2, Kind::Address),
                0x45 => (2, 1, Kind::ShortAddress),
                0x40..0x80 => (2, 1, Kind::None),
                _ => (2, 0, Kind::None),
            }
        }
        _ if form & SPECIAL == 0 => (1, 0, Kind::None),
        _ => (1, 0, if constant == 1 { Kind::ShortDistance } else { Kind::Distance }),
    };
    Instruction {
        length: site + displacement + constant,
        site,
        kind: if is_far { Kind::None } else { kind },
    }
}

pub const ES_PREFIX: u8 = 0x26;
