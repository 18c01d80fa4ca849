//! The offsets and numbers that the assembly takes from Rust.

use super::caller::Caller;
use super::lock::PcConsole;
use super::output::fast_path::{Accepted, LETTERS, RowCache};
use crate::console::optional::xterm::Xterm;
use crate::console::parser::State;
use crate::hardware::far::Far;
use crate::hardware::{a20, bios};
use crate::instance::{self, Settings};
use core::mem::offset_of;

macro_rules! equates {
    ($($name:ident = $value:expr;)*) => {$(
        #[unsafe(no_mangle)]
        #[unsafe(link_section = ".equ")]
        static $name: u16 = $value as u16;
    )*};
}

equates! {
    HOOK_FIELD = offset_of!(Caller, hook);
    AH_FIELD = offset_of!(Caller, ah);
    ATTRIBUTE_FIELD = offset_of!(PcConsole, dispatcher.terminal.pen.attribute);
    SEGMENT_FIELD = offset_of!(PcConsole, dispatcher.terminal.screen.page.segment);
    BOUNDS_FIELD = offset_of!(PcConsole, dispatcher.terminal.buffer.bounds);
    SWITCHES_FIELD = offset_of!(PcConsole, dispatcher.terminal.keys.switches);
    UNUSED_FIELD = offset_of!(PcConsole, dispatcher.terminal.keys.is_unused);
    IN_DOS_FIELD = offset_of!(Settings, in_dos);
    ENHANCED_FIELD = offset_of!(Settings, enhanced_keyboard);
    LIMIT_FIELD = offset_of!(RowCache, limit);
    CHECKSUM_FIELD = offset_of!(RowCache, bios_checksum);
    ROW_START_FIELD = offset_of!(RowCache, row_start);
    SECOND_CELL_FIELD = offset_of!(RowCache, second_cell);
    BIOS_CRTC_PORT = bios::ADDR_6845.offset;
    FLOOR_FIELD = offset_of!(Accepted, floor);
    DIGITS_FIELD = offset_of!(Accepted, digits_end);
    TINY_CHECK = instance::TINY_CHECK;
    TEXT_FLOOR = LETTERS.floor;
    STATE_FIELD = offset_of!(PcConsole, parser.state);
    NUMBER_FIELD = offset_of!(PcConsole, parser.number);
    LAST_GLYPH_FIELD = offset_of!(Xterm, last_glyph);
    STATE_ESCAPE = State::Escape;
    STATE_IN_NUMBER = State::InNumber;
    BIOS_CRT_MODE = bios::CRT_MODE.offset;
    BIOS_CRT_START = bios::CRT_START.offset;
    BIOS_CURSOR = bios::CURSOR_POSN.offset;
    BIOS_ROWS = bios::ROWS.offset;
    VIDEO_BIOS_SEGMENT = Far::vector(0x10).plus(2).offset;
    A20_PROBE = a20::PROBE.offset;
    A20_WRAPPED = a20::WRAPPED;
    XMS_GLOBAL_ENABLE_A20 = a20::GLOBAL_ENABLE;
    XMS_LOCAL_ENABLE_A20 = a20::LOCAL_ENABLE;
    XMS_LOCAL_DISABLE_A20 = a20::LOCAL_DISABLE;
    BIOS_ENABLE_A20 = a20::BIOS_ENABLE;
}
