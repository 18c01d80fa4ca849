//! The fast path for a whole write. It takes what most output is made of: runs of text, TABs, line
//! ends, and sequences that have only small numbers. All else goes by the plain path, which the
//! tests compare it with.

use super::Console;
use super::ascii::{CR, CTRL_Z, DEL, ESC, LF, TAB, TAB_WIDTH};
use super::dispatch::Dispatcher;
use super::encoding::Encoding;
use super::parser::{Prefix, Sink};
use super::screen::Axis::{Column, Row};
use super::screen::{Pen, Screen};
use super::seams::{Dialect, Filter};
use super::states::{States, any_dialect, any_filter, each_dialect};
use super::terminal::{LineEnd, Machine};
use super::text::Text;
use crate::parts::Part;

/// Keeps a sequence that is taken here far below the parser's limit.
const LONGEST_SEQUENCE: u16 = 32;

/// A screen that can take text straight from a write.
pub trait Runs<T>: Screen {
    /// Gets ready for the cursor's row. False if the screen can't take runs now.
    fn enter_row(&mut self, pen: &Pen) -> bool;
    /// Draws at most `most` characters at the cursor, without moving it, up to a control
    /// character or one that [`needs_plain_path`]. Gives the address of the first that it left.
    fn put_run(&mut self, pen: &Pen, text: &T, start: u16, most: u16) -> u16;
    fn put_glyph(&mut self, pen: &Pen, glyph: u8);
    fn put_spaces(&mut self, pen: &Pen, count: u8);
}

/// Whether a part may have to see this byte, though it is no control character. The fast paths then
/// leave it to the plain path. asm/marks.asm has the same test.
pub fn needs_plain_path(byte: u8, encoding: Encoding) -> bool {
    match encoding {
        _ if !Part::Utf8.is_in() => Part::Xterm.is_in() && byte == DEL,
        Encoding::CodePage => byte == DEL || encoding.may_begin(byte),
        _ => byte >= DEL,
    }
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
            let mut byte = text.get(next);
            let is_plain = self.takes_letters() && self.terminal().hidden == LineEnd::None;
            if is_plain && (byte >= ESC || byte == TAB) {
                next = self.take_runs(text, next);
                if next == text.end() {
                    break;
                }
                byte = text.get(next);
            }
            next += 1;
            if Part::FastSequences.is_in()
                && is_plain
                && byte == ESC
                && let Some(end) = self.dispatcher.take_sequence(text, next)
            {
                next = end;
                continue;
            }
            match byte {
                ESC.. => self.put(byte),
                CR if is_plain => self.terminal().pen.cursor[Column] = 0,
                LF if is_plain => {
                    let Dispatcher { terminal, dialects } = &mut self.dispatcher;
                    each_dialect!(*dialects, is_on, |dialect| dialect.note_line_feed(terminal));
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

    /// Takes text with its TABs and colours, within one row. Gives the address of the first byte
    /// that it has left.
    #[inline(never)]
    fn take_runs<T: Text>(&mut self, text: &mut T, mut next: u16) -> u16
    where
        M::Screen: Runs<T>,
    {
        let Self { filters, dispatcher, .. } = self;
        if !dispatcher.terminal.screen.enter_row(&dispatcher.terminal.pen) {
            return next;
        }
        loop {
            if text.get(next) != ESC {
                next = dispatcher.take_letters(text, next);
                match text.get(next) {
                    ESC => {}
                    TAB if next != text.end() && dispatcher.take_tab(text, next) => {
                        next += 1;
                        continue;
                    }
                    _ if any_filter!(*filters, is_on, |filter| {
                        take_decoded(filter, dispatcher, text, &mut next)
                    }) =>
                    {
                        continue;
                    }
                    _ => return next,
                }
            }
            let Some(end) = dispatcher.take_colours(text, next) else { return next };
            next = end;
        }
    }
}

/// Draws the characters that a filter can decode at once, and moves `next` past them. False if there
/// were none.
#[inline(always)]
fn take_decoded<M: Machine<Screen: Runs<T>>, S: States, T: Text>(
    filter: &mut impl Filter,
    dispatcher: &mut Dispatcher<M, S>,
    text: &T,
    next: &mut u16,
) -> bool {
    let start = *next;
    while let Some((glyph, end)) = filter.decode(text, *next, dispatcher)
        && end.wrapping_sub(*next) <= text.end() - *next
        && dispatcher.room_in_row() != 0
    {
        dispatcher.terminal.screen.put_glyph(&dispatcher.terminal.pen, glyph);
        dispatcher.terminal.pen.cursor[Column] += 1;
        each_dialect!(dispatcher.dialects, is_in, |dialect| dialect.note_letter(glyph));
        *next = end;
    }
    *next != start
}

impl<M: Machine, S: States> Dispatcher<M, S> {
    /// The last column is left to the plain path, since it wraps.
    #[inline(always)]
    fn room_in_row(&self) -> u8 {
        self.terminal.pen.last[Column] - self.terminal.pen.cursor[Column]
    }

    /// Gives the address of the first byte that it has left.
    #[inline(always)]
    fn take_letters<T: Text>(&mut self, text: &T, start: u16) -> u16
    where
        M::Screen: Runs<T>,
    {
        let most = u16::from(self.room_in_row()).min(text.end() - start);
        let end = self.terminal.screen.put_run(&self.terminal.pen, text, start, most);
        self.terminal.pen.cursor[Column] += (end - start) as u8;
        each_dialect!(self.dialects, is_in, |dialect| dialect.note_run(text, start, end));
        end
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

    /// Takes the sequence at `start` if it selects colours, and gives the address after it. Each code
    /// is acted on as it is read, and all are undone if the sequence turns out to be another.
    #[inline(always)]
    fn take_colours(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        // Where `take_sequence` would come next, it pays to see at once that there is no code.
        if Part::FastSequences.is_in() && matches!(text.get(start.wrapping_add(2)), b'<'..b'm') {
            return None;
        }
        let before = self.terminal.colours;
        each_dialect!(self.dialects, is_in, |dialect| dialect.keep_colour_state());
        let Some(distance) = self.select_codes(text, start).filter(|&it| it < text.end() - start)
        else {
            self.terminal.colours = before;
            each_dialect!(self.dialects, is_in, |dialect| dialect.restore_colour_state());
            return None;
        };
        self.set_attribute();
        Some(start + distance + 1)
    }

    /// Gives the distance to the sequence's `m`. It may read past the end of the text.
    #[inline(always)]
    fn select_codes(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        let mut next = start.wrapping_add(1);
        if text.get(next) != b'[' {
            return None;
        }
        loop {
            let code;
            (code, next) = read_number(text, next);
            if self.takes_parameters(code) {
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

    /// Takes any sequence of small numbers whose `[` is at `start`, and gives the address after it.
    fn take_sequence(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        let last = self.read_parameters(text, start)?;
        match text.get(last) {
            // Music starts with `ESC[M` or `ESC[N`, and a definition counts its parameters.
            b'M' | b'N' | b'p' => return None,
            command @ b'@'..DEL => self.end_sequence(Prefix::Plain, command),
            _ => return None,
        }
        Some(last + 1)
    }

    /// Reads the numbers after the `[` at `start` into the buffer, and gives the address of the
    /// byte that follows them. None if the text has no such byte.
    #[inline(never)]
    fn read_parameters(&mut self, text: &impl Text, start: u16) -> Option<u16> {
        let mut next = start;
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
    #[inline(never)]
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
#[inline(always)]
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
