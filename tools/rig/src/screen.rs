//! What a text screen shows.

use crate::{Address, Dos, Registers};
use codepage_437::CP437_WINGDINGS;

#[derive(Clone, PartialEq)]
pub struct Snapshot {
    pub columns: usize,
    /// The character in the low byte, its attribute in the high.
    pub cells: Vec<u16>,
    /// Row and column, from 1, as sequences count them.
    pub cursor: (usize, usize),
}

pub fn glyph(cell: u16) -> char {
    if cell as u8 == 0 { ' ' } else { CP437_WINGDINGS.decode(cell as u8) }
}

impl Snapshot {
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    pub fn row(&self, row: usize) -> &[u16] {
        &self.cells[(row - 1) * self.columns..row * self.columns]
    }

    pub fn line(&self, row: usize) -> String {
        self.row(row).iter().copied().map(glyph).collect::<String>().trim_end().into()
    }

    pub fn text(&self) -> String {
        (1..=self.rows()).map(|row| self.line(row) + "\n").collect()
    }

    /// Panics with the first difference.
    #[track_caller]
    pub fn assert_is(&self, expected: &Self, what: &str) {
        assert_eq!(
            (self.columns, self.rows()),
            (expected.columns, expected.rows()),
            "{what}: size"
        );
        if let Some(at) = self.cells.iter().zip(&expected.cells).position(|(a, b)| a != b) {
            let (row, column) = (at / self.columns + 1, at % self.columns + 1);
            panic!(
                "{what}: {row},{column} is {:04X}, not {:04X}\n{}",
                self.cells[at],
                expected.cells[at],
                self.text()
            );
        }
        assert_eq!(self.cursor, expected.cursor, "{what}: cursor");
    }
}

/// The BIOS's video fields.
pub struct Video {
    pub mode: u8,
    pub columns: usize,
    pub rows: usize,
    pub cursor: (usize, usize),
    pub page_start: u16,
    pub crtc_port: u16,
    pub cell_height: usize,
}

impl Dos {
    pub fn video(&mut self) -> Video {
        let fields = self.read(Address(0x40, 0x49), 0x3E);
        let byte = |offset: usize| usize::from(fields[offset - 0x49]);
        let word = |offset: usize| (byte(offset) | byte(offset + 1) << 8) as u16;
        let cursor = 0x50 + 2 * byte(0x62);
        Video {
            mode: fields[0],
            columns: byte(0x4A),
            rows: if byte(0x84) == 0 { 25 } else { byte(0x84) + 1 },
            cursor: (byte(cursor + 1) + 1, byte(cursor) + 1),
            page_start: word(0x4E),
            crtc_port: word(0x63),
            cell_height: byte(0x85).max(8),
        }
    }

    /// The active page. Panics unless the hardware's cursor is where the BIOS says.
    pub fn screen(&mut self) -> Snapshot {
        let Video { columns, rows, cursor, page_start, crtc_port, .. } = self.video();
        let read_cursor = "mov al, 0Eh\nout dx, al\ninc dx\nin al, dx\nmov ah, al\ndec dx\nmov al, 0Fh\nout dx, al\ninc dx\nin al, dx";
        let hardware = self.run(read_cursor, Registers::new(0, 0, 0, crtc_port)).ax;
        // The monochrome adapters' cursor can't be read back.
        let expected = usize::from(page_start / 2) + (cursor.0 - 1) * columns + cursor.1 - 1;
        assert!(
            crtc_port == 0x3B4 || usize::from(hardware) == expected,
            "the hardware cursor is at {hardware}"
        );
        let segment = if crtc_port == 0x3B4 { 0xB000 } else { 0xB800 };
        Snapshot {
            columns,
            cells: self.read_words(Address(segment, page_start), columns * rows),
            cursor,
        }
    }
}

impl Drop for Dos {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.qemu_screen());
        }
    }
}
