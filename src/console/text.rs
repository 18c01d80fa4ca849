//! The text of a whole write.

use core::ops::Range;

/// The bytes of one write, by address.
pub trait Text {
    /// Past the end, any byte will do.
    fn get(&self, address: u16) -> u8;
    fn end(&self) -> u16;
    /// Whether DOS would expand its TABs and stop at a Ctrl-Z.
    fn is_cooked(&self) -> bool;
    /// How many spaces DOS would make of the TAB at this address.
    fn expand_tab(&mut self, address: u16) -> u8;
    /// The first address in `range` that holds `byte`, or else the end of the range.
    fn find(&self, byte: u8, range: Range<u16>) -> u16;
}
