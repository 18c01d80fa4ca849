//! The syntax that the classic parser lacks: an ESC without `[`, control strings, colons, control
//! characters within a sequence, and mode numbers beyond 255. The classic parser still reads every other `ESC[` sequence.

use super::colours::UNDERLINE_COLOUR;
use crate::console::ascii::{BEL, CAN, CTRL_Z, DEL, ESC, FF, LF, SI, VT};
use crate::console::buffer::{Buffer, Memory};
use crate::console::dialects::additions::takes_parameters;
use crate::console::keys::Switches;
use crate::console::parser::{self, Parser, Prefix};
use crate::console::seams::{Filter, PartState, Receiver};
use core::mem::{replace, take};

const LONGEST_STRING: u16 = 2048;
/// What follows Linux's `ESC]P`.
const PALETTE_DIGITS: u16 = 7;
/// In place of more than one intermediate byte, which no escape has that means anything here.
const SEVERAL: u8 = u8::MAX;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The classic parser is reading.
    Idle,
    /// It is reading the subparameters of a 38, 48 or 58, between which colons stand.
    Colour,
    /// It is reading a sequence that began with the `!` or `>` in `intermediate`.
    Marked,
    /// It has opened a string at a quote that, with the final byte in `intermediate`, ends a sequence.
    AfterQuote,
    /// After `ESC[?`. Each number takes two bytes among the parameters.
    PrivateModes,
    /// After an ESC and an intermediate byte.
    Intermediate,
    /// Just after `ESC]`.
    Command,
    String,
}

pub struct Syntax {
    state: State,
    intermediate: u8,
    /// The mode's number so far.
    number: u16,
    /// How many more bytes the string may have.
    left: u16,
}

impl PartState for Syntax {
    const NEW: Self = Self { state: State::Idle, intermediate: 0, number: 0, left: 0 };

    fn is_idle(&self) -> bool {
        self.state == State::Idle
    }
}

impl Filter for Syntax {
    fn byte(&mut self, byte: u8, parser: &mut Parser, to: &mut impl Receiver) -> bool {
        let state = replace(&mut self.state, State::Idle);
        let intermediate = match (state, parser.state()) {
            (State::Idle, parser::State::Ground | parser::State::Quoted) => return false,
            (State::Idle, parser::State::Escape) if byte == b'[' => return false,
            (State::Command | State::String, _) => return self.in_string(state, byte),
            (State::AfterQuote, _) if byte != self.intermediate => return false,
            (State::AfterQuote, _) => {
                parser.abandon_sequence();
                return true;
            }
            _ if byte < b' ' && byte != ESC || byte == DEL => {
                self.control_in_sequence(state, byte, parser, to);
                return true;
            }
            (State::Idle, parser::State::Escape) => 0,
            (State::Intermediate, _) => self.intermediate,
            (State::PrivateModes, _) => return self.in_private_modes(byte, parser, to),
            _ => return self.in_sequence(state, byte, parser, to),
        };
        parser.abandon_sequence();
        self.in_escape(intermediate, byte, to)
    }

    fn reset(&mut self) {
        self.state = State::Idle;
    }
}

/// Each of these starts from [`State::Idle`], and sets the next state if that is another. Like
/// `Filter::byte`, each answers false for a byte that the classic parser is to get.
impl Syntax {
    fn control_in_sequence(
        &mut self,
        state: State,
        byte: u8,
        parser: &mut Parser,
        to: &mut impl Receiver,
    ) {
        match byte {
            CAN | CTRL_Z => return parser.abandon_sequence(),
            VT | FF => to.character(LF),
            BEL..=SI => to.character(byte),
            _ => {}
        }
        self.state = state;
    }

    fn in_escape(&mut self, intermediate: u8, byte: u8, to: &mut impl Receiver) -> bool {
        self.left = LONGEST_STRING;
        match byte {
            ..b' ' | DEL.. => return false,
            // DOSBox-X expands a TAB by sending spaces until the cursor moves.
            ..b'0' if intermediate == SEVERAL => {}
            ..b'0' => {
                self.intermediate = if intermediate == 0 { byte } else { SEVERAL };
                self.state = State::Intermediate;
            }
            _ => {
                to.escape(intermediate, byte);
                match (intermediate, byte) {
                    (0, b']') => self.state = State::Command,
                    (0, b'P' | b'^' | b'_') => self.state = State::String,
                    _ => {}
                }
            }
        }
        true
    }

    /// An ESC ends a string too, and then begins an escape: `ESC\` is one that means nothing.
    fn in_string(&mut self, state: State, byte: u8) -> bool {
        match (state, byte) {
            (_, ESC) => return false,
            (State::Command, b'R') | (_, BEL | CAN | CTRL_Z) => {}
            (State::Command, b'P') => (self.state, self.left) = (State::String, PALETTE_DIGITS),
            _ => {
                self.left -= 1;
                if self.left != 0 {
                    self.state = State::String;
                }
            }
        }
        true
    }

    /// A colour's subparameters count as parameters, but for an empty one, which stands for its
    /// colour space. Any other parameter that has some means nothing here.
    fn in_sequence(
        &mut self,
        state: State,
        byte: u8,
        parser: &mut Parser,
        to: &mut impl Receiver,
    ) -> bool {
        match byte {
            b'0'..=b'9' => {
                self.state = state;
                return false;
            }
            b'@'.. => {
                if state == State::Marked && parser.number() == 0 {
                    to.marked_sequence(self.intermediate, byte);
                }
                return false;
            }
            b';' => return false,
            b'!' | b'>' if parser.state() == parser::State::Opened => {
                (self.state, self.intermediate) = (State::Marked, byte);
                return false;
            }
            b'"' if parser.state() == parser::State::InNumber => {
                if let Some(command) = final_after_quote(parser.number(), &to.terminal().buffer) {
                    (self.state, self.intermediate) = (State::AfterQuote, command);
                }
                return false;
            }
            b'?' if parser.state() == parser::State::Opened => {
                parser.abandon_sequence();
                (self.state, self.number) = (State::PrivateModes, 0);
            }
            b':' if state == State::Colour
                || takes_parameters(parser.number())
                || parser.number() == UNDERLINE_COLOUR =>
            {
                match parser.end_number(to) {
                    true => self.state = State::Colour,
                    false => parser.abandon_sequence(),
                }
            }
            b':' => parser.saturate_number(),
            _ => return false,
        }
        true
    }

    fn in_private_modes(&mut self, byte: u8, parser: &mut Parser, to: &mut impl Receiver) -> bool {
        match byte {
            b'0'..=b'9' => {
                self.number = match self.number {
                    ..=6552 => self.number * 10 + u16::from(byte - b'0'),
                    _ => u16::MAX,
                }
            }
            b':' => self.number = u16::MAX,
            b';' | b'h' | b'l' | b'P' => {
                let [low, high] = take(&mut self.number).to_le_bytes();
                if !(to.parameter(low) && to.parameter(high)) {
                    return false;
                } else if byte != b';' {
                    end_private_modes(byte, to);
                    return true;
                }
            }
            _ => {
                parser.skip_sequence();
                return false;
            }
        }
        self.state = State::PrivateModes;
        true
    }
}

/// `ESC[61"p` to `ESC[65;2"p` choose a level of the VT series, and `ESC[0"q` to `ESC[2"q` protect
/// characters. Neither does anything here. Any other quote opens a string, as in a key definition.
fn final_after_quote(number: u8, earlier: &Buffer<impl Memory>) -> Option<u8> {
    match number {
        ..=2 if !earlier.has_parameters() => Some(b'q'),
        ..=2 if matches!(earlier.only_parameter(), Some(61..=65)) => Some(b'p'),
        61..=65 if !earlier.has_parameters() => Some(b'p'),
        _ => None,
    }
}

/// `ESC[?nP`, which is `P+` or `P-`, is the one such sequence that sets no modes.
fn end_private_modes(command: u8, to: &mut impl Receiver) {
    if to.terminal().buffer.lost_parameters() {
        return;
    }
    to.terminal().open();
    while let Some(low) = to.terminal().buffer.next_parameter() {
        let number = u16::from_le_bytes([low, to.terminal().buffer.take_parameter()]);
        if command == b'P' {
            return to.terminal().keys.switches.set(Switches::REFUSING, number != 1);
        }
        to.mode(Prefix::Question, number, command == b'h');
    }
}
