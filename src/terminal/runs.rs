//! The short cut for what most output is: runs of text, with the commonest colour sequences between
//! them. It acts only on what it can see whole, and leaves all else to the parser.

use super::Terminal;
use super::colours::common;
use crate::ascii::ESC;
use crate::buffer::Memory;
use crate::screen::{Screen, Text};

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
        loop {
            let mut code = self.text.get(next).wrapping_sub(b'0');
            let mut after = self.text.get(next.wrapping_add(1));
            if code >= 10 {
                return None;
            } else if after.wrapping_sub(b'0') < 10 {
                code = code * 10 + (after - b'0');
                next = next.wrapping_add(1);
                after = self.text.get(next.wrapping_add(1));
            }
            next = next.wrapping_add(2);
            attribute = common(code, attribute)?;
            let length = next.wrapping_sub(start);
            if after == b'm' && length <= self.text.rest().end.wrapping_sub(start) {
                self.text.take_up_to(next);
                self.pen.attribute = attribute;
                return Some(());
            } else if after != b';' || length > LONGEST_SEQUENCE {
                return None;
            }
        }
    }
}
