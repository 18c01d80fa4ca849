//! The short cut for what most output is: runs of text, with the commonest colour sequences between
//! them. It acts only on what it can see whole, and leaves all else to the parser.

use super::Terminal;
use super::colours::common;
use crate::ascii::ESC;
use crate::buffer::Memory;
use crate::screen::{Screen, Text};
use core::mem::take;

/// Keeps a sequence that is taken here far below the parser's limit.
const LONGEST_SEQUENCE: u16 = 32;

impl<S: Screen, M: Memory> Terminal<S, M> {
    #[inline(never)]
    #[cfg_attr(feature = "resident", unsafe(link_section = ".hot"), allow(unsafe_code))]
    pub fn draw_coloured_runs(&mut self) {
        self.screen.open(&mut self.pen);
        loop {
            if self.text.get(self.text.rest().start) >= b' ' {
                self.screen.put_run(&mut self.pen, &mut self.text);
            }
            if self.take_colour_sequence().is_none() {
                return;
            }
        }
    }

    /// It may read past the end of the text, and checks only when it has found something.
    fn take_colour_sequence(&mut self) -> Option<()> {
        let start = self.text.rest().start;
        if self.text.get(start) != ESC || self.text.get(start.wrapping_add(1)) != b'[' {
            return None;
        }
        let (mut next, mut attribute) = (start.wrapping_add(2), self.pen.attribute);
        let mut code = 0;
        loop {
            let digit = self.text.get(next).wrapping_sub(b'0');
            next = next.wrapping_add(1);
            if digit < 10 && code < 10 {
                code = code * 10 + digit;
                continue;
            }
            attribute = common(take(&mut code), attribute)?;
            let (byte, length) = (digit.wrapping_add(b'0'), next.wrapping_sub(start));
            if byte == b'm' && length <= self.text.rest().end.wrapping_sub(start) {
                self.text.take_up_to(next);
                self.pen.attribute = attribute;
                return Some(());
            } else if byte != b';' || length > LONGEST_SEQUENCE {
                return None;
            }
        }
    }
}
