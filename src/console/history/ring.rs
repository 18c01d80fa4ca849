//! The order of the lines in their store, and the dropping of the oldest.
//!
//! A position counts *units* of 2 to 128 bytes, so that it fits a word in a store of any size. A line
//! takes whole units, and is never cut in two: the store has room for one beyond its last unit.

use super::line::{Line, PREVIOUS_UNITS};

/// The most lines of a store that is limited by its size alone.
pub const AS_MANY_AS_FIT: u16 = 30_000;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Limit {
    pub units: u16,
    pub lines: u16,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Ring {
    /// Of the whole store; 0 for an instance that keeps nothing.
    pub units: u16,
    pub limit: Limit,
    /// How many may be in use while the view keeps the screen here too. The rest are those of the
    /// longest line, since a line is written before any is dropped.
    pub units_with_screen: u16,
    pub lines: u16,
    pub oldest: u16,
    /// Where the next line goes.
    pub next: u16,
    /// A unit has 2 to the power of this many bytes.
    pub unit_shift: u8,
    pub newest_units: u8,
    /// Those of the line that came before the oldest.
    dropped_units: u8,
}

impl Ring {
    pub const NONE: Self = Self {
        units: 0,
        limit: Limit { units: 0, lines: 0 },
        units_with_screen: 0,
        lines: 0,
        oldest: 0,
        next: 0,
        unit_shift: 0,
        newest_units: 0,
        dropped_units: 0,
    };

    pub fn units_for(&self, bytes: u16) -> u16 {
        ((bytes - 1) >> self.unit_shift) + 1
    }

    pub fn after(&self, position: u16, units: u16) -> u16 {
        self.before(position, self.units - units)
    }

    pub fn before(&self, position: u16, units: u16) -> u16 {
        let (difference, wraps) = position.overflowing_sub(units);
        if wraps { difference.wrapping_add(self.units) } else { difference }
    }

    /// The position of the newest line.
    pub fn newest(&self) -> u16 {
        self.before(self.next, self.newest_units.into())
    }

    pub fn clear(&mut self) {
        (self.lines, self.oldest, self.dropped_units) = (0, self.next, self.newest_units);
    }

    fn is_over(&self, is_screen: bool) -> bool {
        let used = self.before(self.next, self.oldest);
        match is_screen {
            true => used > self.units_with_screen,
            false => used > self.limit.units || self.lines > self.limit.lines,
        }
    }
}

/// A ring, and the memory of its lines. One of them at a time is in reach.
pub trait Store: Line {
    fn ring(&mut self) -> &mut Ring;
    /// Brings the line at this position into reach.
    fn fetch(&mut self, position: u16);

    /// Of the line that is in reach.
    fn line_units(&mut self) -> u16 {
        let bytes = self.bytes();
        self.ring().units_for(bytes)
    }

    /// Takes in the line that is in reach, which has just been written at [`Ring::next`]. A row of
    /// the screen that the view keeps may pass the usual limit.
    fn push(&mut self, is_screen: bool) {
        let (units, ring) = (self.line_units(), self.ring());
        (ring.next, ring.newest_units) = (ring.after(ring.next, units), units as u8);
        ring.lines += 1;
        while self.ring().is_over(is_screen) {
            self.drop_oldest();
        }
    }

    /// If the lines no longer follow each other, as after a fault of the EMS driver, it drops all.
    fn drop_oldest(&mut self) {
        let oldest = self.ring().oldest;
        self.fetch(oldest);
        let (units, previous) = (self.line_units(), self.at(PREVIOUS_UNITS));
        let ring = self.ring();
        if previous != ring.dropped_units || ring.lines == 0 {
            return ring.clear();
        }
        (ring.oldest, ring.dropped_units) = (ring.after(oldest, units), units as u8);
        ring.lines -= 1;
    }

    /// Takes the newest line out, and leaves it in reach.
    fn pop(&mut self) {
        let newest = self.ring().newest();
        self.fetch(newest);
        let (previous, ring) = (self.at(PREVIOUS_UNITS), self.ring());
        (ring.next, ring.newest_units, ring.lines) =
            (newest, previous, ring.lines.saturating_sub(1));
    }
}
