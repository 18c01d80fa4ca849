//! What MS-DOS 3.3's ANSI.SYS and PC Magazine's driver know.

use crate::console::ascii::{BEL, BS, CR, LF};
use crate::console::colours::{BLINK, BRIGHT, Colours};
use crate::console::parser::Prefix::{self, Question};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
use crate::console::terminal::{Machine, Terminal, WHOLE};

pub const WRAP: u8 = 7;
/// Art editors wrote this as a mode.
pub const NO_MODE: u8 = 255;

pub fn character(terminal: &mut Terminal<impl Machine>, byte: u8) {
    let column = &mut terminal.pen.cursor[Column];
    match byte {
        b' '.. => _ = terminal.draw(byte),
        CR => *column = 0,
        LF => terminal.next_line(1),
        BS if *column == 0 => {}
        BS => *column -= 1,
        BEL => terminal.screen.beep(),
        _ => _ = terminal.draw(byte),
    }
}

/// Acts on a sequence without a prefix, or ignores it.
#[inline(always)]
pub fn sequence(terminal: &mut Terminal<impl Machine>, command: u8, first: u8) {
    let (count, mut cursor) = (first.max(1), terminal.pen.cursor);
    match command {
        b'C' => cursor[Column] = cursor[Column].saturating_add(count),
        b'D' => cursor[Column] = cursor[Column].saturating_sub(count),
        b'B' => cursor[Row] = cursor[Row].saturating_add(count),
        b'A' => cursor[Row] = cursor[Row].saturating_sub(count),
        b'H' | b'f' => cursor = terminal.take_position(count),
        b'u' if terminal.saved != Position::NOWHERE => cursor = terminal.saved,
        _ => return sequence_without_move(terminal, command, first),
    }
    terminal.pen.move_to(cursor);
}

fn sequence_without_move(terminal: &mut Terminal<impl Machine>, command: u8, first: u8) {
    match command {
        b's' => terminal.saved = terminal.pen.cursor,
        b'K' => terminal.erase_in_line(first),
        b'n' if first != 0 => terminal.keys.report_position(terminal.pen.cursor),
        b'J' if first == WHOLE => {
            terminal.clear();
            terminal.screen.renew_backgrounds();
        }
        _ => {}
    }
}

#[inline(always)]
pub fn mode(terminal: &mut Terminal<impl Machine>, prefix: Prefix, number: u8, is_on: bool) {
    match (number, prefix) {
        (WRAP, _) => terminal.wraps = is_on,
        (_, Question) | (NO_MODE, _) => {}
        _ => terminal.screen.set_mode(&mut terminal.pen, number),
    }
}

/// False for a code that this dialect does not know.
#[inline(always)]
pub fn colour(colours: &mut Colours, code: u8) -> bool {
    match code {
        0 => *colours = Colours::DEFAULT,
        1 => colours.emphasis |= BRIGHT,
        5 => colours.emphasis |= BLINK,
        4 => colours.underline(),
        7 => colours.set_both(Colours::REVERSED),
        8 => colours.conceal(),
        _ => return false,
    }
    true
}
