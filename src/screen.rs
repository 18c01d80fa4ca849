//! What the terminal needs of the machine: text to read and a screen to draw on.

use Axis::{Column, Row};
use core::ops::{Index, IndexMut, Range};

/// In the order in which the BIOS keeps them.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Column,
    Row,
}

/// Counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Position([u8; 2]);

impl Position {
    pub const HOME: Self = Self::new(0, 0);

    pub const fn new(column: u8, row: u8) -> Self {
        Self([column, row])
    }

    pub fn with(mut self, axis: Axis, value: u8) -> Self {
        self[axis] = value;
        self
    }

    pub fn to_word(self) -> u16 {
        u16::from_le_bytes(self.0)
    }

    pub fn from_word(word: u16) -> Self {
        Self(word.to_le_bytes())
    }
}

impl Index<Axis> for Position {
    type Output = u8;

    fn index(&self, axis: Axis) -> &u8 {
        &self.0[axis as usize]
    }
}

impl IndexMut<Axis> for Position {
    fn index_mut(&mut self, axis: Axis) -> &mut u8 {
        &mut self.0[axis as usize]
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
    #[inline(never)]
    pub fn move_to(&mut self, to: Position) {
        self.cursor = Position::new(to[Column].min(self.last[Column]), to[Row].min(self.last[Row]));
    }
}

/// Left, up, right and down are 0 to 3, and so on round again.
#[derive(Clone, Copy)]
pub struct Direction(pub u8);

impl Direction {
    pub const UP: Self = Self(1);

    pub fn axis(self) -> Axis {
        if self.0 & 1 == 0 { Column } else { Row }
    }

    pub fn is_towards_end(self) -> bool {
        self.0 & 2 != 0
    }
}

/// The bytes of one write.
pub trait Text {
    /// The addresses of those not yet taken.
    fn rest(&self) -> Range<u16>;
    /// Past the end, any byte will do.
    fn get(&self, address: u16) -> u8;
    fn take_up_to(&mut self, address: u16);
    /// Whether DOS would expand its TABs and stop at a Ctrl-Z.
    fn is_cooked(&self) -> bool;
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
