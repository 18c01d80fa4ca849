//! What MS-DOS 3.3's ANSI.SYS and PC Magazine's driver know.

use crate::console::buffer::Memory;
use crate::console::parser::Prefix::{self, Question};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::Screen;
use crate::console::terminal::colours::{BLINK, BRIGHT, Colours};
use crate::console::terminal::editing::WHOLE;
use crate::console::terminal::{NOWHERE, Terminal};
use crate::parts::IS_FULL;

/// `ESC[255n` asks for that, in the full edition.
const SCREEN_SIZE: u8 = 255;
pub const WRAP: u8 = 7;
/// Art editors wrote this as a mode.
pub const NO_MODE: u8 = 255;

/// For one without a prefix. False if it does not know it.
#[inline(always)]
pub(super) fn sequence(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    command: u8,
    first: u8,
) -> bool {
    let (count, mut cursor) = (first.max(1), terminal.pen.cursor);
    match command {
        b'C' => cursor[Column] = cursor[Column].saturating_add(count),
        b'D' => cursor[Column] = cursor[Column].saturating_sub(count),
        b'B' => cursor[Row] = cursor[Row].saturating_add(count),
        b'A' => cursor[Row] = cursor[Row].saturating_sub(count),
        _ => return other_sequence(terminal, command, first, count),
    }
    terminal.pen.move_to(cursor);
    true
}

#[inline(always)]
fn other_sequence(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    command: u8,
    first: u8,
    count: u8,
) -> bool {
    let cursor = terminal.pen.cursor;
    match command {
        b'H' | b'f' => terminal.go_to_row_and_next(count),
        b'u' if terminal.saved == NOWHERE => {}
        b'u' => terminal.pen.move_to(terminal.saved),
        b's' => terminal.saved = cursor,
        b'K' => terminal.erase_in_line(first),
        b'n' if first == 0 => {}
        b'n' if IS_FULL && first == SCREEN_SIZE => terminal.keys.report_position(terminal.pen.last),
        b'n' => terminal.keys.report_position(cursor),
        b'J' if first == WHOLE => {
            terminal.clear();
            terminal.screen.renew_backgrounds();
        }
        _ => return false,
    }
    true
}

#[inline(always)]
pub(super) fn mode(
    terminal: &mut Terminal<impl Screen, impl Memory>,
    prefix: Prefix,
    number: u8,
    is_on: bool,
) {
    match (number, prefix) {
        (WRAP, _) => terminal.wraps = is_on,
        (_, Question) | (NO_MODE, _) => {}
        _ => terminal.screen.set_mode(&mut terminal.pen, number),
    }
}

/// False for a code that it does not know.
#[inline(always)]
pub(super) fn colour(colours: &mut Colours, code: u8) -> bool {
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
