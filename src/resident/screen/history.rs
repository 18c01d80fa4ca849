//! Moves lines between a text screen and the history. That is done in video memory even when SLOW,
//! since the BIOS would take longer to read a line than it took to draw it.

use super::{Access, PcScreen, adapter};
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

pub struct Lines<'a> {
    screen: &'a mut PcScreen,
    pen: &'a Pen,
}

fn ring() -> *mut Ring {
    // SAFETY: only an address is made.
    unsafe { &raw mut (*(&raw mut HISTORY).cast::<History>()).ring }
}

impl<'a> Lines<'a> {
    /// None in a graphics mode, or if the history could not hold the screen.
    #[inline(always)]
    pub fn of(screen: &'a mut PcScreen, pen: &'a Pen) -> Option<Self> {
        let mut lines = Self { screen, pen };
        lines.get_ready().then_some(lines)
    }

    #[inline(always)]
    fn get_ready(&mut self) -> bool {
        get_ready(self.screen, self.pen)
    }

    /// From the top.
    #[inline(always)]
    pub fn keep(&mut self, rows: u8) {
        keep(self.screen, self.pen, rows);
    }

    /// All but the blank rows at the bottom.
    #[inline(always)]
    pub fn keep_screen(&mut self) {
        let (mut cell, mut rows) = (self.screen.offset(self.pen.last), self.pen.last[Row] + 1);
        while rows != 0 {
            for _ in 0..self.screen.columns {
                if !matches!(Far { offset: cell, ..self.screen.page }.byte(), 0 | b' ') {
                    return self.keep(rows);
                }
                cell = cell.wrapping_sub(2);
            }
            rows -= 1;
        }
    }

    /// How many lines there are before the screen's, once that has been kept.
    #[inline(always)]
    pub fn above_screen(&mut self) -> u16 {
        // SAFETY: the installer has filled it in, and the screen's owner owns it.
        let (ring, rows) = (unsafe { &*ring() }, rows(self.pen));
        ring.go_back(self.screen, ring.most_lines + rows).0 - rows
    }

    #[inline(always)]
    pub fn show(&mut self, back: u16) {
        show(self.screen, self.pen, back);
    }

    /// Writes `back/most` into the top right corner.
    #[inline(always)]
    pub fn show_place(&mut self, back: u16, most: u16) {
        let corner = self.screen.offset(self.pen.last.with(Row, 0));
        let slash = write_number(self.screen, corner, most, b'/');
        write_number(self.screen, slash, back, b'-');
    }

    #[inline(always)]
    pub fn take_back_screen(&mut self) {
        // SAFETY: as in `above_screen`.
        unsafe { &mut *ring() }.take_back(screen_slots(self.pen));
    }
}

fn rows(pen: &Pen) -> u16 {
    u16::from(pen.last[Row]) + 1
}

#[inline(never)]
fn screen_slots(pen: &Pen) -> u16 {
    // SAFETY: as in `above_screen`.
    unsafe { &*ring() }.slots_for(pen.last[Column] + 1) * rows(pen)
}

#[inline(never)]
fn get_ready(screen: &PcScreen, pen: &Pen) -> bool {
    // SAFETY: as in `above_screen`.
    screen.access != Access::BiosGraphics && screen_slots(pen) <= unsafe { &*ring() }.slots
}

#[inline(never)]
fn keep(screen: &mut PcScreen, pen: &Pen, rows: u8) {
    for row in 0..rows {
        // SAFETY: as in `above_screen`.
        unsafe { &mut *ring() }.keep(screen, row, pen.last[Column] + 1);
    }
}

#[inline(never)]
fn show(screen: &mut PcScreen, pen: &Pen, back: u16) {
    // SAFETY: as in `above_screen`.
    let ring = unsafe { &*ring() };
    let mut age = ring.go_back(screen, back + rows(pen)).1;
    for row in 0..pen.last[Row] + 1 {
        let width = ring.width(screen, age);
        if width <= pen.last[Column] {
            let last = pen.last.with(Row, row);
            screen.slide(pen, last.with(Column, width), last, Direction::Up, u8::MAX);
        }
        age = ring.show(screen, age, row, pen.last[Column] + 1);
    }
}

/// Writes leftwards from `cell`: the number, and then a sign. Gives the next cell.
#[inline(never)]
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

#[inline(never)]
fn transfer(slot: u16, offset: u16, memory: Far, words: u8, is_into_slot: bool) {
    let avoids_snow = adapter::avoids_snow();
    let transfer =
        Transfer { slot, offset, memory, words: words.into(), is_into_slot, avoids_snow };
    // SAFETY: the installer made the storage of the kind that the parts name, with the ring's
    // slots. The memory is a row of the screen or `WIDTH`, and only the screen's owner comes here.
    unsafe {
        let storage = &(*(&raw const HISTORY).cast::<History>()).storage;
        match () {
            _ if Part::Xms.is_in() => {
                // The way back to code in the HMA sees to A20 by itself.
                let was_on = !Part::Hma.is_in() && a20::is_on();
                storage.transfer(Kind::Xms, transfer);
                if !Part::Hma.is_in() && was_on {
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
        const FORM_FEED: u8 = 0x0C;
        let cell = Far { offset: self.offset(pen.cursor), ..self.page }.minus(2);
        if self.access != Access::BiosGraphics
            && pen.cursor[Column] != 0
            && cell.byte() == FORM_FEED
        {
            // SAFETY: the cell is on the screen.
            unsafe { cell.set_byte(b' ') }
        }
    }

    #[inline(never)]
    fn transfer_cells(&self, slot: u16, first: Position, cells: u8, is_into_slot: bool) {
        transfer(slot, 2, Far { offset: self.offset(first), ..self.page }, cells, is_into_slot);
    }
}

impl Store for PcScreen {
    #[inline(never)]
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
