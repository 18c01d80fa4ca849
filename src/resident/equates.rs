//! The offsets and numbers that the assembly takes from Rust.

use super::caller::Caller;
use super::lock::PcConsole;
use super::output::fast_path;
use super::writes::kernel;
use crate::console::encoding::{self, Encoding};
use crate::console::optional::xterm::Xterm;
use crate::console::parser::State;
use crate::console::{ascii, history};
use crate::hardware::far::Far;
use crate::hardware::{a20, bios, handles};
use crate::instance::{self, DosStacks, Settings};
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
    SEGMENT_FIELD = offset_of!(PcConsole, dispatcher.terminal.screen.page.segment);
    BOUNDS_FIELD = offset_of!(PcConsole, dispatcher.terminal.buffer.bounds);
    SWITCHES_FIELD = offset_of!(PcConsole, dispatcher.terminal.keys.switches);
    UNUSED_FIELD = offset_of!(PcConsole, dispatcher.terminal.keys.is_unused);
    IN_DOS_FIELD = offset_of!(Settings, in_dos);
    ENHANCED_FIELD = offset_of!(Settings, enhanced_keyboard);
    STACK_FIELD = offset_of!(DosStacks, stack);
    CHARACTER_STACK_FIELD = offset_of!(DosStacks, character_stack);
    LONGEST_FAST_WRITE = kernel::LONGEST_FAST_WRITE;
    BEL = ascii::BEL;
    BS = ascii::BS;
    TAB = ascii::TAB;
    LF = ascii::LF;
    CR = ascii::CR;
    CTRL_Z = ascii::CTRL_Z;
    DEL = ascii::DEL;
    CTRL_PAGE_UP = history::keys::CTRL_PAGE_UP;
    CODE_PAGE_ENCODING = Encoding::CodePage;
    FIRST_LEAD = encoding::FIRST_LEAD;
    LAST_LETTER_LEAD = encoding::LAST_LETTER_LEAD;
    SYMBOLS = encoding::SYMBOLS;
    HANDLE_TABLE = handles::HANDLE_TABLE;
    OLD_HANDLES = handles::OLD_HANDLES;
    WRITES = handles::WRITES;
    FAST_CONSOLE = handles::FAST_CONSOLE;
    RAW = handles::RAW;
    BIOS_BUFFER_HEAD = bios::BUFFER_HEAD.offset;
    BIOS_BUFFER_TAIL = bios::BUFFER_TAIL.offset;
    BIOS_CRTC_PORT = bios::ADDR_6845.offset;
    NO_LETTERS = instance::NO_LETTERS;
    TINY_CHECK = instance::TINY_CHECK;
    TEXT_FLOOR = fast_path::TEXT_FLOOR;
    STATE_FIELD = offset_of!(PcConsole, parser.state);
    NUMBER_FIELD = offset_of!(PcConsole, parser.number);
    LAST_GLYPH_FIELD = offset_of!(Xterm, last_glyph);
    STATE_ESCAPE = State::Escape;
    STATE_IN_NUMBER = State::InNumber;
    BIOS_CRT_MODE = bios::CRT_MODE.offset;
    BIOS_CRT_START = bios::CRT_START.offset;
    BIOS_CURSOR = bios::CURSOR_POSN.offset;
    BIOS_COLUMNS = bios::CRT_COLS.offset;
    BIOS_ACTIVE_PAGE = bios::ACTIVE_PAGE.offset;
    BIOS_ROWS = bios::ROWS.offset;
    VIDEO_BIOS_SEGMENT = Far::vector(0x10).plus(2).offset;
    A20_PROBE = a20::PROBE.offset;
    A20_WRAPPED = a20::WRAPPED;
    XMS_GLOBAL_ENABLE_A20 = a20::GLOBAL_ENABLE;
    XMS_LOCAL_ENABLE_A20 = a20::LOCAL_ENABLE;
    XMS_LOCAL_DISABLE_A20 = a20::LOCAL_DISABLE;
    BIOS_ENABLE_A20 = a20::BIOS_ENABLE;
}
