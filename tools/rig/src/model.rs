//! The core on the host, with a plain grid for a screen. Any access out of bounds panics.

use crate::screen::Snapshot;
use ansi::command::code_page::Page;
use ansi::command::listing::{self, Form, Output};
use ansi::console::Console;
use ansi::console::buffer::{Bounds, Buffer, Contents, Inside, Memory};
use ansi::console::encoding::Encoding;
use ansi::console::keys::Access;
use ansi::console::look::Look;
use ansi::console::screen::Axis::{Column, Row};
use ansi::console::screen::{Direction, Pen, Position, Screen};
use ansi::console::seams::PartState;
use ansi::console::states::Store;
use ansi::console::terminal::{Machine, Terminal};
use ansi::console::text::Text;
use ansi::console::whole_write::{Runs, needs_plain_path};
use ansi::parts::{FULL_PARTS, LINKED, LIST, Part, Selection};
use std::any::Any;
use std::ops::Range;

const BUFFER_START: u16 = 0x300;

pub struct Host;

impl Machine for Host {
    type Screen = Grid;
    type Memory = Ram;
}

/// It makes each state when that is first asked for.
#[derive(Default)]
pub struct States(Vec<Box<dyn Any>>);

impl<T: PartState + 'static> Store<T> for States {
    fn get(&mut self) -> &mut T {
        if !self.0.iter().any(|state| state.is::<T>()) {
            self.0.push(Box::new(T::NEW));
        }
        self.0.iter_mut().find_map(|state| state.downcast_mut()).unwrap()
    }
}

pub struct Ram {
    bytes: Vec<u8>,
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
    /// The main screen, while the alternate one is shown.
    main: Option<Vec<Vec<u16>>>,
    /// What has scrolled away or been cleared.
    pub kept: Vec<Vec<u16>>,
    pub is_cursor_visible: bool,
    pub beeps: usize,
    pub modes_set: Vec<u8>,
    look: Look,
    pub page: Page,
    encoding: Encoding,
    fill_difference: u8,
    pub is_monochrome: bool,
    pub is_cls_running: bool,
    /// Each divisor, and for how long.
    pub sounds: Vec<(u16, u16)>,
    /// A key is pressed after so many sounds.
    pub sounds_before_key: usize,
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

    fn scroll(
        &mut self,
        pen: &Pen,
        first: Position,
        last: Position,
        direction: Direction,
        distance: u8,
    ) {
        assert!(distance > 0 && first[Row] <= last[Row] && first[Column] <= last[Column]);
        let (columns, blank) = (
            usize::from(first[Column])..=usize::from(last[Column]),
            cell(b' ', pen) ^ u16::from(self.fill_difference) << 8,
        );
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

    fn switch_screen(&mut self, _: &Pen, to_alternate: bool) -> bool {
        if to_alternate {
            self.main.get_or_insert_with(|| self.rows.clone());
        } else if let Some(first) = self.main.take() {
            self.rows = first;
        }
        to_alternate
    }

    fn is_on_alternate(&self) -> bool {
        self.main.is_some()
    }

    fn set_fill_difference(&mut self, bits: u8) {
        self.fill_difference = bits;
    }

    fn is_cls_running(&self) -> bool {
        self.is_cls_running
    }

    fn rule_out_cls(&mut self) {
        self.is_cls_running = false;
    }

    fn encoding(&mut self) -> &mut Encoding {
        assert!(Part::Utf8.is_in());
        &mut self.encoding
    }

    fn forget_main_screen(&mut self) {
        self.main = None;
    }

    fn look(&mut self) -> &mut Look {
        assert!(Part::Look.is_in());
        &mut self.look
    }

    fn encode(&self, character: u16) -> Option<u8> {
        assert!(Part::Utf8.is_in());
        self.page.encode(character)
    }

    fn sound(&mut self, divisor: u16, units: u16) -> bool {
        self.sounds.extend((units != 0).then_some((divisor, units)));
        self.sounds.len() < self.sounds_before_key
    }

    fn show_look(&mut self) {}

    fn renew_backgrounds(&mut self) {}

    fn is_monochrome(&self) -> bool {
        self.is_monochrome
    }

    fn beep(&mut self) {
        self.beeps += 1;
    }

    fn save_rows(&mut self, _: &Pen, rows: u8) {
        if self.main.is_none() {
            self.kept.extend_from_slice(&self.rows[..rows.into()]);
        }
    }

    fn save_screen(&mut self, pen: &Pen) {
        let has_text = |row: &Vec<u16>| row.iter().any(|&cell| !matches!(cell as u8, 0 | b' '));
        self.save_rows(pen, self.rows.iter().rposition(has_text).map_or(0, |last| last as u8 + 1));
    }
}

impl Runs<Bytes> for Grid {
    fn enter_row(&mut self, pen: &Pen) -> bool {
        self.entered_row = pen.cursor[Row].into();
        true
    }

    fn put_glyph(&mut self, pen: &Pen, glyph: u8) {
        self.rows[self.entered_row][usize::from(pen.cursor[Column])] = cell(glyph, pen);
    }

    fn put_spaces(&mut self, pen: &Pen, count: u8) {
        self.rows[self.entered_row][pen.cursor[Column].into()..][..count.into()]
            .fill(cell(b' ', pen));
    }

    fn put_run(&mut self, pen: &Pen, text: &Bytes, start: u16, most: u16) -> u16 {
        let run = text.bytes[start.into()..][..most.into()]
            .iter()
            .take_while(|&&byte| byte >= b' ' && !needs_plain_path(byte, self.encoding));
        let cells = self.rows[self.entered_row][pen.cursor[Column].into()..].iter_mut();
        start + cells.zip(run).map(|(place, &glyph)| *place = cell(glyph, pen)).count() as u16
    }
}

/// A driver with any parts, from `bits`; one in eight is the tiny edition.
pub fn any_selection(bits: u64) -> Selection {
    Selection::PLAIN.apply();
    let mut parts = Selection::PLAIN.parts;
    for (bit, listed) in LIST[..LINKED].iter().enumerate() {
        parts.set(listed.part, bits >> bit & 1 != 0);
    }
    let [.., on, also_on, edition] = bits.to_le_bytes();
    Selection { is_tiny: edition % 8 == 7, parts: parts.with(&[]), turned_on: on | also_on }
}

/// `ANSI` with these parts.
pub fn selection_with(parts: &[Part]) -> Selection {
    Selection::PLAIN.apply();
    Selection { parts: Selection::PLAIN.parts.with(parts), ..Selection::PLAIN }
}

pub struct Model {
    console: Console<Host, States>,
    pub selection: Selection,
}

impl Model {
    /// A plain `ANSI`.
    pub fn new(columns: usize, rows: usize, key_buffer: u16) -> Self {
        Self::of(Selection::PLAIN, columns, rows, key_buffer)
    }

    /// With `V+` and `U+`.
    pub fn xterm(columns: usize, rows: usize) -> Self {
        Self::of(selection_with(&[Part::Xterm, Part::Utf8]), columns, rows, 200)
    }

    pub fn full() -> Self {
        Self::of(selection_with(&FULL_PARTS), 80, 25, 200)
    }

    /// The screen shows code page 437.
    pub fn of(selection: Selection, columns: usize, rows: usize, key_buffer: u16) -> Self {
        selection.apply();
        let mut grid = Grid {
            rows: vec![vec![0x0720; columns]; rows],
            entered_row: 0,
            main: None,
            kept: Vec::new(),
            is_cursor_visible: true,
            beeps: 0,
            modes_set: Vec::new(),
            look: Look::PLAIN,
            page: Page::NONE,
            encoding: Encoding::Unknown,
            fill_difference: 0,
            is_monochrome: false,
            is_cls_running: false,
            sounds: Vec::new(),
            sounds_before_key: usize::MAX,
        };
        grid.page.load(437);
        let bounds = Bounds::new(BUFFER_START, key_buffer);
        let ram = Ram { bytes: vec![0; usize::from(bounds.end - BUFFER_START)] };
        let terminal = Terminal::new(grid, Buffer::new(ram, bounds));
        Self { console: Console::new(terminal, States::default(), States::default()), selection }
    }

    /// It also makes this thread act as the model's driver.
    pub fn console(&mut self) -> &mut Console<Host, States> {
        self.selection.apply();
        &mut self.console
    }

    pub fn grid(&mut self) -> &mut Grid {
        &mut self.console().terminal().screen
    }

    /// By the plain path.
    pub fn write(&mut self, bytes: &[u8]) {
        let console = self.console();
        bytes.iter().for_each(|&byte| console.put(byte));
    }

    /// By the fast path for whole writes, if its edition has that.
    pub fn write_whole(&mut self, bytes: &[u8]) {
        if self.selection.is_tiny {
            return self.write(bytes);
        }
        for block in bytes.chunks(0x8000) {
            let end = self.console().write(&mut Bytes { bytes: block.to_vec() }, 0);
            assert_eq!(usize::from(end), block.len());
        }
    }

    pub fn screen(&self) -> Snapshot {
        let terminal = &self.console.dispatcher.terminal;
        let (rows, cursor) = (&terminal.screen.rows, terminal.pen.cursor);
        let cursor = (usize::from(cursor[Row]) + 1, usize::from(cursor[Column]) + 1);
        Snapshot { columns: rows[0].len(), cells: rows.concat(), cursor }
    }

    /// The bytes that DOS would read if this keystroke, or none, were in the BIOS's buffer.
    pub fn read_keys(&mut self, mut real: Option<u16>) -> Vec<u8> {
        let console = self.console();
        let mut next = |access: Access| {
            let keystroke = match console.pending_key(access) {
                Some(pending) => pending,
                None => {
                    let real = if access == Access::Peek { real? } else { real.take()? };
                    let of_xterm =
                        Part::XtermKeys.is_on().then(|| console.dispatcher.key(real, access));
                    let terminal = console.terminal();
                    match of_xterm.flatten() {
                        Some(byte) => byte.into(),
                        None => terminal.keys.translate(&terminal.buffer, access, real),
                    }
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
        listing::list(&self.console.dispatcher.terminal.buffer, form, &mut out);
        out.bytes
    }
}
