//! The control characters that mean something here.

pub const BEL: u8 = 0x07;
pub const BS: u8 = 0x08;
pub const TAB: u8 = 0x09;
pub const LF: u8 = 0x0A;
pub const VT: u8 = 0x0B;
pub const FF: u8 = 0x0C;
pub const CR: u8 = 0x0D;
pub const SO: u8 = 0x0E;
pub const SI: u8 = 0x0F;
pub const CAN: u8 = 0x18;
/// ECMA-48 calls it SUB.
pub const CTRL_Z: u8 = 0x1A;
pub const ESC: u8 = 0x1B;
pub const DEL: u8 = 0x7F;

pub const TAB_WIDTH: u8 = 8;
