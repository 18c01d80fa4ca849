//! The fast path for a whole write. It takes what most output is made of: runs of text, TABs, line
//! ends, and sequences that have only small numbers. All else goes by the plain path, which the
//! tests compare it with.

use super::Console;
use super::ascii::{CR, CTRL_Z, DEL, ESC, LF, TAB, TAB_WIDTH};
use super::dispatch::Dispatcher;
use super::parser::{Prefix, Sink};
use super::screen::Axis::{Column, Row};
use super::screen::{Pen, Screen};
use super::states::States;
use super::terminal::{LineEnd, Machine};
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
    /// character or one that [`needs_plain_path`]. Gives the address of the first that it left.
    fn put_run(&mut self, pen: &Pen, text: &T, start: u16, most: u16) -> u16;
    fn put_spaces(&mut self, pen: &Pen, count: u8);
}

/// Whether a part may have to see this byte, though it is no control character. The fast paths then
/// leave it to the plain path. asm/marks.asm has the same test.
pub fn needs_plain_path(byte: u8) -> bool {
    if Part::Utf8.is_in() { byte >= DEL } else { Part::Xterm.is_in() && byte == DEL }
}

impl<M: Machine, S: States> Console<M, S> {
    /// Acts on the text from `next` on, and gives the address at which it stopped: the end, or a
    /// Ctrl-Z in cooked text.
    pub fn write<T: Text>(&mut self, text: &mut T, mut next: u16) -> u16
    where
        M::Screen: Runs<T>,
    {
        self.terminal().open();
        while next != text.end() {
            let byte = text.get(next);
            let is_plain = self.takes_letters() && self.terminal().hidden == LineEnd::None;
            if is_plain && (byte >= ESC || byte == TAB) && !needs_plain_path(byte) {
                let start = next;
                next = self.dispatcher.take_runs(text, start);
                if next != start {
                    continue;
                }
            }
            next += 1;
            match byte {
                ESC.. => self.put(byte),
                CR if is_plain => self.terminal().pen.cursor[Column] = 0,
                LF if is_plain => {
                    let lines = self.dispatcher.line_feeds_ahead(text, next);
                    self.terminal().next_line(lines)
                }
                CTRL_Z if text.is_cooked() => return next - 1,
                TAB if text.is_cooked() => {
                    let spaces = text.expand_tab(next - 1);
                    match self.dispatcher.takes_tabs() {
                        true => self.put(TAB),
                        false => (0..spaces).for_each(|_| self.put(b' ')),
                    }
                }
                _ => self.put(byte),
            }
        }
        next
    }
}

impl<M: Machine, S: States> Dispatcher<M, S> {
    /// The last column is left to the plain path, since it wraps.
    fn room_in_row(&self) -> u8 {
        self.terminal.pen.last[Column] - self.terminal.pen.cursor[Column]
    }

    /// Takes text with its TABs and colours, and then perhaps one other sequence. Gives the address
    /// of the first byte that it has left.
    fn take_runs<T: Text>(&mut self, text: &mut T, mut next: u16) -> u16
    where
        M::Screen: Runs<T>,
    {
        if !self.terminal.screen.enter_row(&self.terminal.pen) {
            return next;
        }
        loop {
            if text.get(next) != ESC {
                let most = u16::from(self.room_in_row()).min(text.end() - next);
                let end = self.terminal.screen.put_run(&self.terminal.pen, text, next, most);
                self.terminal.pen.cursor[Column] += (end - next) as u8;
                if end != next {
                    self.note_letter(text.get(end - 1));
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
            let Some(last) = self.read_parameters(text, next) else { return next };
            match text.get(last) {
                b'm' => self.select_colours(),
                // Music starts with `ESC[M` or `ESC[N`, and a definition counts its parameters.
                b'M' | b'N' | b'p' => return next,
                command @ b'@'..DEL => {
                    self.end_sequence(Prefix::Plain, command);
                    return last + 1;
                }
                _ => return next,
            }
            next = last + 1;
        }
    }

    fn take_tab<T: Text>(&mut self, text: &mut T, address: u16) -> bool
    where
        M::Screen: Runs<T>,
    {
        let can = text.is_cooked() && self.room_in_row() >= TAB_WIDTH && !self.takes_tabs();
        if can {
            let count = text.expand_tab(address);
            self.terminal.screen.put_spaces(&self.terminal.pen, count);
            self.terminal.pen.cursor[Column] += count;
        }
        can
    }

    /// Reads the numbers after the `ESC[` at `start` into the buffer, and gives the address of the
    /// byte that follows them. None if the text has no such byte.
    fn read_parameters(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        let mut next = start.wrapping_add(1);
        if text.get(next) != b'[' {
            return None;
        }
        self.terminal.buffer.clear_parameters();
        loop {
            let number;
            (number, next) = read_number(text, next);
            self.terminal.buffer.push_parameter(number);
            let length = next.wrapping_sub(start);
            if text.get(next) != b';' || length > LONGEST_SEQUENCE {
                return (length < text.end() - start).then_some(next);
            }
        }
    }

    /// How far a line feed before `next` may scroll, so that those after it need not. A sequence
    /// could change what they do, and a Ctrl-Z may end the write, so the look ahead stops there.
    /// If wraps are deferred, it also stops at a line feed without a CR just before it: a wrap may
    /// be pending there, and stays so only if that line feed scrolls.
    fn line_feeds_ahead(&mut self, text: &impl Text, mut next: u16) -> u8 {
        let mut lines = 1;
        if self.terminal.pen.cursor[Row] == self.terminal.pen.last[Row] && next != text.end() {
            let mut end = text.find(ESC, next..text.end());
            if text.is_cooked() {
                end = text.find(CTRL_Z, next..end);
            }
            while lines < self.terminal.pen.last[Row] {
                next = text.find(LF, next..end);
                if next == end || self.defers_wrap() && text.get(next - 1) != CR {
                    break;
                }
                (next, lines) = (next + 1, lines + 1);
            }
        }
        lines
    }
}

/// The number of at most two digits that follows an address, and the address after it.
fn read_number(text: &impl Text, before: u16) -> (u8, u16) {
    let mut next = before.wrapping_add(1);
    let first = text.get(next).wrapping_sub(b'0');
    if first >= 10 {
        return (0, next);
    }
    next = next.wrapping_add(1);
    let second = text.get(next).wrapping_sub(b'0');
    if second >= 10 { (first, next) } else { (first * 10 + second, next.wrapping_add(1)) }
}
