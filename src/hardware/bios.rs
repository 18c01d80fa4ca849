//! The BIOS data area and the video functions, under the names of IBM's Technical Reference.

use super::far::Far;

const fn field(offset: u16) -> Far {
    Far::new(0, 0x400 + offset)
}

/// The shift keys that are down.
pub const KB_FLAG: Far = field(0x17);
pub const BUFFER_HEAD: Far = field(0x1A);
pub const BUFFER_TAIL: Far = field(0x1C);
pub const CRT_MODE: Far = field(0x49);
pub const CRT_COLS: Far = field(0x4A);
/// Where the active page starts in video memory.
pub const CRT_START: Far = field(0x4E);
/// A word for each of eight pages.
pub const CURSOR_POSN: Far = field(0x50);
/// The cursor's first and last scan lines.
pub const CURSOR_MODE: Far = field(0x60);
pub const ACTIVE_PAGE: Far = field(0x62);
pub const ADDR_6845: Far = field(0x63);
pub const CRT_MODE_SET: Far = field(0x65);
pub const TIMER_LOW: Far = field(0x6C);
/// Bit 7 is set by Ctrl-Break.
pub const BIOS_BREAK: Far = field(0x71);
/// The last row, from the EGA on.
pub const ROWS: Far = field(0x84);
/// The height of a character, from the EGA on.
pub const POINTS: Far = field(0x85);
/// The EGA's switches.
pub const INFO: Far = field(0x87);
/// The VGA's switches.
pub const VIDEO_FLAGS: Far = field(0x89);
pub const KB_FLAG_3: Far = field(0x96);

/// Added to the number of a mode to be set: video memory is not cleared.
pub const KEEPS_MEMORY: u8 = 0x80;
/// In [`KB_FLAG`].
pub const SHIFTS: u8 = 0x03;
/// In [`INFO`]: cursor shapes are taken as given, not as meant for a CGA.
pub const EXACT_CURSOR: u8 = 0x01;
/// In [`INFO`]: the EGA or VGA is the monochrome adapter.
pub const EGA_IS_MONOCHROME: u8 = 0x02;
/// In [`VIDEO_FLAGS`]: the scan lines of the next text mode. With neither, there are 350.
pub const SELECTS_200_LINES: u8 = 0x80;
pub const SELECTS_400_LINES: u8 = 0x10;
/// In [`VIDEO_FLAGS`]: setting a mode leaves the palette alone.
pub const KEEPS_PALETTE: u8 = 0x08;
/// In [`CURSOR_MODE`].
pub const CURSOR_HIDDEN: u16 = 0x2000;
/// In [`CRT_MODE_SET`]: attribute bit 7 blinks, instead of brightening the background.
pub const BLINK_ENABLED: u8 = 0x20;
/// In [`CRT_MODE_SET`]. It is clear under a BIOS that does not keep that field, such as QEMU's.
pub const VIDEO_ENABLED: u8 = 0x08;
/// In [`KB_FLAG_3`].
pub const ENHANCED_KEYBOARD: u8 = 0x10;
/// The low byte of [`ADDR_6845`] on a monochrome adapter.
pub const MONOCHROME_6845: u8 = 0xB4;
pub const MONOCHROME_SEGMENT: u16 = 0xB000;
pub const COLOUR_SEGMENT: u16 = 0xB800;

/// AX for INT 10h.
pub mod video {
    pub const SET_MODE: u16 = 0x0000;
    pub const SET_CURSOR_TYPE: u16 = 0x0100;
    pub const SET_CURSOR_POSITION: u16 = 0x0200;
    pub const TELETYPE: u16 = 0x0E00;
    pub const SCROLL_UP: u16 = 0x0600;
    pub const SCROLL_DOWN: u16 = 0x0700;
    pub const READ_CELL: u16 = 0x0800;
    pub const WRITE_CELL: u16 = 0x0900;
    pub const WRITE_DOT: u16 = 0x0C00;
    pub const READ_DOT: u16 = 0x0D00;
    pub const TOGGLE_BLINK: u16 = 0x1003;
    pub const SET_DAC_REGISTER: u16 = 0x1010;
    /// With AL below 10h the screen keeps its rows; from there on they are worked out anew.
    pub const LOAD_USER_FONT: u16 = 0x1100;
    pub const LOAD_8X8_FONT: u16 = 0x1112;
    pub const ALTERNATE_SELECT: u16 = 0x1200;
    /// BL for [`ALTERNATE_SELECT`].
    pub const EGA_INFORMATION: u8 = 0x10;
    /// BL for [`ALTERNATE_SELECT`]; AL is 0 for 200 lines, 1 for 350, 2 for 400.
    pub const SELECT_SCAN_LINES: u8 = 0x30;
    pub const WRITE_STRING: u16 = 0x1300;
    pub const DISPLAY_COMBINATION: u16 = 0x1A00;
    /// The mode is in BX, whose top bit keeps video memory.
    pub const SET_VESA_MODE: u16 = 0x4F02;
}

/// AH for INT 16h: a read, plus these.
pub mod keyboard {
    pub const STATUS: u8 = 0x01;
    pub const ENHANCED: u8 = 0x10;
}

/// Whether the BIOS's own buffer has a key. A buffer extender may have one without.
#[inline(always)]
pub fn holds_key() -> bool {
    BUFFER_HEAD.word() != BUFFER_TAIL.word()
}

#[inline(always)]
pub fn is_cursor_visible() -> bool {
    CURSOR_MODE.word() & CURSOR_HIDDEN == 0
}

#[inline(always)]
pub fn video_bios_segment() -> u16 {
    Far::vector(0x10).plus(2).word()
}

#[inline(always)]
pub fn text_segment() -> u16 {
    if is_monochrome() { MONOCHROME_SEGMENT } else { COLOUR_SEGMENT }
}

#[inline(always)]
pub fn is_monochrome() -> bool {
    ADDR_6845.byte() == MONOCHROME_6845
}

/// Of two adapters, one is in colour and the other monochrome. This tells whether the one that is
/// active is the MDA or CGA, and not the EGA or VGA.
pub fn is_older_adapter_active() -> bool {
    is_monochrome() != (INFO.byte() & EGA_IS_MONOCHROME != 0)
}

/// Of the active adapter in a text mode. A Hercules card may have more than an MDA, but need not
/// show it.
#[inline(always)]
pub fn text_memory_bytes(is_ega_or_later: bool) -> u16 {
    match () {
        _ if is_ega_or_later => 0x8000,
        _ if is_monochrome() => 0x1000,
        _ => 0x4000,
    }
}

/// Its video gate array has none of a CGA's control registers.
#[inline(always)]
pub fn is_pcjr() -> bool {
    const MODEL: Far = Far::new(0xF000, 0xFFFE);
    MODEL.byte() == 0xFD
}

/// Before the EGA, the BIOS does not keep [`ROWS`], and some leave rubbish there.
#[inline(always)]
pub fn last_row(has_rows_field: bool) -> u8 {
    match ROWS.byte() {
        row @ 1.. if has_rows_field => row,
        _ => 24,
    }
}
