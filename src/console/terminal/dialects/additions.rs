//! What ANSI.COM adds to the classic dialect, from later drivers and from ECMA-48.

use super::classic;
use crate::console::buffer::Memory;
use crate::console::keys::Switches;
use crate::console::parser::Prefix::{self, Plain, Question};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Screen};
use crate::console::terminal::colours::{BLINK, BRIGHT, Colours, background, foreground};
use crate::console::terminal::editing::WHOLE;
use crate::console::terminal::{Swallowing, Terminal};

#[inline(never)]
pub(super) fn sequence(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    command: u8,
    first: u8,
) {
    // Nearly all sequences are classic, and none of those is changed here, so that is asked first.
    if prefix == Plain
        && (classic::sequence(terminal, command, first) || plain_sequence(terminal, command, first))
    {
        return;
    }
    let switch = match command {
        b'q' if prefix != Question => Switches::GREY_AS_WHITE,
        b'P' if prefix == Question => Switches::REFUSING,
        b'P' => Switches::SUSPENDED,
        _ => return,
    };
    // Each switch stands for a minus, which any number but 1 asks for.
    terminal.keys.switches.set(switch, first != 1);
}

#[inline(always)]
fn plain_sequence(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    command: u8,
    first: u8,
) -> bool {
    let (count, cursor) = (first.max(1), terminal.pen.cursor);
    match command {
        b'F' | b'V' => terminal.go_to_row_and_next(count),
        b'G' => terminal.pen.move_to(cursor.with(Column, count - 1)),
        b'd' => terminal.pen.move_to(cursor.with(Row, count - 1)),
        b'J' if first < WHOLE => terminal.erase_part_of_screen(first),
        b'k' => terminal.erase_in_line(first),
        b'X' => terminal.erase_characters(count),
        b']' => terminal.swallowing = Swallowing::CrLf,
        b'y' => translate(terminal, first),
        _ => {
            let direction = match command {
                b'L' => Direction::Down,
                b'M' => Direction::Up,
                b'@' => Direction::Right,
                b'P' => Direction::Left,
                _ => return false,
            };
            terminal.slide_rest(direction, count)
        }
    }
    true
}

fn translate(terminal: &mut Terminal<impl Screen, impl Memory>, character: u8) {
    match terminal.buffer.next_parameter() {
        None => terminal.buffer.clear_translations(),
        Some(glyph) if terminal.buffer.set_translation(character, glyph) => {}
        Some(_) => terminal.screen.beep(),
    }
}

#[inline(always)]
pub(super) fn mode(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    number: u8,
    is_on: bool,
) {
    const CURSOR: u8 = 25;
    match (number, prefix) {
        (CURSOR, Question) => terminal.screen.show_cursor(is_on),
        _ => classic::mode(terminal, prefix, number, is_on),
    }
}

#[inline(never)]
pub(super) fn colour(colours: &mut Colours, code: u8) {
    match code {
        6 => colours.emphasis |= BLINK,
        25 => colours.emphasis &= !BLINK,
        2 | 22 => colours.end_bold(),
        24 => colours.end_underline(),
        27 | 28 => colours.set_both(Colours::DEFAULT),
        39 => colours.set_foreground(Colours::DEFAULT.foreground),
        49 => colours.background = Colours::DEFAULT.background,
        90..=97 => colours.set_foreground(foreground(code - 90) | BRIGHT),
        100..=107 => colours.background = background(code - 100),
        _ => {}
    }
}

/// What may follow a `38` or `48`.
pub const DIRECT: u8 = 2;
pub const INDEXED: u8 = 5;

pub fn takes_parameters(code: u8) -> bool {
    matches!(code, 38 | 48)
}

/// Takes the rest of a `38` or `48`.
#[inline(never)]
pub(super) fn extended_colour(terminal: &mut Terminal<impl Screen, impl Memory>, code: u8) {
    match terminal.buffer.next_parameter() {
        Some(INDEXED) => {
            let index = terminal.buffer.take_parameter();
            select_indexed(terminal, code, index);
        }
        Some(DIRECT) => {
            terminal.buffer.take_parameter();
            terminal.buffer.take_parameter();
            terminal.buffer.take_parameter();
        }
        Some(_) => terminal.buffer.put_back_parameter(),
        None => {}
    }
}

/// Only the first sixteen are known.
#[inline(never)]
pub(super) fn select_indexed(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    code: u8,
    index: u8,
) {
    /// From 30 to 90, and from 40 to 100.
    const BRIGHTER: u8 = 60;
    let from_black = match index {
        ..8 => index,
        8..16 => index + (BRIGHTER - 8),
        _ => return,
    };
    terminal.select_colour(code - 8 + from_black);
}
