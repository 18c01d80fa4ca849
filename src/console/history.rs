//! Scroll-back: a ring of lines, and the keys that move through it.
//!
//! The ring has slots of one size. A line takes as many as it needs, and each of them records the
//! line's width, so the ring can be read backwards from the newest.

use core::num::NonZeroU8;

pub const DEFAULT_LINES: u16 = 500;
pub const MOST_LINES: u16 = 9999;

/// The slots, and the screen whose cells go in and out of them.
pub trait Store {
    fn width(&mut self, slot: u16) -> u8;
    fn keep(&mut self, piece: Piece, width: u8);
    fn show(&mut self, piece: Piece);
}

/// The cells of a row that lie in one slot.
#[derive(Clone, Copy)]
pub struct Piece {
    pub slot: u16,
    pub row: u8,
    pub column: u8,
    pub cells: u8,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Ring {
    /// None for an instance that keeps nothing.
    pub slots: u16,
    pub most_lines: u16,
    next: u16,
    used: u16,
    pub slot_cells: NonZeroU8,
}

impl Ring {
    pub const fn new(slots: u16, slot_cells: NonZeroU8, most_lines: u16) -> Self {
        Self { slots, most_lines, next: 0, used: 0, slot_cells }
    }

    pub fn slots_for(&self, width: u8) -> u16 {
        u16::from(width.wrapping_sub(1) / self.slot_cells) + 1
    }

    /// The slot that was filled `age` slots ago.
    fn slot(&self, age: u16) -> u16 {
        if age > self.next { self.next + self.slots - age } else { self.next - age }
    }

    pub fn keep(&mut self, store: &mut impl Store, row: u8, width: u8) {
        let mut column = 0;
        while column != width {
            let cells = (width - column).min(self.slot_cells.get());
            store.keep(Piece { slot: self.next, row, column, cells }, width);
            self.next = if self.next + 1 == self.slots { 0 } else { self.next + 1 };
            self.used = (self.used + 1).min(self.slots);
            column += cells;
        }
    }

    /// Forgets the newest slots.
    pub fn take_back(&mut self, slots: u16) {
        (self.next, self.used) = (self.slot(slots), self.used - slots);
    }

    /// Goes back by `lines`, or as far as there are any. Gives how many that were, and the age of
    /// the slot where the last of them begins.
    pub fn go_back(&self, store: &mut impl Store, lines: u16) -> (u16, u16) {
        let (mut passed, mut age) = (0, 0);
        while passed != lines && age != self.used {
            let start = age + self.slots_for(self.width(store, age + 1));
            if start > self.used {
                break;
            }
            (passed, age) = (passed + 1, start);
        }
        (passed, age)
    }

    /// Of the line that has the slot of this age.
    pub fn width(&self, store: &mut impl Store, age: u16) -> u8 {
        store.width(self.slot(age))
    }

    /// Shows the line that begins at `age`, cut to `columns`. Gives the age of the next line.
    pub fn show(&self, store: &mut impl Store, mut age: u16, row: u8, columns: u8) -> u16 {
        let width = self.width(store, age);
        let (next_line, mut column) = (age - self.slots_for(width), 0);
        while column != width.min(columns) {
            let cells = (width.min(columns) - column).min(self.slot_cells.get());
            store.show(Piece { slot: self.slot(age), row, column, cells });
            (age, column) = (age - 1, column + cells);
        }
        next_line
    }
}

const HOME: u8 = 71;
const UP: u8 = 72;
const PAGE_UP: u8 = 73;
const END: u8 = 79;
const DOWN: u8 = 80;
const PAGE_DOWN: u8 = 81;
const CTRL_PAGE_DOWN: u8 = 118;
const CTRL_PAGE_UP: u8 = 132;

pub fn opens(keystroke: u16, is_shifted: bool) -> bool {
    matches!(
        (keystroke.to_le_bytes(), is_shifted),
        ([0 | 224, CTRL_PAGE_UP], _) | ([0 | 224, PAGE_UP], true)
    )
}

/// How many lines back the view is after a key; None for a key that closes it.
pub fn moved(back: u16, keystroke: u16, page: u16) -> Option<u16> {
    let [0 | 224, scan] = keystroke.to_le_bytes() else { return None };
    Some(match scan {
        UP => back + 1,
        DOWN => back.saturating_sub(1),
        PAGE_UP | CTRL_PAGE_UP => back + page,
        PAGE_DOWN | CTRL_PAGE_DOWN => back.saturating_sub(page),
        HOME => MOST_LINES,
        END => 0,
        _ => return None,
    })
}
