//! The offsets and numbers that the assembly takes from Rust.

use super::caller::Caller;
use super::held::PcConsole;
use super::output::lane::{FOR_TEXT, Gate, Lane};
use crate::console::parser::State;
use crate::console::terminal::Modern;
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
    ATTRIBUTE_FIELD = offset_of!(PcConsole, terminal.pen.attribute);
    SEGMENT_FIELD = offset_of!(PcConsole, terminal.screen.page.segment);
    BOUNDS_FIELD = offset_of!(PcConsole, terminal.buffer.bounds);
    SWITCHES_FIELD = offset_of!(PcConsole, terminal.keys.switches);
    IN_DOS_FIELD = offset_of!(Settings, in_dos);
    ENHANCED_FIELD = offset_of!(Settings, enhanced_keyboard);
    LIMIT_FIELD = offset_of!(Lane, limit);
    FINGERPRINT_FIELD = offset_of!(Lane, fingerprint);
    ROW_START_FIELD = offset_of!(Lane, row_start);
    SECOND_CELL_FIELD = offset_of!(Lane, second_cell);
    BIOS_CRTC_PORT = bios::ADDR_6845.offset;
    FLOOR_FIELD = offset_of!(Gate, floor);
    DIGITS_FIELD = offset_of!(Gate, digits);
    TINY_CHECK = instance::TINY_CHECK;
    TEXT_FLOOR = FOR_TEXT.floor;
    STATE_FIELD = offset_of!(PcConsole, parser.state);
    NUMBER_FIELD = offset_of!(PcConsole, parser.number);
    LAST_GLYPH_FIELD = offset_of!(Modern, last_glyph);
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
