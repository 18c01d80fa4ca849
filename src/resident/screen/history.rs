//! Moves lines between a text screen and the history. That is done in video memory even when SLOW,
//! since the BIOS would take longer to read a line than it took to draw it.

use super::adapter;
use super::state::{Access, PcScreen};
use crate::console::ascii::FF;
use crate::console::history::{Piece, Ring, Store};
use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Direction, Pen, Position, Screen};
use crate::hardware::a20;
use crate::hardware::far::{Far, far};
use crate::hardware::storage::{Kind, Transfer};
use crate::instance::History;
use crate::parts::Part;
use core::mem::MaybeUninit;

#[unsafe(no_mangle)]
static mut HISTORY: MaybeUninit<History> = MaybeUninit::zeroed();
/// A slot's first word, on its way in or out.
static mut WIDTH: u16 = 0;

const PLACE_COLOURS: u8 = 0x70;

fn ring() -> *mut Ring {
    // SAFETY: only an address is made.
    unsafe { &raw mut (*(&raw mut HISTORY).cast::<History>()).ring }
}

/// Saves all but the blank rows at the bottom.
pub fn save_screen(screen: &mut PcScreen, pen: &Pen) {
    let (mut cell, mut rows) = (screen.offset(pen.last), pen.last[Row] + 1);
    while rows != 0 {
        for _ in 0..screen.columns {
            if !matches!(Far { offset: cell, ..screen.page }.byte(), 0 | b' ') {
                return save(screen, pen, rows);
            }
            cell = cell.wrapping_sub(2);
        }
        rows -= 1;
    }
}

/// How many lines there are before the screen's, once that has been saved.
#[inline(always)]
pub fn above_screen(screen: &mut PcScreen, pen: &Pen) -> u16 {
    // SAFETY: the installer has filled it in, and the screen's owner owns it.
    let (ring, rows) = (unsafe { &*ring() }, rows(pen));
    ring.go_back(screen, ring.most_lines + rows).0 - rows
}

/// Writes `back/most` into the top right corner.
#[inline(always)]
pub fn show_place(screen: &PcScreen, pen: &Pen, back: u16, most: u16) {
    let corner = screen.offset(pen.last.with(Row, 0));
    let slash = write_number(screen, corner, most, b'/');
    write_number(screen, slash, back, b'-');
}

/// Forgets the whole screen, which has just been saved.
#[inline(always)]
pub fn take_back_screen(pen: &Pen) {
    // SAFETY: as in `above_screen`.
    unsafe { &mut *ring() }.take_back(screen_slots(pen));
}

fn rows(pen: &Pen) -> u16 {
    u16::from(pen.last[Row]) + 1
}

fn screen_slots(pen: &Pen) -> u16 {
    // SAFETY: as in `above_screen`.
    unsafe { &*ring() }.slots_for(pen.last[Column] + 1) * rows(pen)
}

/// False in a graphics mode, or if the history is too small for the screen. Nothing is saved then.
pub fn can_hold(screen: &PcScreen, pen: &Pen) -> bool {
    // SAFETY: as in `above_screen`.
    screen.access != Access::BiosGraphics && screen_slots(pen) <= unsafe { &*ring() }.slots
}

/// Saves so many rows from the top.
pub fn save(screen: &mut PcScreen, pen: &Pen, rows: u8) {
    for row in 0..rows {
        // SAFETY: as in `above_screen`.
        unsafe { &mut *ring() }.keep(screen, row, pen.last[Column] + 1);
    }
}

/// Shows the screen as it was so many lines back.
pub fn show(screen: &mut PcScreen, pen: &Pen, back: u16) {
    // SAFETY: as in `above_screen`.
    let ring = unsafe { &*ring() };
    let mut age = ring.go_back(screen, back + rows(pen)).1;
    for row in 0..pen.last[Row] + 1 {
        let width = ring.width(screen, age);
        if width <= pen.last[Column] {
            let last = pen.last.with(Row, row);
            screen.scroll(pen, last.with(Column, width), last, Direction::Up, u8::MAX);
        }
        age = ring.show(screen, age, row, pen.last[Column] + 1);
    }
}

/// Writes leftwards from `cell`: the number, and then a sign. Gives the next cell.
fn write_number(screen: &PcScreen, mut cell: u16, mut number: u16, sign: u8) -> u16 {
    let mut glyph = 0;
    while glyph != sign {
        let (rest, digit) = (number / 10, (number % 10) as u8);
        glyph = if number == 0 && glyph != 0 { sign } else { b'0' + digit };
        // SAFETY: the two numbers take ten cells of the top row.
        unsafe {
            Far { offset: cell, ..screen.page }.set_word(u16::from_le_bytes([glyph, PLACE_COLOURS]))
        };
        (cell, number) = (cell - 2, rest);
    }
    cell
}

fn transfer(slot: u16, offset: u16, memory: Far, words: u8, is_into_slot: bool) {
    /// As arguments, its fields would make the stack frame that all calls share much larger.
    static mut TRANSFER: MaybeUninit<Transfer> = MaybeUninit::zeroed();
    let (place, avoids_snow) = (&raw mut TRANSFER, adapter::avoids_snow());
    // SAFETY: the installer made the storage of the kind that the parts name, with the ring's
    // slots. The memory is a row of the screen or `WIDTH`, and only the screen's owner comes here.
    unsafe {
        (*place).write(Transfer {
            slot,
            offset,
            memory,
            words: words.into(),
            is_into_slot,
            avoids_snow,
        });
        carry_out((*place).assume_init_ref());
    }
}

/// # Safety
/// As for `Storage::transfer`.
#[inline(never)]
unsafe fn carry_out(transfer: &Transfer) {
    // SAFETY: the caller's promise.
    unsafe {
        let storage = &(*(&raw const HISTORY).cast::<History>()).storage;
        match () {
            _ if Part::Xms.is_in() => {
                // The way back to code in the HMA sees to A20 by itself.
                let was_on = a20::is_on();
                storage.transfer(Kind::Xms, transfer);
                if was_on && !Part::Hma.is_in() {
                    a20::keep_on(storage.place);
                }
            }
            _ if Part::Ems.is_in() => storage.transfer(Kind::Ems, transfer),
            _ => storage.transfer(Kind::Block, transfer),
        }
    }
}

impl PcScreen {
    /// FreeDOS's CLS writes one before it erases, and that is no part of what the screen showed.
    pub fn take_back_form_feed(&self, pen: &Pen) {
        let cell = Far { offset: self.offset(pen.cursor), ..self.page }.minus(2);
        if self.access != Access::BiosGraphics && pen.cursor[Column] != 0 && cell.byte() == FF {
            // SAFETY: the cell is on the screen.
            unsafe { cell.set_byte(b' ') }
        }
    }

    fn transfer_cells(&self, slot: u16, first: Position, cells: u8, is_into_slot: bool) {
        transfer(slot, 2, Far { offset: self.offset(first), ..self.page }, cells, is_into_slot);
    }
}

impl Store for PcScreen {
    fn width(&mut self, slot: u16) -> u8 {
        transfer(slot, 0, far(&raw mut WIDTH), 1, false);
        // SAFETY: only the screen's owner uses it.
        unsafe { WIDTH as u8 }
    }

    #[inline(always)]
    fn keep(&mut self, piece: Piece, width: u8) {
        // SAFETY: only the screen's owner uses it.
        unsafe { WIDTH = width.into() };
        transfer(piece.slot, 0, far(&raw mut WIDTH), 1, true);
        self.transfer_cells(piece.slot, Position::new(piece.column, piece.row), piece.cells, true);
    }

    #[inline(always)]
    fn show(&mut self, piece: Piece) {
        self.transfer_cells(piece.slot, Position::new(piece.column, piece.row), piece.cells, false);
    }
}
