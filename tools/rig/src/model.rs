//! The core on the host, with a plain grid for a screen. Any access out of bounds panics.

use crate::screen::Snapshot;
use ansi::command::code_page::Page;
use ansi::command::listing::{self, Form, Output};
use ansi::console::Console;
use ansi::console::buffer::{Bounds, Buffer, Contents, Inside, Memory};
use ansi::console::extras::{Extras, may_mean_more};
use ansi::console::keys::Access;
use ansi::console::look::Look;
use ansi::console::screen::Axis::{Column, Row};
use ansi::console::screen::{Direction, Pen, Position, Screen};
use ansi::console::shortcut::{self, Runs, Text};
use ansi::console::terminal::Modern;
use ansi::console::utf8::Utf8;
use std::ops::Range;

const BUFFER_START: u16 = 0x300;

pub struct Ram {
    bytes: Vec<u8>,
    pub modern: Modern,
    pub utf8: Utf8,
    pub look: Look,
    pub page: Page,
}

impl Extras for Ram {
    fn modern(&mut self) -> &mut Modern {
        &mut self.modern
    }

    fn utf8(&mut self) -> &mut Utf8 {
        &mut self.utf8
    }

    fn look(&mut self) -> &mut Look {
        &mut self.look
    }

    fn encode(&self, character: u16) -> Option<u8> {
        self.page.encode(character)
    }
}

impl Contents for Ram {
    fn start(&self) -> u16 {
        BUFFER_START
    }

    fn get(&self, address: u16) -> u8 {
        self.bytes[usize::from(address - BUFFER_START)]
    }
}

impl Memory for Ram {
    fn set(&mut self, place: Inside, byte: u8) {
        self.bytes[usize::from(place.address() - BUFFER_START)] = byte;
    }
}

#[derive(Default)]
pub struct Bytes {
    bytes: Vec<u8>,
}

impl Text for Bytes {
    /// Past the end lies what would complete a colour sequence, to catch a look too far.
    fn get(&self, address: u16) -> u8 {
        self.bytes.get(usize::from(address)).copied().unwrap_or(b'm')
    }

    fn is_cooked(&self) -> bool {
        false
    }

    fn end(&self) -> u16 {
        self.bytes.len() as u16
    }

    fn expand_tab(&mut self, _: u16) -> u8 {
        unreachable!("only DOS cooks text")
    }

    fn find(&self, byte: u8, range: Range<u16>) -> u16 {
        range.clone().find(|&at| self.bytes[usize::from(at)] == byte).unwrap_or(range.end)
    }
}

impl Output for Bytes {
    fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }
}

pub struct Grid {
    rows: Vec<Vec<u16>>,
    entered_row: usize,
    /// The first screen, while the other is shown.
    first: Option<Vec<Vec<u16>>>,
    /// What has scrolled away or been cleared.
    pub kept: Vec<Vec<u16>>,
    pub is_cursor_visible: bool,
    pub beeps: usize,
    pub modes_set: Vec<u8>,
}

fn cell(glyph: u8, pen: &Pen) -> u16 {
    u16::from_le_bytes([glyph, pen.attribute])
}

fn shift<T: Clone>(items: &mut [T], direction: Direction, distance: u8, blank: T) {
    let (distance, length) = (usize::from(distance).min(items.len()), items.len());
    if direction.is_towards_end() {
        items.rotate_right(distance);
        items[..distance].fill(blank);
    } else {
        items.rotate_left(distance);
        items[length - distance..].fill(blank);
    }
}

impl Screen for Grid {
    fn open(&mut self, pen: &mut Pen) {
        pen.last = Position::new(self.rows[0].len() as u8 - 1, self.rows.len() as u8 - 1);
    }

    fn put(&mut self, pen: &Pen, glyph: u8) {
        self.rows[usize::from(pen.cursor[Row])][usize::from(pen.cursor[Column])] = cell(glyph, pen);
    }

    fn slide(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        assert!(distance > 0 && first[Row] <= last[Row] && first[Column] <= last[Column]);
        let (columns, blank) =
            (usize::from(first[Column])..=usize::from(last[Column]), cell(b' ', pen));
        let rows = &mut self.rows[usize::from(first[Row])..=usize::from(last[Row])];
        match (rows, direction.is_vertical()) {
            ([row], false) => shift(&mut row[columns], direction, distance, blank),
            ([row], true) => row[columns].fill(blank),
            (rows, is_vertical) => {
                let width = rows[0].len();
                assert!(is_vertical && columns == (0..=width - 1));
                shift(rows, direction, distance, vec![blank; width]);
            }
        }
    }

    fn set_mode(&mut self, _: &mut Pen, mode: u8) {
        self.modes_set.push(mode);
    }

    fn show_cursor(&mut self, visible: bool) {
        self.is_cursor_visible = visible;
    }

    fn switch_screen(&mut self, _: &Pen, to_other: bool) -> bool {
        if to_other {
            self.first.get_or_insert_with(|| self.rows.clone());
        } else if let Some(first) = self.first.take() {
            self.rows = first;
        }
        to_other
    }

    fn forget_first_screen(&mut self) {
        self.first = None;
    }

    fn show_look(&mut self) {}

    fn renew_backgrounds(&mut self) {}

    fn is_monochrome(&self) -> bool {
        false
    }

    fn beep(&mut self) {
        self.beeps += 1;
    }

    fn keep_rows(&mut self, _: &Pen, rows: u8) {
        if self.first.is_none() {
            self.kept.extend_from_slice(&self.rows[..rows.into()]);
        }
    }

    fn keep_screen(&mut self, pen: &Pen) {
        let has_text = |row: &Vec<u16>| row.iter().any(|&cell| !matches!(cell as u8, 0 | b' '));
        self.keep_rows(pen, self.rows.iter().rposition(has_text).map_or(0, |last| last as u8 + 1));
    }
}

impl Runs<Bytes> for Grid {
    fn enter_row(&mut self, pen: &Pen) -> bool {
        self.entered_row = pen.cursor[Row].into();
        true
    }

    fn put_spaces(&mut self, pen: &Pen, count: u8) {
        self.rows[self.entered_row][pen.cursor[Column].into()..][..count.into()]
            .fill(cell(b' ', pen));
    }

    fn put_run(&mut self, pen: &Pen, text: &Bytes, start: u16, most: u16) -> u16 {
        let run = text.bytes[start.into()..][..most.into()]
            .iter()
            .take_while(|&&byte| byte >= b' ' && !may_mean_more(byte));
        let cells = self.rows[self.entered_row][pen.cursor[Column].into()..].iter_mut();
        start + cells.zip(run).map(|(place, &glyph)| *place = cell(glyph, pen)).count() as u16
    }
}

pub struct Model(pub Console<Grid, Ram>);

impl Model {
    pub fn new(columns: usize, rows: usize, key_buffer: u16) -> Self {
        let rows = vec![vec![0x0720; columns]; rows];
        let grid = Grid {
            rows,
            entered_row: 0,
            first: None,
            kept: Vec::new(),
            is_cursor_visible: true,
            beeps: 0,
            modes_set: Vec::new(),
        };
        let bounds = Bounds::new(BUFFER_START, key_buffer);
        let bytes = vec![0; usize::from(bounds.end - BUFFER_START)];
        let ram = Ram {
            bytes,
            modern: Modern::OFF,
            utf8: Utf8::OFF,
            look: Look::PLAIN,
            page: Page::NONE,
        };
        Self(Console::new(grid, Buffer::new(ram, bounds)))
    }

    /// With `V+` and `U+`, in code page 437.
    pub fn modern(columns: usize, rows: usize) -> Self {
        let mut model = Self::new(columns, rows, 200);
        let ram = model.ram();
        (ram.modern.is_on, ram.utf8.is_on) = (true, true);
        ram.page.load(437);
        model
    }

    pub fn ram(&mut self) -> &mut Ram {
        &mut self.0.terminal.buffer.memory
    }

    pub fn grid(&mut self) -> &mut Grid {
        &mut self.0.terminal.screen
    }

    /// By the plain path.
    pub fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0.put(byte));
    }

    /// By the short cut.
    pub fn write_whole(&mut self, bytes: &[u8]) {
        for block in bytes.chunks(0x8000) {
            let end =
                shortcut::write(&mut self.0, &mut Bytes { bytes: block.to_vec() }, 0, Console::put);
            assert_eq!(usize::from(end), block.len());
        }
    }

    pub fn screen(&self) -> Snapshot {
        let (rows, cursor) = (&self.0.terminal.screen.rows, self.0.terminal.pen.cursor);
        let cursor = (usize::from(cursor[Row]) + 1, usize::from(cursor[Column]) + 1);
        Snapshot { columns: rows[0].len(), cells: rows.concat(), cursor }
    }

    /// The bytes that DOS would read if this keystroke, or none, were in the BIOS's buffer.
    pub fn read_keys(&mut self, mut real: Option<u16>) -> Vec<u8> {
        let terminal = &mut self.0.terminal;
        let mut next = |access: Access| {
            let keystroke = match terminal.keys.pending(&terminal.buffer, access) {
                Some(pending) => pending,
                None => {
                    let real = if access == Access::Peek { real? } else { real.take()? };
                    terminal.keys.translate(&terminal.buffer, access, real)
                }
            };
            Some(keystroke.to_le_bytes())
        };
        let mut bytes = Vec::new();
        while let Some(seen) = next(Access::Peek) {
            assert_eq!(
                next(Access::Read),
                Some(seen),
                "a read differs from the status check before it"
            );
            let [character, scan] = seen;
            if seen == [0, 0] {
                continue;
            }
            bytes.push(character);
            bytes.extend((character == 0).then_some(scan));
        }
        bytes
    }

    pub fn list(&self, form: Form) -> Vec<u8> {
        let mut out = Bytes::default();
        listing::list(&self.0.terminal.buffer, form, &mut out);
        out.bytes
    }
}
