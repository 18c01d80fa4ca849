//! The short cut for a whole write. It acts on what most output is, where it can see that whole:
//! runs of text, TABs, line ends, and simple colour sequences. All else goes by the plain path,
//! which the tests hold it to.

use crate::console::Console;
use crate::console::ascii::{CR, CTRL_Z, ESC, LF, TAB, TAB_WIDTH};
use crate::console::buffer::Memory;
use crate::console::extras::may_mean_more;
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Pen, Screen};
use crate::console::terminal::{Terminal, takes_parameters};
use crate::parts::Part;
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
    /// How many spaces DOS would make of the TAB at this address.
    fn expand_tab(&mut self, address: u16) -> u8;
    /// The first address in `range` that holds `byte`, or else the end of the range.
    fn find(&self, byte: u8, range: Range<u16>) -> u16;
}

/// A screen that can take text straight from a write.
pub trait Runs<T>: Screen {
    /// Gets ready for the cursor's row. False if the screen can't take runs now.
    fn enter_row(&mut self, pen: &Pen) -> bool;
    /// Draws at most `most` characters at the cursor, without moving it, up to a control
    /// character or one that [`may_mean_more`]. Gives the address of the first that it left.
    fn put_run(&mut self, pen: &Pen, text: &T, start: u16, most: u16) -> u16;
    fn put_spaces(&mut self, pen: &Pen, count: u8);
}

/// Acts on the text from `next` on, and gives the address at which it stopped: the end, or a
/// Ctrl-Z in cooked text. `plain` is the plain path.
pub fn write<S: Runs<T>, M: Memory, T: Text>(
    console: &mut Console<S, M>,
    text: &mut T,
    mut next: u16,
    mut plain: impl FnMut(&mut Console<S, M>, u8),
) -> u16 {
    console.terminal.screen.open(&mut console.terminal.pen);
    while next != text.end() {
        let mut byte = text.get(next);
        let is_plain = console.is_plain();
        if is_plain && (byte >= ESC || byte == TAB) && !may_mean_more(byte) {
            next = console.terminal.take_runs(text, next);
            if next == text.end() {
                break;
            }
            byte = text.get(next);
        }
        next += 1;
        match byte {
            ESC.. => plain(console, byte),
            CR if is_plain => console.terminal.pen.cursor[Column] = 0,
            LF if is_plain => {
                let lines = console.terminal.lines_in_sight(text, next);
                console.terminal.next_line(lines)
            }
            CTRL_Z if text.is_cooked() => return next - 1,
            TAB if text.is_cooked() => {
                let spaces = text.expand_tab(next - 1);
                if console.terminal.is_modern() {
                    plain(console, TAB);
                } else {
                    (0..spaces).for_each(|_| plain(console, b' '));
                }
            }
            _ => plain(console, byte),
        }
    }
    next
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// The last column is the plain path's, since it wraps.
    fn room_in_row(&self) -> u8 {
        self.pen.last[Column] - self.pen.cursor[Column]
    }

    /// Takes text with its colours and TABs, and gives the address of the first byte left.
    #[inline(never)]
    fn take_runs<T: Text>(&mut self, text: &mut T, mut next: u16) -> u16
    where
        S: Runs<T>,
    {
        if !self.screen.enter_row(&self.pen) {
            return next;
        }
        loop {
            if text.get(next) != ESC {
                let most = u16::from(self.room_in_row()).min(text.end() - next);
                let end = self.screen.put_run(&self.pen, text, next, most);
                self.pen.cursor[Column] += (end - next) as u8;
                if Part::Modern.is_in() && end != next {
                    self.note_drawn(text.get(end - 1));
                }
                next = end;
                match text.get(next) {
                    ESC => {}
                    TAB if next != text.end() && self.take_tab(text, next) => {
                        next += 1;
                        continue;
                    }
                    _ => return next,
                }
            }
            let before = self.colours;
            if Part::Modern.is_in() {
                self.modern().keep_style();
            }
            let Some(distance) =
                self.select_from(text, next).filter(|&to_m| to_m < text.end() - next)
            else {
                self.colours = before;
                if Part::Modern.is_in() {
                    self.modern().undo_style();
                }
                return next;
            };
            self.show_colours();
            next += distance + 1;
        }
    }

    fn take_tab<T: Text>(&mut self, text: &mut T, address: u16) -> bool
    where
        S: Runs<T>,
    {
        let can = text.is_cooked() && self.room_in_row() >= TAB_WIDTH && !self.is_modern();
        if can {
            let count = text.expand_tab(address);
            self.screen.put_spaces(&self.pen, count);
            self.pen.cursor[Column] += count;
        }
        can
    }

    /// Selects the colours of the sequence at `start`, and gives the distance to its `m`; none if
    /// it is of another kind. It may read past the end of the text.
    fn select_from(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        let mut next = start.wrapping_add(1);
        if text.get(next) != b'[' {
            return None;
        }
        loop {
            let code;
            (code, next) = read_code(text, next);
            if takes_parameters(code) {
                return None;
            }
            self.select_colour(code);
            let (after, distance) = (text.get(next), next.wrapping_sub(start));
            if after == b'm' {
                return Some(distance);
            } else if after != b';' || distance > LONGEST_SEQUENCE {
                return None;
            }
        }
    }

    /// How far a line feed before `next` may scroll, so that those after it need not. A sequence
    /// could change what they do, and a Ctrl-Z may end the write, so the look ahead stops there.
    /// With `V+` it also stops at a line feed that no CR comes just before: a wrap may wait there,
    /// and goes on waiting only if that line feed scrolls.
    #[inline(never)]
    fn lines_in_sight(&mut self, text: &impl Text, mut next: u16) -> u8 {
        let mut lines = 1;
        if self.pen.cursor[Row] == self.pen.last[Row] && next != text.end() {
            let mut end = text.find(ESC, next..text.end());
            if text.is_cooked() {
                end = text.find(CTRL_Z, next..end);
            }
            while lines < self.pen.last[Row] {
                next = text.find(LF, next..end);
                if next == end || self.is_modern() && text.get(next - 1) != CR {
                    break;
                }
                (next, lines) = (next + 1, lines + 1);
            }
        }
        lines
    }
}

/// The number of at most two digits that follows an address, and the address after it.
#[inline(always)]
fn read_code(text: &impl Text, before: u16) -> (u8, u16) {
    let mut next = before.wrapping_add(1);
    let first = text.get(next).wrapping_sub(b'0');
    if first >= 10 {
        return (0, next);
    }
    next = next.wrapping_add(1);
    let second = text.get(next).wrapping_sub(b'0');
    if second >= 10 { (first, next) } else { (first * 10 + second, next.wrapping_add(1)) }
}
