//! INT 10h: a change of mode or an erase, by a program or a shell that goes past the console.

use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
use crate::console::terminal::WHITE_ON_BLACK;
use crate::hardware::bios::{self, video};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::held::Held;
use crate::resident::output::lane;
use crate::resident::screen::{look, modes};
use crate::resident::settings::settings;

pub fn video_call(caller: &mut Caller) -> bool {
    let is_erase = caller.ax() == video::SCROLL_UP;
    if !(Part::VideoCalls.exists() && settings().is_on) || is_erase && !is_whole_screen(caller) {
        return false;
    }
    // A call of the console's own finds it held, and needs none of this.
    if let Some(mut console) = Held::take() {
        let terminal = &mut console.terminal;
        terminal.screen.open(&mut terminal.pen);
        if Part::History.is_in() && (caller.ah != 0 || caller.al & bios::KEEPS_MEMORY == 0) {
            terminal.screen.take_back_form_feed(&terminal.pen);
            terminal.screen.keep_screen(&terminal.pen);
        }
        if !is_erase && terminal.is_modern() {
            terminal.undo_modes();
        }
        terminal.screen.forget();
        lane::take_up();
        if Part::Look.is_in() && is_erase && caller.bx >> 8 == WHITE_ON_BLACK.into() {
            return look::erase(terminal.pen.last);
        }
    }
    Part::Look.is_in() && caller.ah == 0 && modes::set_keeping_rows(caller.al)
}

pub fn after_mode_set(_: &mut Caller) -> bool {
    if Part::Look.exists() && settings().is_on {
        look::show_after_mode_set();
    }
    true
}

/// Some shells reach a column beyond the screen.
fn is_whole_screen(caller: &Caller) -> bool {
    let last = Position::from_word(caller.ds_dx.offset);
    caller.cx == 0
        && last[Row] >= modes::last_row()
        && last[Column] >= bios::CRT_COLS.byte().wrapping_sub(1)
}
