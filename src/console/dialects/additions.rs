//! What ANSI.COM adds to the classic dialect, from later drivers and from ECMA-48.

use super::classic;
use crate::console::ascii::{CR, LF, TAB, TAB_WIDTH};
use crate::console::buffer::{Buffer, Memory};
use crate::console::colours::{BLINK, BRIGHT, Colours, background, foreground};
use crate::console::keys::Switches;
use crate::console::parser::Prefix::{self, Plain, Question};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Screen};
use crate::console::terminal::{LineEnd, Machine, Terminal, WHOLE};
use core::mem::replace;

/// `ESC[255n` asks for it.
pub const SCREEN_SIZE: u8 = 255;
/// The mode that shows the cursor.
pub const CURSOR: u8 = 25;

pub fn character(terminal: &mut Terminal<impl Machine>, byte: u8) {
    match byte {
        b' '.. => _ = terminal.draw(byte),
        CR if terminal.hidden == LineEnd::CrLf => terminal.hidden = LineEnd::Lf,
        LF if replace(&mut terminal.hidden, LineEnd::None) != LineEnd::None => {}
        TAB => {
            while terminal.draw(b' ') && !terminal.pen.cursor[Column].is_multiple_of(TAB_WIDTH) {}
        }
        _ => classic::character(terminal, byte),
    }
}

#[inline(never)]
pub fn sequence(terminal: &mut Terminal<impl Machine>, prefix: Prefix, command: u8, first: u8) {
    let switch = match (command, prefix) {
        (b'q', Question) => return,
        (b'q', _) => Switches::GREY_AS_WHITE,
        (_, Plain) => return plain_sequence(terminal, command, first),
        (b'P', Question) => Switches::REFUSING,
        (b'P', _) => Switches::SUSPENDED,
        _ => return,
    };
    // Each switch stands for a minus, which any number but 1 asks for.
    terminal.keys.switches.set(switch, first != 1);
}

#[inline(always)]
fn plain_sequence(terminal: &mut Terminal<impl Machine>, command: u8, first: u8) {
    let (count, cursor) = (first.max(1), terminal.pen.cursor);
    match command {
        b'F' | b'V' => {
            let position = terminal.take_position(count);
            terminal.pen.move_to(position)
        }
        b'G' => terminal.pen.move_to(cursor.with(Column, count - 1)),
        b'd' => terminal.pen.move_to(cursor.with(Row, count - 1)),
        b'J' if first < WHOLE => terminal.erase_part_of_screen(first),
        b'k' => terminal.erase_in_line(first),
        b'X' => terminal.erase_characters(count),
        b'L' => terminal.scroll_rest(Direction::Down, count),
        b'M' => terminal.scroll_rest(Direction::Up, count),
        b'@' => terminal.scroll_rest(Direction::Right, count),
        b'P' => terminal.scroll_rest(Direction::Left, count),
        b'n' if first == SCREEN_SIZE => terminal.keys.report_position(terminal.pen.last),
        b']' => terminal.hidden = LineEnd::CrLf,
        b'y' => translate(terminal, first),
        _ => classic::sequence(terminal, command, first),
    }
}

fn translate(terminal: &mut Terminal<impl Machine>, character: u8) {
    match terminal.buffer.next_parameter() {
        None => terminal.buffer.clear_translations(),
        Some(glyph) if terminal.buffer.set_translation(character, glyph) => {}
        Some(_) => terminal.screen.beep(),
    }
}

#[inline(always)]
pub fn mode(terminal: &mut Terminal<impl Machine>, prefix: Prefix, number: u8, is_on: bool) {
    match (number, prefix) {
        (CURSOR, Question) => terminal.screen.show_cursor(is_on),
        _ => classic::mode(terminal, prefix, number, is_on),
    }
}

pub fn colour(colours: &mut Colours, code: u8) {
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

/// Takes the rest of a `38` or `48`. For the first sixteen indexed colours, it gives the code that
/// means the same by itself; this dialect knows no others.
pub fn extended_colour(buffer: &mut Buffer<impl Memory>, code: u8) -> Option<u8> {
    /// From 30 to 90, and from 40 to 100.
    const BRIGHTER: u8 = 60;
    let black = code - 8;
    match buffer.next_parameter()? {
        INDEXED => match buffer.take_parameter() {
            index @ ..8 => return Some(black + index),
            index @ 8..16 => return Some(black + BRIGHTER + (index - 8)),
            _ => {}
        },
        DIRECT => {
            let _red_green_blue =
                [buffer.next_parameter(), buffer.next_parameter(), buffer.next_parameter()];
        }
        _ => buffer.put_back_parameter(),
    }
    None
}

/// The attribute that these codes make of white on black, with bright backgrounds taken as such.
/// `38` and `48` are ignored.
pub fn attribute_of(codes: impl Iterator<Item = u8>) -> u8 {
    let mut colours = Colours::DEFAULT;
    for code in codes {
        if !(colours.select_one_of_eight(code) || classic::colour(&mut colours, code)) {
            colour(&mut colours, code);
        }
        if matches!(code, 100..=107) {
            colours.background |= BLINK;
        }
    }
    colours.attribute()
}
