//! libvterm, the reference for `V+` and `U+`, and the recorded sessions.

use codepage_437::CP437_WINGDINGS;
use rig::picture::rgb;
use rig::screen::Snapshot;
use std::ffi::{c_int, c_void};

#[repr(C)]
#[derive(Default)]
struct Position {
    row: c_int,
    column: c_int,
}

/// Its kind, and then red, green and blue, or an index.
type Colour = [u8; 4];

#[repr(C)]
#[derive(Default)]
struct Cell {
    characters: [u32; 6],
    width: u8,
    attributes: u32,
    foreground: Colour,
    background: Colour,
}

#[link(name = "vterm")]
unsafe extern "C" {
    fn vterm_new(rows: c_int, columns: c_int) -> *mut c_void;
    fn vterm_free(terminal: *mut c_void);
    fn vterm_set_utf8(terminal: *mut c_void, is_on: c_int);
    fn vterm_obtain_screen(terminal: *mut c_void) -> *mut c_void;
    fn vterm_obtain_state(terminal: *mut c_void) -> *mut c_void;
    fn vterm_screen_enable_altscreen(screen: *mut c_void, is_on: c_int);
    fn vterm_screen_reset(screen: *mut c_void, is_hard: c_int);
    fn vterm_input_write(terminal: *mut c_void, bytes: *const u8, count: usize) -> usize;
    fn vterm_screen_get_cell(screen: *mut c_void, at: Position, cell: &mut Cell) -> c_int;
    fn vterm_state_get_cursorpos(state: *mut c_void, at: &mut Position);
}

/// Of 80x25, and whether it has been told to draw lines as on a Linux console.
pub struct Vterm(*mut c_void, bool);

/// What libvterm shows for the rest of the Linux console's line drawing, and what that stands for.
const LINUX_ARROWS: [(char, u8); 5] = [('+', 26), (',', 27), ('-', 24), ('.', 25), ('0', 0xDB)];

impl Vterm {
    pub fn new() -> Self {
        // SAFETY: these are the calls with which its manual starts.
        unsafe {
            let terminal = vterm_new(25, 80);
            vterm_set_utf8(terminal, 1);
            vterm_screen_enable_altscreen(vterm_obtain_screen(terminal), 1);
            vterm_screen_reset(vterm_obtain_screen(terminal), 1);
            Self(terminal, false)
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.1 |= bytes.contains(&0x0E);
        // SAFETY: it only reads them.
        unsafe { vterm_input_write(self.0, bytes.as_ptr(), bytes.len()) };
    }

    /// A character that code page 437 lacks may be any glyph but a blank.
    #[track_caller]
    pub fn assert_shows(&self, screen: &Snapshot, what: &str) {
        for (index, actual) in (0..).zip(&screen.cells) {
            let (mut cell, [glyph, attribute]) = (Cell::default(), actual.to_le_bytes());
            let (row, column) = (index / 80, index % 80);
            // SAFETY: the place is on its screen.
            unsafe {
                vterm_screen_get_cell(
                    vterm_obtain_screen(self.0),
                    Position { row, column },
                    &mut cell,
                )
            };
            // The second cell of a wide character holds no number of one.
            let character = char::from_u32(cell.characters[0].max(0x20)).unwrap_or(' ');
            let is_right = CP437_WINGDINGS
                .encode(character)
                .map_or(glyph != b' ', |expected| glyph == expected)
                || self.1 && LINUX_ARROWS.contains(&(character, glyph));
            let attributes = cell.pc_attributes();
            assert!(
                is_right && attributes.contains(&attribute),
                "{what}: {},{} is {actual:04X}, not {character:?} in {attributes:02X?}\n{}",
                row + 1,
                column + 1,
                screen.text()
            );
        }
        let mut cursor = Position::default();
        // SAFETY: it fills in the position.
        unsafe { vterm_state_get_cursorpos(vterm_obtain_state(self.0), &mut cursor) };
        assert_eq!(
            screen.cursor,
            (cursor.row as usize + 1, cursor.column as usize + 1),
            "{what}: cursor"
        );
    }
}

impl Drop for Vterm {
    fn drop(&mut self) {
        // SAFETY: nothing uses it afterwards.
        unsafe { vterm_free(self.0) }
    }
}

impl Cell {
    /// There is more than one where two colours are as near.
    fn pc_attributes(&self) -> Vec<u8> {
        let [is_bold, blinks, is_reversed] = [0, 4, 5].map(|bit| self.attributes >> bit & 1 != 0);
        let emphasis = u8::from(is_bold) << 3 | u8::from(blinks) << 7;
        // libvterm keeps reverse video in an erased cell, which an xterm does not.
        let is_erased = self.characters[0] == 0;
        let mut attributes = Vec::new();
        for ink in pc_colours(self.foreground, 7, 16) {
            for paper in pc_colours(self.background, 0, 8) {
                let swapped = ink % 8 * 16 + paper;
                let attribute = if is_reversed && !is_erased { swapped } else { paper * 16 + ink };
                let attribute = attribute | emphasis;
                let is_invisible = attribute % 16 == attribute / 16 % 8;
                if is_invisible {
                    attributes.push(attribute ^ if attribute % 16 == 7 { 7 } else { 8 });
                }
                if !is_invisible || is_erased || !self.has_two_colours() {
                    attributes.push(attribute);
                }
            }
        }
        attributes
    }

    fn has_two_colours(&self) -> bool {
        let name = |colour: Colour, default: u8| match colour {
            [kind, ..] if kind & DEFAULT != 0 => [INDEXED, default, 0, 0],
            [INDEXED, index, ..] => [INDEXED, index, 0, 0],
            _ => colour,
        };
        name(self.foreground, 7) != name(self.background, 0)
    }
}

// In a colour's kind.
const INDEXED: u8 = 1;
const DEFAULT: u8 = 6;

/// The nearest of the PC's first `count`; for a grey, of its greys.
pub fn pc_colours([kind, first, green, blue]: Colour, default: u8, count: u8) -> Vec<u8> {
    let level = |step: u8| [0, 95, 135, 175, 215, 255][usize::from(step % 6)];
    let wanted = match first {
        _ if kind & DEFAULT != 0 => return vec![default],
        _ if kind & INDEXED == 0 => [first, green, blue],
        ..16 => {
            return vec![([0, 4, 2, 6, 1, 5, 3, 7][usize::from(first % 8)] | first & 8) % count];
        }
        232.. => [8 + 10 * (first - 232); 3],
        _ => [36, 6, 1].map(|unit| level((first - 16) / unit)),
    };
    let distance = |colour: u8| -> u32 {
        rgb(colour)
            .iter()
            .zip(wanted)
            .map(|(own, wanted)| u32::from(own.abs_diff(wanted)).pow(2))
            .sum()
    };
    let is_grey = |[red, green, blue]: [u8; 3]| red == green && green == blue;
    let candidates = (0..count).filter(|&colour| !is_grey(wanted) || is_grey(rgb(colour)));
    let least = candidates.clone().map(distance).min();
    candidates.filter(|&colour| Some(distance(colour)) == least).collect()
}

pub const PROGRAMS: [&str; 7] = ["less", "nano", "vim", "joe", "dialog", "whiptail", "watch"];
pub const TERMINALS: [&str; 4] = ["vt100", "linux", "xterm", "xterm-256color"];

pub fn session(program: &str, terminal: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/sessions/{program}.{terminal}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// Cuts a stream into pieces of about this length, each of which starts with an ESC.
pub fn frames(stream: &[u8], length: usize) -> Vec<&[u8]> {
    let (mut frames, mut rest) = (Vec::new(), stream);
    while !rest.is_empty() {
        let end = (length..rest.len()).find(|&at| rest[at] == 0x1B).unwrap_or(rest.len());
        frames.extend(rest.split_off(..end));
    }
    frames
}
