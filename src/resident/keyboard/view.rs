//! Runs the view of the history on the PC's screen and keyboard.

use super::taken;
use crate::console::history::Canvas;
use crate::console::history::view::{Outcome, View};
use crate::console::screen::Axis::Row;
use crate::console::terminal::Terminal;
use crate::hardware::bios;
use crate::hardware::bios::keyboard::STATUS;
use crate::hardware::far::Far;
use crate::hardware::keyboard::previous_keyboard;
use crate::resident::history::{PcHistory, history};
use crate::resident::lock::{Pc, PcConsole, unlocked_console};
use crate::resident::screen::{blank, show_cursor};

unsafe extern "C" {
    safe fn mouse_interrupt(function: u16);
}

// Only the holder of the console's lock uses these.
// SAFETY: so it is for the history, too.
static mut VIEW: View<PcHistory> = View::new(unsafe { PcHistory::new() });
/// The cells of the row that is being drawn.
static mut ROW: Far = Far::NULL;

/// So many more polls by others are told that there is no key.
static mut POLLS_TO_REFUSE: u8 = 0;

/// A program may fetch its keys from an interrupt, and would leave the view none. The refusals run
/// out if the view stops looking, as under a pop-up that needs the keys itself.
pub fn refuses_poll() -> bool {
    // SAFETY: any count will do.
    unsafe {
        let refuses = POLLS_TO_REFUSE != 0;
        if refuses {
            POLLS_TO_REFUSE -= 1;
        }
        refuses
    }
}

fn refuse_polls(count: u8) {
    // SAFETY: any count will do.
    unsafe { POLLS_TO_REFUSE = count };
}

/// Returns when the user has closed it. The screen must have just been opened, and suit the history.
/// `read` is the INT 16h function that reads a key.
pub fn show(console: &mut PcConsole, read: u8) {
    const SHOW_POINTER: u16 = 1;
    const HIDE_POINTER: u16 = 2;
    let view = &raw mut VIEW;
    // SAFETY: we hold the lock.
    let (view, terminal) = (unsafe { &mut *view }, console.terminal());
    call_mouse(HIDE_POINTER);
    let history_end = history().ring.next;
    terminal.screen.keep_rows(terminal.pen.last[Row] + 1, true);
    // If an XMS or EMS driver has failed to take the screen, it could not be brought back.
    if history().ring.next != history_end && view.open() {
        let had_cursor = bios::is_cursor_visible();
        show_cursor(false);
        if follow_keys(view, read) == Outcome::Take {
            taken::begin(view.take());
        }
        refuse_polls(0);
        view.close();
        show_cursor(had_cursor);
    }
    call_mouse(SHOW_POINTER);
}

/// A key that is passed on stays in the BIOS's buffer, so the program sees it as it would have
/// without the view.
fn follow_keys(view: &mut View<PcHistory>, read: u8) -> Outcome {
    loop {
        // A key that is held down would outrun an XT's drawing.
        if !previous_keyboard(read | STATUS).0 {
            view.draw();
        }
        let outcome = loop {
            refuse_polls(u8::MAX);
            if let (true, keystroke) = previous_keyboard(read | STATUS) {
                break view.key(keystroke);
            }
        };
        if outcome != Outcome::PassOn {
            previous_keyboard(read);
        }
        if outcome != Outcome::Stay {
            return outcome;
        }
    }
}

/// A mouse's pointer is a changed cell, which its driver takes back when the mouse moves.
fn call_mouse(function: u16) {
    if Far::vector(0x33).plus(2).word() != 0 {
        mouse_interrupt(function);
    }
}

#[inline(always)]
fn terminal() -> &'static mut Terminal<Pc> {
    // SAFETY: the history is used only by the lock's holder, which has lent it the console.
    unsafe { unlocked_console() }.terminal()
}

#[inline(always)]
fn cell_in_row(column: u8) -> Far {
    // SAFETY: only the lock's holder uses it.
    unsafe { ROW }.plus(2 * u16::from(column))
}

impl Canvas for PcHistory {
    #[inline(always)]
    fn columns(&self) -> u8 {
        terminal().screen.columns
    }

    #[inline(always)]
    fn last_row(&self) -> u8 {
        terminal().pen.last[Row]
    }

    fn begin_row(&mut self, row: u8) {
        // SAFETY: only the lock's holder uses it.
        unsafe { ROW = terminal().screen.cells_to_draw(row) };
    }

    fn end_row(&mut self, row: u8) {
        terminal().screen.show_row(row);
    }

    fn show_line(&mut self) {
        // SAFETY: these are the row's cells.
        unsafe { self.unpack(ROW, self.columns()) }
    }

    fn put(&mut self, column: u8, glyph: u8, attribute: u8) {
        if column < self.columns() {
            // SAFETY: the cell is in the row.
            unsafe { cell_in_row(column).set_word(u16::from_le_bytes([glyph, attribute])) }
        }
    }

    fn cell(&self, column: u8) -> [u8; 2] {
        cell_in_row(column).word().to_le_bytes()
    }

    fn blank(&mut self, attribute: u8) {
        // SAFETY: these are the row's cells.
        unsafe { blank(ROW, self.columns().into(), attribute) }
    }
}
