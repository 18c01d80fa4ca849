//! 4DOS's KEYSTACK: keystrokes that every program reads before the real ones.

use super::Access;
use crate::buffer::Memory;

pub const CAPACITY: u16 = 255;
/// What it takes after the buffer: a [`Keystack`], then the keystrokes.
pub const ROOM: u16 = size_of::<Keystack>() as u16 + 2 * CAPACITY;
/// One status check finds no key, which ends a program's flush of the keyboard.
const GAP: u16 = 0x0000;
/// The next word is a pause in timer ticks.
const PAUSE: u16 = 0xFFFF;

#[derive(Debug, PartialEq)]
pub enum Next {
    Keystroke(u16),
    /// No key this time, whatever the real keyboard holds.
    Wait,
    Empty,
}

#[repr(C, packed)]
pub struct Keystack {
    next: u16,
    end: u16,
    pause: u16,
    pause_start: u16,
}

impl Keystack {
    pub const EMPTY: Self = Self { next: 0, end: 0, pause: 0, pause_start: 0 };

    /// Replaces the stack with the words from `start` to `end`.
    pub fn load(&mut self, start: u16, end: u16) {
        (self.next, self.end, self.pause) = (start, end, 0);
    }

    pub fn is_empty(&self) -> bool {
        self.next >= self.end
    }

    pub fn next(&mut self, memory: &impl Memory, access: Access, ticks: u16) -> Next {
        if self.is_empty() {
            return Next::Empty;
        } else if ticks.wrapping_sub(self.pause_start) < self.pause {
            return Next::Wait;
        }
        self.pause = 0;
        let word = memory.word(self.next);
        if access == Access::Read || word == GAP || word == PAUSE {
            self.next += 2;
        }
        if word == PAUSE && !self.is_empty() {
            (self.pause, self.pause_start) = (memory.word(self.next), ticks);
            self.next += 2;
        }
        if word == GAP || word == PAUSE { Next::Wait } else { Next::Keystroke(word) }
    }
}
