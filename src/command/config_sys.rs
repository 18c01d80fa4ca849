//! Finds in CONFIG.SYS how many disk buffers DOS may be about to make. MS-DOS makes them after its
//! devices are loaded, and puts either all of them into the HMA or none.

use crate::console::ascii::{CR, LF};

const KEYWORD: &[u8] = b"BUFFERS";
const MOST_BUFFERS: u8 = 99;
/// What a buffer takes beside its sector: 20 bytes before MS-DOS 7, and 24 in it.
const SMALLEST_HEADER: u16 = 20;
const LARGEST_HEADER: u16 = 24;
/// For the buffers' table, and for some hundreds of bytes that MS-DOS 7 takes after its devices.
const SPARE_BYTES: u16 = 1024;

/// The room in the HMA, and who wants it.
pub struct Claim {
    pub free_bytes: u16,
    pub our_bytes: u16,
    pub sector_bytes: u16,
    /// Without a line for them.
    pub default_buffers: u8,
}

impl Claim {
    /// Whether so many buffers would fit in the HMA without us, but not with us.
    fn pushes_out(&self, buffers: u8) -> bool {
        let fitting = |bytes: u16, header: u16| {
            bytes.checked_div(self.sector_bytes.wrapping_add(header)).unwrap_or(0)
        };
        let left = self.free_bytes.saturating_sub(self.our_bytes + SPARE_BYTES);
        u16::from(buffers) > fitting(left, LARGEST_HEADER)
            && u16::from(buffers) <= fitting(self.free_bytes, SMALLEST_HEADER)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// So many letters of the keyword have been read.
    Keyword(u8),
    Number(u8),
    RestOfLine,
}

/// Which lines will act can't be known: a menu or the user may pass over any. So every count that
/// the file names is taken for possible.
pub struct Reader {
    claim: Claim,
    place: Place,
    has_count: bool,
    has_choices: bool,
    pushes_out: bool,
}

impl Reader {
    pub fn new(claim: Claim) -> Self {
        let place = Place::Keyword(0);
        Self { claim, place, has_count: false, has_choices: false, pushes_out: false }
    }

    pub fn put(&mut self, byte: u8) {
        if let Place::Number(buffers) = self.place {
            if byte.is_ascii_digit() {
                let number = u16::from(buffers) * 10 + u16::from(byte - b'0');
                return self.place = Place::Number(number.min(255) as u8);
            }
            // DOS refuses any other count.
            self.has_count |= matches!(buffers, 1..=MOST_BUFFERS);
            self.pushes_out |= self.claim.pushes_out(buffers);
            self.place = Place::RestOfLine;
        }
        match self.place {
            _ if matches!(byte, CR | LF) => self.place = Place::Keyword(0),
            Place::Keyword(letters) => self.in_keyword(letters, byte),
            _ => {}
        }
    }

    fn in_keyword(&mut self, letters: u8, byte: u8) {
        self.has_choices |= matches!(byte, b'[' | b'?');
        self.place = match KEYWORD.get(usize::from(letters)) {
            Some(&letter) if letter == byte.to_ascii_uppercase() => Place::Keyword(letters + 1),
            Some(_) if letters == 0 && byte <= b' ' => self.place,
            Some(_) => Place::RestOfLine,
            None if byte.is_ascii_digit() => Place::Number(byte - b'0'),
            // An equals sign, blanks, a question mark, or the end of `BUFFERSHIGH`.
            None => self.place,
        };
    }

    /// Whether our room in the HMA might push DOS's buffers out of it.
    pub fn finish(&mut self) -> bool {
        self.put(CR);
        let may_be_default = !self.has_count || self.has_choices;
        self.pushes_out || may_be_default && self.claim.pushes_out(self.claim.default_buffers)
    }
}
