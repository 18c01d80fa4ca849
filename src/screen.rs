//! What the terminal needs of the machine: text to read and a screen to draw on.

use core::ops::Range;

/// Counted from 0. The BIOS keeps the two bytes in this order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Position {
    pub column: u8,
    pub row: u8,
}

impl Position {
    pub const HOME: Self = Self { column: 0, row: 0 };

    pub fn to_word(self) -> u16 {
        u16::from_le_bytes([self.column, self.row])
    }

    pub fn from_word(word: u16) -> Self {
        let [column, row] = word.to_le_bytes();
        Self { column, row }
    }
}

/// Where and in what colours the next character goes.
#[repr(C)]
pub struct Pen {
    pub cursor: Position,
    /// The bottom right corner of the screen.
    pub last: Position,
    pub attribute: u8,
}

impl Pen {
    pub fn move_to(&mut self, position: Position) {
        self.cursor.column = position.column.min(self.last.column);
        self.cursor.row = position.row.min(self.last.row);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Up | Self::Down)
    }

    pub fn is_towards_end(self) -> bool {
        self as u8 & 1 != 0
    }
}

/// The bytes of one write.
pub trait Text {
    /// The addresses of those not yet taken.
    fn rest(&self) -> Range<u16>;
    /// Past the end, any byte will do.
    fn get(&self, address: u16) -> u8;
    fn take_up_to(&mut self, address: u16);
    /// The first address in `range` that holds `byte`, or else the end of the range.
    fn find(&self, byte: u8, range: Range<u16>) -> u16;
}

pub trait Screen {
    type Text: Text;

    /// Brings the pen's cursor and corner up to date. It comes before any drawing in each write.
    fn open(&mut self, pen: &mut Pen);
    /// Draws at the cursor, without moving it.
    fn put(&mut self, pen: &Pen, glyph: u8);
    /// Takes and draws any number of characters, even none, and moves the cursor past them. It
    /// leaves a control character, and one that would fall in the last column.
    fn put_run(&mut self, pen: &mut Pen, text: &mut Self::Text);
    /// Moves the cells from `first` to `last` by `distance`, and blanks those left behind. They
    /// are whole rows or lie in one row, and only the latter move sideways.
    fn slide(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    );
    /// A BIOS video mode, or 43 or 50 for that many lines.
    fn set_mode(&mut self, pen: &mut Pen, mode: u8);
    fn show_cursor(&mut self, visible: bool);
    fn beep(&mut self);
    fn is_monochrome(&self) -> bool;
}
