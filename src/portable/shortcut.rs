//! The short cut for a whole write. It acts on what most output is, where it can see that whole:
//! runs of text, line ends, and sequences of small numbers. All else goes by the plain path, which
//! the tests hold it to.

use crate::ascii::{CR, CTRL_Z, ESC, LF, TAB};
use crate::buffer::Memory;
use crate::console::Console;
use crate::screen::Axis::{Column, Row};
use crate::screen::{Pen, Position, Screen};
use crate::terminal::{Swallowing, Terminal, takes_parameters};
use core::ops::Range;

/// Keeps a sequence that is taken here far below the parser's limit.
const LONGEST_SEQUENCE: u16 = 32;

/// The bytes of one write, by address.
pub trait Text {
    /// Past the end, any byte will do.
    fn get(&self, address: u16) -> u8;
    fn end(&self) -> u16;
    /// Whether DOS would expand its TABs and stop at a Ctrl-Z.
    fn is_cooked(&self) -> bool;
    /// The first address in `range` that holds `byte`, or else the end of the range.
    fn find(&self, byte: u8, range: Range<u16>) -> u16;
}

/// A screen that can take text straight from a write.
pub trait Runs<T>: Screen {
    /// Gets ready for the cursor's row.
    fn enter_row(&mut self, pen: &Pen);
    /// Draws at most `most` characters, even none, at the cursor, without moving it, up to a control
    /// character. Gives the address of the first that it left.
    fn put_run(&mut self, pen: &Pen, text: &T, start: u16, most: u16) -> u16;
}

/// Acts on the text from `next` on, and gives the address at which it stopped: the end, or a TAB
/// or Ctrl-Z in cooked text. `plain` is the plain path.
pub fn write<S: Runs<T>, M: Memory, T: Text>(
    console: &mut Console<S, M>,
    text: &T,
    mut next: u16,
    mut plain: impl FnMut(&mut Console<S, M>, u8),
) -> u16 {
    console.terminal.screen.open(&mut console.terminal.pen);
    loop {
        let is_plain = console.is_plain() && console.terminal.swallowing == Swallowing::Nothing;
        if is_plain {
            next = console.terminal.take_runs(text, next);
        }
        if next == text.end() {
            return next;
        }
        match text.get(next) {
            CR if is_plain => console.terminal.pen.cursor[Column] = 0,
            LF if is_plain => console.terminal.next_line(console.terminal.lines_in_sight(text, next + 1)),
            TAB | CTRL_Z if text.is_cooked() => return next,
            byte => plain(console, byte),
        }
        next += 1;
    }
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// Takes text and the sequences between it, and gives the address of the first byte left.
    #[inline(never)]
    fn take_runs<T: Text>(&mut self, text: &T, mut next: u16) -> u16
    where
        S: Runs<T>,
    {
        if text.get(next) < ESC {
            return next;
        }
        self.screen.enter_row(&self.pen);
        loop {
            if text.get(next) >= b' ' {
                // The last column is the plain path's, since it wraps.
                let room = self.pen.last[Column] - self.pen.cursor[Column];
                let end = self.screen.put_run(&self.pen, text, next, u16::from(room).min(text.end() - next));
                self.pen.cursor[Column] += (end - next) as u8;
                next = end;
            }
            if text.get(next) != ESC || text.get(next.wrapping_add(1)) != b'[' {
                return next;
            }
            let (first, at) = number(text, next.wrapping_add(2));
            if at.wrapping_sub(next) >= text.end() - next {
                return next;
            }
            next = match text.get(at) {
                b'm' => {
                    self.colours.select(first);
                    self.pen.attribute = self.colours.attribute();
                    at + 1
                }
                b'C' => {
                    let column = self.pen.cursor[Column].saturating_add(first.max(1));
                    self.pen.cursor[Column] = column.min(self.pen.last[Column]);
                    at + 1
                }
                b';' => match self.take_list(text, first, at) {
                    (true, end) => end,
                    _ => return next,
                },
                _ => return next,
            };
        }
    }

    /// Takes the rest of a position or of several colours, from the `;` after the first number.
    /// Gives whether it did, and the address after it.
    fn take_list<T: Text>(&mut self, text: &T, first: u8, start: u16) -> (bool, u16)
    where
        S: Runs<T>,
    {
        let (mut code, mut at) = number(text, start + 1);
        let is_in_text = |at: u16| at.wrapping_sub(start) < (text.end() - start).min(LONGEST_SEQUENCE);
        if text.get(at) == b'H' && is_in_text(at) {
            self.pen.move_to(Position::new(code.saturating_sub(1), first.saturating_sub(1)));
            self.screen.enter_row(&self.pen);
            return (true, at + 1);
        }
        let (mut last, mut end) = (code, at);
        while text.get(end) == b';' && is_in_text(end) && !takes_parameters(last) {
            (last, end) = number(text, end + 1);
        }
        if text.get(end) != b'm' || !is_in_text(end) || takes_parameters(first) || takes_parameters(last) {
            return (false, end);
        }
        self.colours.select(first);
        loop {
            self.colours.select(code);
            if at == end {
                self.pen.attribute = self.colours.attribute();
                return (true, end + 1);
            }
            (code, at) = number(text, at + 1);
        }
    }

    /// How far a line feed before `next` may scroll, so that those after it need not. A sequence
    /// could change what they do, and a Ctrl-Z may end the write, so the look ahead stops there.
    #[inline(never)]
    fn lines_in_sight(&self, text: &impl Text, mut next: u16) -> u8 {
        let mut lines = 1;
        if self.pen.cursor[Row] == self.pen.last[Row] && next != text.end() {
            let mut end = text.find(ESC, next..text.end());
            if text.is_cooked() {
                end = text.find(CTRL_Z, next..end);
            }
            while lines < self.pen.last[Row] {
                next = text.find(LF, next..end);
                if next == end {
                    break;
                }
                (next, lines) = (next + 1, lines + 1);
            }
        }
        lines
    }
}

/// Reads up to two digits. Gives their number, and the address after them.
#[inline(always)]
fn number(text: &impl Text, start: u16) -> (u8, u16) {
    let first = text.get(start).wrapping_sub(b'0');
    if first >= 10 {
        return (0, start);
    }
    let next = start.wrapping_add(1);
    let second = text.get(next).wrapping_sub(b'0');
    if second >= 10 { (first, next) } else { (first * 10 + second, next.wrapping_add(1)) }
}
