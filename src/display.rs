//! ANSI.SYS's descriptions of the video modes, with the figures of MS-DOS 4.0.

pub const TEXT: u16 = 1;
pub const GRAPHICS: u16 = 2;
/// The width and height of a text mode.
pub const NO_PIXELS: u16 = 0xFFFF;
pub const LAST_MODE: u8 = 19;

// The words of a description, in the order of the IOCTL packet.
pub const KIND: u8 = 0;
pub const COLOURS: u8 = 1;
pub const WIDTH: u8 = 2;
pub const HEIGHT: u8 = 3;
pub const COLUMNS: u8 = 4;
pub const FIELDS: u8 = 5;

/// Each mode packs into a byte: its colours' bits, whether it has 80 columns, and its height.
const fn packed(colour_bits: u8, columns: u8, height: u8) -> u8 {
    colour_bits | if columns == 80 { WIDE } else { 0 } | height << 5
}

const WIDE: u8 = 0x10;
const MONO: u8 = 15;
const HEIGHTS: [u16; 4] = [NO_PIXELS, 200, 350, 480];
const UNKNOWN: u8 = 0;
#[rustfmt::skip]
const MODES: [u8; LAST_MODE as usize + 1] = [
    packed(4, 40, 0), packed(4, 40, 0), packed(4, 80, 0), packed(4, 80, 0),
    packed(2, 40, 1), packed(1, 40, 1), packed(1, 80, 1), packed(MONO, 80, 0),
    UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN,
    UNKNOWN, packed(4, 40, 1), packed(4, 80, 1), packed(MONO, 80, 2),
    packed(4, 80, 2), packed(1, 80, 3), packed(4, 80, 3), packed(8, 40, 1),
];

#[inline(never)]
fn packed_mode(mode: u8) -> u8 {
    MODES.get(usize::from(mode)).copied().unwrap_or(UNKNOWN)
}

pub fn is_known(mode: u8) -> bool {
    packed_mode(mode) != UNKNOWN
}

#[inline(never)]
pub fn describe(mode: u8, field: u8) -> u16 {
    let packed = packed_mode(mode);
    let is_text = packed < 1 << 5;
    let columns = if packed & WIDE == 0 { 40 } else { 80 };
    match field {
        KIND if is_text => TEXT,
        KIND => GRAPHICS,
        COLOURS => (1 << (packed & 15)) & 0x1FF,
        COLUMNS => columns,
        WIDTH if !is_text => 8 * columns,
        _ => HEIGHTS[usize::from(packed >> 5 & 3)],
    }
}

/// Whether `mode` is the one that a packet asks for. Text goes by columns, graphics by pixels.
pub fn matches(mode: u8, wanted: impl Fn(u8) -> u16) -> bool {
    let mut field = if wanted(KIND) == TEXT { COLUMNS } else { HEIGHT };
    while is_known(mode) && describe(mode, field) == wanted(field) {
        field = match field {
            KIND => return true,
            COLUMNS => COLOURS,
            _ => field - 1,
        };
    }
    false
}
