//! The sequences that work along a row or a column: moves, inserts, deletes and positions.

use super::Terminal;
use crate::buffer::Memory;
use crate::screen::Axis::{Column, Row};
use crate::screen::{Direction, Screen};

/// A command's index is its [`Direction`], and tells its group. The moves come first.
const COMMANDS: [u8; 14] = *b"DACBPM@LGdHfFV";
const FIRST_SLIDE: u8 = 4;
/// A column, then a row.
const FIRST_COORDINATE: u8 = 8;
/// Four spellings of the same.
const FIRST_POSITION: u8 = 10;

impl<S: Screen, M: Memory> Terminal<S, M> {
    /// False if the command is not one of these.
    pub(super) fn act_if_directed(&mut self, command: u8, first: u8) -> bool {
        let Some(index) = (0..COMMANDS.len()).find(|&index| COMMANDS[index] == command) else {
            return false;
        };
        self.act_by_index(index as u8, first.max(1));
        true
    }

    #[expect(clippy::match_overlapping_arm, reason = "lower bounds would cost compares")]
    fn act_by_index(&mut self, index: u8, count: u8) {
        let direction = Direction(index);
        let place = &mut self.pen.cursor[direction.axis()];
        match index {
            ..FIRST_SLIDE if direction.is_towards_end() => *place = place.saturating_add(count),
            ..FIRST_SLIDE => *place = place.saturating_sub(count),
            ..FIRST_COORDINATE => return self.slide_rest(direction, count),
            ..FIRST_POSITION => *place = count - 1,
            _ => {
                self.pen.cursor[Row] = count - 1;
                self.pen.cursor[Column] = self.buffer.take_parameter().saturating_sub(1);
            }
        }
        self.pen.move_to(self.pen.cursor);
    }
}
