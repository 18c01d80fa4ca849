//! Screens as pixels, PNG files and terminal output.

use crate::screen::{Snapshot, glyph};
use crate::{Address, Dos, Registers};
use anyhow::Result;
use std::fs::File;
use std::path::Path;

pub struct Picture {
    pub width: usize,
    /// Colour numbers, row by row.
    pub pixels: Vec<u8>,
}

/// One of the CGA's sixteen colours.
pub fn rgb(colour: u8) -> [u8; 3] {
    const BROWN: u8 = 6;
    let level = |bit: u8| (colour >> bit & 1) * 0xAA + (colour >> 3 & 1) * 0x55;
    if colour == BROWN { [0xAA, 0x55, 0] } else { [level(2), level(1), level(0)] }
}

impl Picture {
    pub fn save(&self, path: &Path) -> Result<()> {
        let mut encoder = png::Encoder::new(
            File::create(path)?,
            self.width as u32,
            (self.pixels.len() / self.width) as u32,
        );
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette((0..=u8::MAX).flat_map(rgb).collect::<Vec<u8>>());
        Ok(encoder.write_header()?.write_image_data(&self.pixels)?)
    }
}

impl Dos {
    /// Whole rows of characters in a graphics mode, counted from 1, as the BIOS reads their pixels.
    pub fn pixels(&mut self, rows: std::ops::RangeInclusive<usize>) -> Picture {
        const READ_LINES: &str = "xor cx, cx\n.dot: push si\npush di\npush bx\nmov ah, 0Dh\nxor bx, bx\nint 10h\npop bx\npop di\npop si\n\
            stosb\ninc cx\ncmp cx, si\njb .dot\ninc dx\ncmp dx, bx\njb routine";
        let video = self.video();
        let (width, height) = (8 * video.columns, video.cell_height);
        let rows = rows.flat_map(|row| {
            let lines = Registers::new(0, (row * height) as u16, 0, ((row - 1) * height) as u16);
            self.run(READ_LINES, Registers { si: width as u16, ..lines });
            self.read_buffer(width * height)
        });
        Picture { width, pixels: rows.collect() }
    }

    /// A text screen, drawn in the VGA BIOS's own font.
    pub fn text_picture(&mut self) -> Picture {
        const HEIGHT: usize = 16;
        let screen = self.screen();
        let font = self.run("int 10h\nmov ax, bp", Registers::new(0x1130, 0x0600, 0, 0));
        let font = self.read(Address(font.es, font.ax), 256 * HEIGHT);
        let width = 8 * screen.columns;
        let pixel = |index: usize| {
            let (x, y) = (index % width, index / width);
            let [character, attribute] = screen.row(y / HEIGHT + 1)[x / 8].to_le_bytes();
            let is_ink = font[usize::from(character) * HEIGHT + y % HEIGHT] << (x % 8) & 0x80 != 0;
            if is_ink { attribute & 15 } else { attribute >> 4 & 7 }
        };
        Picture { width, pixels: (0..width * HEIGHT * screen.rows()).map(pixel).collect() }
    }
}

impl Snapshot {
    /// For a terminal with UTF-8 and 24-bit colour.
    pub fn coloured_text(&self) -> String {
        let cell = |&cell: &u16| {
            let ([r, g, b], [x, y, z]) = (rgb((cell >> 8) as u8 & 15), rgb((cell >> 12) as u8 & 7));
            format!("\x1b[38;2;{r};{g};{b};48;2;{x};{y};{z}m{}", glyph(cell))
        };
        (1..=self.rows())
            .map(|row| self.row(row).iter().map(cell).collect::<String>() + "\x1b[m\n")
            .collect()
    }
}
