//! The last colour that was asked for and that the PC lacks. If the text and the background get the
//! same one at once, the text is meant to be invisible.

use core::mem::{replace, take};

pub struct Request {
    red_green_blue: [u8; 3],
    code: u8,
    /// For how many more sequences it counts.
    life: u8,
    is_for_both: bool,
}

impl Request {
    pub const NONE: Self = Self { red_green_blue: [0; _], code: 0, life: 0, is_for_both: false };

    /// `code` is 38 or 48.
    pub fn note(&mut self, code: u8, wanted: &[u8; 3]) {
        self.is_for_both = replace(&mut self.life, 2) != 0 && code != self.code;
        self.code = code;
        for (earlier, &level) in self.red_green_blue.iter_mut().zip(wanted) {
            if replace(earlier, level) != level {
                self.is_for_both = false;
            }
        }
    }

    pub fn forget(&mut self) {
        (self.life, self.is_for_both) = (0, false);
    }

    /// Ends a sequence. True if that has made the text invisible.
    pub fn end_sequence(&mut self) -> bool {
        self.life = self.life.saturating_sub(1);
        take(&mut self.is_for_both)
    }
}
