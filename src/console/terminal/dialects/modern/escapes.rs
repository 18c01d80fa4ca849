//! The syntax that the parser lacks: an ESC without `[`, strings, colons, and numbers beyond 255.

use super::{G0_LINES, G1_LINES, OTHER_SCREEN, SAVED_CURSOR, WRAPS_AT_ONCE};
use crate::console::ascii::{BEL, DEL, ESC};
use crate::console::buffer::Memory;
use crate::console::parser::{Parser, Prefix, State};
use crate::console::screen::Axis::Column;
use crate::console::screen::Screen;
use crate::console::terminal::{Terminal, takes_parameters};

const LONGEST_STRING: u16 = 2048;
/// What follows Linux's `ESC]P`.
const PALETTE_DIGITS: u16 = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Plain,
    /// Among the colons of a 38 or a 48.
    InColour,
    /// Just after `ESC]`.
    Command,
    String,
    /// An escape's final byte is to come, and means nothing.
    Unknown,
    /// It names one of the two character sets.
    FirstSet = G0_LINES as isize,
    SecondSet = G1_LINES as isize,
}

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// Sees each byte before the parser does, and gives what that is to get.
    #[inline(never)]
    pub(in crate::console) fn screen_byte(&mut self, parser: &mut Parser, byte: u8) -> Option<u8> {
        let is_taken = match (self.modern().syntax, parser.state()) {
            (Syntax::Plain, State::Ground | State::Quoted) => false,
            (Syntax::Plain, State::Escape) if byte == b'[' => false,
            (Syntax::Plain, State::Escape) => {
                parser.abandon_sequence();
                self.act_on_escape(byte)
            }
            (Syntax::Plain | Syntax::InColour, _) => return self.among_parameters(parser, byte),
            (syntax, _) => self.within_escape(syntax, byte),
        };
        (!is_taken).then_some(byte)
    }

    /// False for a byte that is no part of an escape, and acts as itself.
    fn act_on_escape(&mut self, byte: u8) -> bool {
        self.screen.open(&mut self.pen);
        self.modern().left = LONGEST_STRING;
        match byte {
            ..b' ' | DEL.. => return false,
            b'(' => self.modern().syntax = Syntax::FirstSet,
            b')' => self.modern().syntax = Syntax::SecondSet,
            ..b'0' => self.modern().syntax = Syntax::Unknown,
            b']' => self.modern().syntax = Syntax::Command,
            b'P' | b'^' | b'_' => self.modern().syntax = Syntax::String,
            b'7' => self.save_cursor(),
            b'8' => self.restore_cursor(),
            b'D' => self.line_down(),
            b'E' => {
                self.pen.cursor[Column] = 0;
                self.line_down();
            }
            b'M' => self.line_up(),
            b'c' => self.start_afresh(),
            _ => {}
        }
        self.drop_wrap_if_moved();
        true
    }

    fn start_afresh(&mut self) {
        self.screen.switch_screen(&self.pen, false);
        self.select_colour(0);
        self.undo_modes();
        self.buffer.clear_translations();
        self.screen.show_cursor(true);
        self.clear();
    }

    /// An ESC ends a string too, and then begins an escape: `ESC\` is one that means nothing.
    fn within_escape(&mut self, syntax: Syntax, byte: u8) -> bool {
        let modern = self.modern();
        modern.syntax = Syntax::Plain;
        match (syntax, byte) {
            (_, ESC) => return false,
            (Syntax::Command, b'R') | (Syntax::Command | Syntax::String, BEL) => {}
            (Syntax::Command, b'P') => {
                (modern.syntax, modern.left) = (Syntax::String, PALETTE_DIGITS)
            }
            (Syntax::Command | Syntax::String, _) => {
                modern.left -= 1;
                if modern.left != 0 {
                    modern.syntax = Syntax::String;
                }
            }
            (_, ..b' ' | DEL..) => return false,
            (_, ..b'0') => modern.syntax = Syntax::Unknown,
            (Syntax::Unknown, _) => {}
            (set, _) => {
                modern.style &= !WRAPS_AT_ONCE;
                modern.set(set as u8, byte == b'0');
            }
        }
        true
    }

    /// A colour's colons count as semicolons, but for the one around an empty colour space. With a
    /// colon, any other parameter means nothing here.
    fn among_parameters(&mut self, parser: &mut Parser, byte: u8) -> Option<u8> {
        let syntax = &mut self.modern().syntax;
        match byte {
            b'7'..=b'9' if parser.number == 104 && parser.prefix == Prefix::Question => {
                parser.number =
                    if byte == b'7' { OTHER_SCREEN } else { SAVED_CURSOR + (byte - b'8') }
            }
            b'0'..=b'9' => return Some(byte),
            b':' if *syntax == Syntax::InColour => {
                return (parser.state() == State::InNumber).then_some(b';');
            }
            b':' if takes_parameters(parser.number) => {
                *syntax = Syntax::InColour;
                return Some(b';');
            }
            b':' => parser.number = u8::MAX,
            _ => {
                *syntax = Syntax::Plain;
                return Some(byte);
            }
        }
        None
    }
}
