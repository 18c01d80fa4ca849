//! `/SAVE`: the history and the screen, as text or with their colours.

use crate::command::listing::Output;
use crate::console::ascii::{BEL, BS, CR, CTRL_Z, ESC, LF, TAB};
use crate::console::history::{Piece, Store};
use crate::console::look::Look;
use crate::hardware::bios;
use crate::hardware::far::{self, Far, data_segment, far};
use crate::hardware::storage::{Kind, Storage, Transfer};
use crate::install::image;
use crate::install::instance::Instance;
use crate::install::io::message::{Message, message};
use crate::install::io::printer::Printer;
use crate::install::machine::probe;
use crate::install::memory::overlay::Overlay;
use crate::install::memory::scroll_back;
use crate::instance::History;

const RESET: Message = message!("\x1b[0m");

/// A character and its attribute.
type Cell = [u8; 2];

struct Reader<'a> {
    storage: &'a Storage,
    kind: Kind,
    line: &'a mut [Cell; 256],
}

impl Reader<'_> {
    fn read(&mut self, slot: u16, offset: u16, column: u8, words: u8) {
        let memory = far(&raw mut self.line[usize::from(column)]);
        let transfer = Transfer {
            slot,
            offset,
            memory,
            words: words.into(),
            is_into_slot: false,
            avoids_snow: false,
        };
        // SAFETY: the ring names the slot, and a line has at most 255 cells.
        unsafe { self.storage.transfer(self.kind, &transfer) };
    }
}

impl Store for Reader<'_> {
    fn width(&mut self, slot: u16) -> u8 {
        self.read(slot, 0, u8::MAX, 1);
        self.line[usize::from(u8::MAX)][0]
    }

    fn keep(&mut self, _: Piece, _: u8) {}

    fn show(&mut self, piece: Piece) {
        self.read(piece.slot, 2, piece.column, piece.cells);
    }
}

pub fn write(overlay: &Overlay, instance: Instance, has_colours: bool, out: &mut Printer) {
    let (columns, rows) = (bios::CRT_COLS.byte(), instance.rows());
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    let screen = copy_of_screen(overlay, u16::from(columns) * rows);
    let History { ring, storage } = &instance.history();
    // SAFETY: with the overlay there, nothing has been linked, and `/SAVE` is the last to act.
    let line = unsafe { image::unlinked_room() };
    let mut reader = Reader { storage, kind: scroll_back::kind(&instance.parts()), line };
    out.words(if has_colours { RESET } else { Message::NONE });
    let mut writer = Writer { out, has_colours, plain: look.colours.attribute(), empty_lines: 0 };
    let mut age = ring.go_back(&mut reader, ring.most_lines).1;
    while age != 0 {
        let width = ring.width(&mut reader, age);
        age = ring.show(&mut reader, age, 0, width);
        writer.line(&reader.line[..width.into()]);
    }
    for row in (0..rows).filter(|_| probe::shows_text()) {
        // SAFETY: the line has room for a row.
        unsafe {
            far::copy(
                far(reader.line.as_mut_ptr()),
                screen.plus(2 * row * u16::from(columns)),
                columns.into(),
            )
        };
        writer.line(&reader.line[..columns.into()]);
    }
}

/// The output may go to that very screen, so it is read first if there is room above the program.
fn copy_of_screen(overlay: &Overlay, cells: u16) -> Far {
    let (screen, spare) = (probe::text_screen(), Far::new(overlay.end(), 0));
    let memory_end = Far::new(data_segment(), 2).word();
    if memory_end.saturating_sub(spare.segment) <= cells / 8 {
        return screen;
    }
    // SAFETY: DOS gave this program that memory, and it has no other use for it.
    unsafe { far::copy(spare, screen, cells) };
    spare
}

struct Writer<'a> {
    out: &'a mut Printer,
    has_colours: bool,
    /// The attribute that [`RESET`] gives.
    plain: u8,
    /// Those that have not been written yet, since any at the very end are dropped.
    empty_lines: u16,
}

impl Writer<'_> {
    fn line(&mut self, cells: &[Cell]) {
        let shows = |&[glyph, attribute]: &Cell| {
            !matches!(glyph, 0 | b' ') || self.has_colours && attribute != self.plain
        };
        let Some(last) = cells.iter().rposition(shows) else { return self.empty_lines += 1 };
        (0..core::mem::take(&mut self.empty_lines)).for_each(|_| self.out.end_line());
        // A wrap would scroll a row in with the colours of the last cell.
        let is_full = self.has_colours && last + 1 == cells.len();
        self.out.words(if is_full { message!("\x1b[=7l") } else { Message::NONE });
        let mut current = self.plain;
        for &[glyph, attribute] in cells.iter().take(last + 1) {
            self.colour(&mut current, attribute);
            self.out.byte(match glyph {
                0 => b' ',
                // These would act, not show.
                BEL | BS | TAB | LF | CR | CTRL_Z | ESC => b'?',
                _ => glyph,
            });
        }
        self.colour(&mut current, self.plain);
        self.out.line(if is_full { message!("\x1b[=7h") } else { Message::NONE });
    }

    fn colour(&mut self, current: &mut u8, attribute: u8) {
        if !self.has_colours || core::mem::replace(current, attribute) == attribute {
            return;
        } else if attribute == self.plain {
            return self.out.words(RESET);
        }
        self.out.words(message!("\x1b["));
        write_codes(attribute, self.out);
        self.out.byte(b'm');
    }
}

/// The parameters that select an attribute.
pub fn write_codes(attribute: u8, out: &mut Printer) {
    const ANSI_ORDER: [u8; 8] = *b"04261537";
    out.words(if attribute & 0x08 == 0 { message!("0") } else { message!("0;1") });
    out.words(if attribute & 0x80 == 0 { message!(";3") } else { message!(";5;3") });
    out.byte(ANSI_ORDER[usize::from(attribute % 8)]);
    out.words(message!(";4"));
    out.byte(ANSI_ORDER[usize::from(attribute / 16 % 8)]);
}
