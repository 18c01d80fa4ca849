//! The offsets and numbers that the assembly and the installer take from Rust.

use super::Driver;
use super::machine::CallerStack;
use crate::hardware::bios;
use core::mem::offset_of;

macro_rules! equates {
    ($($name:ident = $value:expr;)*) => {$(
        #[unsafe(no_mangle)]
        #[unsafe(link_section = ".equ")]
        static $name: u16 = $value as u16;
    )*};
}

equates! {
    CALLER_STACK = offset_of!(Driver, caller.stack);
    STACKED_DS = offset_of!(CallerStack, ds);
    STACKED_RETURN = offset_of!(CallerStack, return_to_hook);
    PEN_CURSOR = offset_of!(Driver, console.terminal.pen.cursor);
    PEN_ATTRIBUTE = offset_of!(Driver, console.terminal.pen.attribute);
    LANE_LIMIT = offset_of!(Driver, console.terminal.screen.lane.limit);
    LANE_MODE = offset_of!(Driver, console.terminal.screen.lane.mode_and_columns);
    LANE_ROWS = offset_of!(Driver, console.terminal.screen.lane.rows);
    LANE_PAGE_START = offset_of!(Driver, console.terminal.screen.lane.page_start);
    LANE_CURSOR_FIELD = offset_of!(Driver, console.terminal.screen.lane.cursor_field);
    LANE_CELL = offset_of!(Driver, console.terminal.screen.lane.cell);
    QUIET_FUNCTION = offset_of!(Driver, quiet_function);
    BOUNDS = offset_of!(Driver, console.terminal.buffer.bounds);
    SWITCHES = offset_of!(Driver, console.terminal.keys.switches);
    BIOS_CRT_MODE = bios::CRT_MODE.offset;
    BIOS_CRT_START = bios::CRT_START.offset;
    BIOS_ADDR_6845 = bios::ADDR_6845.offset;
    BIOS_ROWS = bios::ROWS.offset;
}
