//! 4DOS's KEYSTACK: keystrokes that every program reads before the real ones.

use super::access::Access;

pub const CAPACITY: u16 = 255;
/// What the keystrokes take, after the buffer.
pub const ROOM: u16 = 2 * CAPACITY;
/// One status check finds no key, which ends a program's flush of the keyboard.
const GAP: u16 = 0x0000;
/// The next word is a pause in timer ticks.
const PAUSE: u16 = 0xFFFF;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Next {
    Keystroke(u16),
    /// No key this time, whatever the real keyboard holds.
    Wait,
    Empty,
}

pub struct Keystack {
    next: u16,
    end: u16,
    pause: u16,
    pause_start: u16,
}

impl Keystack {
    pub const EMPTY: Self = Self::holding(0);

    pub const fn holding(words: u16) -> Self {
        Self { next: 0, end: words, pause: 0, pause_start: 0 }
    }

    fn is_empty(&self) -> bool {
        self.next >= self.end
    }

    /// `stored` gives a word by its index.
    #[inline(always)]
    pub fn next(&mut self, stored: impl Fn(u16) -> u16, access: Access, ticks: u16) -> Next {
        if self.is_empty() {
            return Next::Empty;
        } else if ticks.wrapping_sub(self.pause_start) < self.pause {
            return Next::Wait;
        }
        self.pause = 0;
        let word = stored(self.next);
        if access == Access::Read || word == GAP || word == PAUSE {
            self.next += 1;
        }
        if word == PAUSE && !self.is_empty() {
            (self.pause, self.pause_start) = (stored(self.next), ticks);
            self.next += 1;
        }
        if word == GAP || word == PAUSE { Next::Wait } else { Next::Keystroke(word) }
    }
}
