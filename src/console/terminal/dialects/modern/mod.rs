//! `V+`: what programs send to an xterm, as libvterm takes it.

mod characters;
mod colours;
mod escapes;
mod region;

pub(super) use characters::character;
pub(super) use colours::{attribute, colour, extended_colour};

use super::additions;
use crate::console::buffer::Memory;
use crate::console::parser::Prefix::{self, Equals, Plain, Question};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Position, Screen};
use crate::console::terminal::{Colours, NOWHERE, Terminal};
use crate::parts::Part;
use colours::Search;
use escapes::Syntax;

// The bits of `Modern::modes`.
const INSERT: u8 = 0x01;
const NEW_LINE: u8 = 0x02;
const REGION: u8 = 0x04;
/// The first character set, or the second, is that for line drawing.
const G0_LINES: u8 = 0x08;
const G1_LINES: u8 = 0x10;
/// The second one is in use.
const SHIFTED: u8 = 0x20;
const ORIGIN: u8 = 0x40;

// The bits of `Modern::style`.
const REVERSE: u8 = 0x01;
const CONCEAL: u8 = 0x02;
/// The code page's own glyphs are asked for, by `11m`.
const PC_FONT: u8 = 0x04;
/// The program takes us for the terminal `ansi`, which wraps at once. Only that chooses a font by
/// `10m` and `11m` without also choosing a character set.
const WRAPS_AT_ONCE: u8 = 0x08;

/// Numbers that stand for `?1047` to `?1049`, since the parser's end at 255.
const OTHER_SCREEN: u8 = 47;
const SAVED_CURSOR: u8 = 248;
const BOTH: u8 = 249;

/// The installer turns it on and off.
#[repr(C)]
pub struct Modern {
    pub is_on: bool,
    /// What `ESC[nb` repeats.
    pub last_glyph: u8,
    modes: u8,
    syntax: Syntax,
    /// The last column's cell, while a wrap waits there; else [`NOWHERE`].
    wrap_at: Position,
    style: u8,
    /// For a short cut that must undo the colours that it has selected.
    style_before: u8,
    /// The rows that scroll, if [`REGION`] is set.
    top: u8,
    bottom: u8,
    /// How many more bytes a string may have.
    left: u16,
    saved_cursor: Position,
    saved_colours: Colours,
    /// False for the default ones, which a look that lasts may yet change.
    has_saved_colours: bool,
    saved_style: u8,
    search: Search,
}

impl Modern {
    pub const OFF: Self = Self {
        is_on: false,
        last_glyph: b' ',
        modes: 0,
        syntax: Syntax::Plain,
        wrap_at: NOWHERE,
        style: 0,
        style_before: 0,
        top: 0,
        bottom: 0,
        left: 0,
        saved_cursor: Position::HOME,
        saved_colours: Colours::DEFAULT,
        has_saved_colours: false,
        saved_style: 0,
        search: Search::NEW,
    };

    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        !self.has(INSERT | NEW_LINE | REGION | G0_LINES | SHIFTED)
            && self.syntax == Syntax::Plain
            && !self.has_wrap_waiting()
    }

    #[inline(always)]
    pub fn has_wrap_waiting(&self) -> bool {
        self.wrap_at.to_word() != NOWHERE.to_word()
    }

    #[inline(always)]
    pub(crate) fn keep_style(&mut self) {
        self.style_before = self.style;
    }

    #[inline(always)]
    pub(crate) fn undo_style(&mut self) {
        self.style = self.style_before;
    }

    /// Any of them.
    #[inline(always)]
    fn has(&self, modes: u8) -> bool {
        self.modes & modes != 0
    }

    #[inline(never)]
    fn set(&mut self, mode: u8, is_on: bool) {
        self.modes |= mode;
        if !is_on {
            self.modes ^= mode;
        }
    }
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// For a change of mode, which has also put an end to the other screen.
    #[inline(never)]
    pub fn undo_modes(&mut self) {
        let modern = self.modern();
        (modern.modes, modern.syntax, modern.wrap_at, modern.style) =
            (0, Syntax::Plain, NOWHERE, 0);
        self.wraps = true;
        self.screen.forget_first_screen();
        self.show_colours();
    }

    #[inline(always)]
    pub(in crate::console) fn has_pc_font(&mut self) -> bool {
        self.is_modern() && self.modern().style & PC_FONT != 0
    }

    /// A wrap waits only as long as the cursor stays.
    #[inline(never)]
    fn drop_wrap_if_moved(&mut self) {
        if self.modern().wrap_at.to_word() != self.pen.cursor.to_word() {
            self.modern().wrap_at = NOWHERE;
        }
    }

    #[inline(never)]
    fn save_cursor(&mut self) {
        let (cursor, colours) = (self.pen.cursor, self.colours);
        let is_default = Part::Look.is_in()
            && self.colours.emphasis == 0
            && self.colours.attribute() == self.look().colours.attribute();
        let modern = self.modern();
        modern.has_saved_colours = !is_default;
        (modern.saved_cursor, modern.saved_colours, modern.saved_style) =
            (cursor, colours, modern.style);
    }

    #[inline(never)]
    fn restore_cursor(&mut self) {
        let modern = self.modern();
        modern.style = modern.saved_style;
        let (cursor, colours) = (modern.saved_cursor, modern.saved_colours);
        let is_default = Part::Look.is_in() && !modern.has_saved_colours;
        self.colours = if is_default { self.look().colours } else { colours };
        self.show_colours();
        self.pen.move_to(cursor);
        self.keep_within_origin();
    }
}

#[inline(never)]
pub(super) fn sequence(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    mut command: u8,
    first: u8,
) {
    let count = first.max(1);
    /// No dialect knows it.
    const DONE: u8 = 0;
    if prefix == Plain {
        command = match command {
            b'`' => b'G',
            b'a' => b'C',
            b'e' => b'B',
            b'f' => b'H',
            b'E' | b'F' => {
                terminal.pen.cursor[Column] = 0;
                if command == b'E' { b'B' } else { b'A' }
            }
            _ if acts_alone(terminal, command, first, count) => DONE,
            _ => command,
        };
        if matches!(command, b'A'..=b'H' | b'd') {
            terminal.modern().wrap_at = NOWHERE;
        }
    }
    additions::sequence(terminal, prefix, command, first);
    match command {
        b'n' => terminal.keys.report.drop_cr(),
        b'H' | b'd' => terminal.count_from_origin(),
        _ => {}
    }
    terminal.keep_within_origin();
}

/// False for a sequence that is another dialect's.
#[inline(always)]
fn acts_alone(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    command: u8,
    first: u8,
    count: u8,
) -> bool {
    let row = terminal.pen.cursor[Row];
    match command {
        b'I' => terminal.tab(count),
        b'Z' => terminal.tab_back(count),
        b'b' => terminal.repeat(count),
        b'S' => terminal.scroll_up(count),
        b'T' => terminal.scroll_down(count),
        b'r' => terminal.set_region(first),
        b'L' | b'M' | b'@' | b'P' if !terminal.is_in_region() => {}
        b'L' => terminal.slide_region(row, Direction::Down, count),
        b'M' => terminal.slide_region(row, Direction::Up, count),
        _ => return false,
    }
    true
}

/// False for a mode that the other dialects are to set.
#[inline(never)]
pub(super) fn mode(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    number: u8,
    is_on: bool,
) -> bool {
    match (prefix, number) {
        (_, super::classic::WRAP | super::classic::NO_MODE) => return false,
        (Equals, _) => {
            terminal.undo_modes();
            return false;
        }
        (Plain, 4) => terminal.modern().set(INSERT, is_on),
        (Plain, 20) => terminal.modern().set(NEW_LINE, is_on),
        (Question, 6) => {
            terminal.modern().set(ORIGIN, is_on);
            terminal.go_to_origin();
        }
        (Question, OTHER_SCREEN | SAVED_CURSOR | BOTH) => {
            match (number, is_on) {
                (OTHER_SCREEN, _) => {}
                (_, true) => terminal.save_cursor(),
                (_, false) => terminal.restore_cursor(),
            }
            if number != SAVED_CURSOR && terminal.screen.switch_screen(&terminal.pen, is_on) {
                terminal.erase(Position::HOME, terminal.pen.last);
            }
        }
        (Question, _) => return false,
        _ => {}
    }
    terminal.drop_wrap_if_moved();
    true
}
