//! `/SAVE`: the history and the screen, as text or with their colours.

use crate::command::listing::Output;
use crate::console::ascii::{BEL, BS, CR, CTRL_Z, ESC, LF, TAB};
use crate::console::history::line::{LONGEST, Line, WIDTH};
use crate::console::history::reader::Reader;
use crate::console::history::ring::{Ring, Store};
use crate::console::look::Look;
use crate::hardware::far::{self, Far, data_segment, far};
use crate::hardware::storage::Kind;
use crate::hardware::{bios, lines};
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

/// The history of a running instance.
struct Lines<'a> {
    history: History,
    kind: Kind,
    buffer: &'a mut [u8; LONGEST as usize],
    line: Far,
}

impl Line for Lines<'_> {
    fn at(&self, offset: u16) -> u8 {
        self.line.at(offset)
    }
}

impl Store for Lines<'_> {
    fn ring(&mut self) -> &mut Ring {
        &mut self.history.ring
    }

    fn fetch(&mut self, position: u16) {
        let History { ring, storage, .. } = &self.history;
        let address = storage.address(position, ring.unit_shift);
        self.line = far(self.buffer.as_mut_ptr());
        // SAFETY: the storage is of this kind, and the ring has named the position.
        unsafe {
            match self.kind {
                Kind::Xms => _ = storage.copy_xms(address, &self.line, false),
                Kind::Ems => _ = storage.copy_ems(address, &self.line, false),
                Kind::Block => self.line = storage.in_block(address),
            }
        }
    }
}

pub fn write(overlay: &Overlay, instance: Instance, has_colours: bool, out: &mut Printer) {
    let (columns, rows) = (bios::CRT_COLS.byte(), instance.rows());
    let mut look = Look::PLAIN;
    instance.read_look(&mut look);
    let screen = copy_of_screen(overlay, u16::from(columns) * rows);
    // SAFETY: with the overlay there, nothing has been linked, and `/SAVE` is the last to act.
    let (cells, buffer) =
        unsafe { image::unlinked_room::<([Cell; 256], [u8; LONGEST as usize])>() };
    let (history, kind) = (instance.history(), scroll_back::kind(&instance.parts()));
    let mut reader = Reader::new(Lines { history, kind, buffer, line: Far::NULL });
    out.words(if has_colours { RESET } else { Message::NONE });
    let mut writer = Writer { out, has_colours, plain: look.colours.attribute(), empty_lines: 0 };
    for number in 0..reader.store.ring().lines {
        reader.seek(number);
        let width = reader.store.at(WIDTH).max(1);
        // SAFETY: there is room for any width.
        unsafe { lines::unpack(reader.store.line, far(cells.as_mut_ptr()), width) };
        writer.line(&cells[..width.into()]);
    }
    for row in (0..rows).filter(|_| probe::shows_text()) {
        // SAFETY: the line has room for a row.
        unsafe {
            far::copy(
                far(cells.as_mut_ptr()),
                screen.plus(2 * row * u16::from(columns)),
                columns.into(),
            )
        };
        writer.line(&cells[..columns.into()]);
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
