//! What the terminal needs of the machine: a screen to draw on, and its speaker.

use super::encoding::Encoding;
use super::look::Look;
use Axis::{Column, Row};
use core::ops::{Index, IndexMut};

/// In the order in which the BIOS keeps them.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Column,
    Row,
}

/// Counted from 0.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Position([u8; 2]);

impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.to_word() == other.to_word()
    }
}

impl Position {
    pub const HOME: Self = Self::new(0, 0);
    /// No screen has this cell.
    pub const NOWHERE: Self = Self::new(u8::MAX, u8::MAX);

    #[inline(always)]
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
    pub fn move_to(&mut self, to: Position) {
        self.cursor = Position::new(to[Column].min(self.last[Column]), to[Row].min(self.last[Row]));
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
        matches!(self, Self::Down | Self::Right)
    }
}

/// The length of a sound is counted in so many clocks of the PC's timer, which has 1,193,182 a second.
pub const CLOCKS_PER_UNIT: u16 = 1024;

pub trait Screen {
    /// Brings the pen's cursor and corner up to date. It comes before any drawing in each write.
    fn open(&mut self, pen: &mut Pen);
    /// Draws at the cursor, without moving it.
    fn put(&mut self, pen: &Pen, glyph: u8);
    /// Moves the cells from `first` to `last` by `distance`, and blanks those left behind. They
    /// are whole rows or lie in one row, and only the latter move sideways.
    fn scroll(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    );
    /// Saves so many rows from the top in the history, as they are about to scroll away.
    fn save_rows(&mut self, pen: &Pen, rows: u8);
    /// Saves the screen in the history, as it is about to be erased.
    fn save_screen(&mut self, pen: &Pen);
    /// A BIOS video mode, or 43 or 50 for that many lines.
    fn set_mode(&mut self, pen: &mut Pen, mode: u8);
    /// To the alternate screen, or back to the main one. True if the one now shown must be erased.
    fn switch_screen(&mut self, pen: &Pen, to_alternate: bool) -> bool;
    fn is_on_alternate(&self) -> bool;
    /// Erased cells get the pen's attribute with these bits flipped. Only `V+` may ask for that.
    fn set_fill_difference(&mut self, bits: u8);
    /// Whether the `ESC[2J` that is being written is a shell's `CLS`.
    fn is_cls_running(&self) -> bool;
    /// A mode has just been set, so an `ESC[2J` from the same command is more than a `CLS`.
    fn rule_out_cls(&mut self);
    /// The screen that is shown counts as the main one from now on.
    fn forget_main_screen(&mut self);
    /// It may be asked only if the part `Look` is in.
    fn look(&mut self) -> &mut Look;
    /// Sets the adapter's palette, and its blinking, as the look now has them.
    fn show_look(&mut self);
    /// Turns blinking off again if the look has bright backgrounds.
    fn renew_backgrounds(&mut self);
    fn is_monochrome(&self) -> bool;
    fn show_cursor(&mut self, visible: bool);
    /// The byte, from 128 up, that the screen's code page has for a character. It may be asked only
    /// if the part `Utf8` is in.
    fn encode(&self, character: u16) -> Option<u8>;
    /// It lies here since the fast paths go by it too. It may be asked only if the part `Utf8` is in.
    fn encoding(&mut self) -> &mut Encoding;
    fn beep(&mut self);
    /// Sounds the timer's divisor, or is silent for 0, for so many times [`CLOCKS_PER_UNIT`]. It is
    /// silent afterwards. False if a waiting key has cut that short.
    fn sound(&mut self, divisor: u16, units: u16) -> bool;
}
