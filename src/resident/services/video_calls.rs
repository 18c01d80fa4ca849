//! INT 10h: a change of mode or an erase, by a program or a shell that goes past the console.

use crate::console::screen::Axis::{Column, Row};
use crate::console::screen::{Position, Screen};
use crate::hardware::bios::{self, video};
use crate::parts::Part;
use crate::resident::caller::Caller;
use crate::resident::held::Held;
use crate::resident::output::lane;
use crate::resident::screen::modes;
use crate::resident::settings::settings;

/// The call always goes on to the BIOS.
pub fn video_call(caller: &mut Caller) -> bool {
    let is_erase = caller.ax() == video::SCROLL_UP;
    if !settings().is_on || is_erase && !is_whole_screen(caller) {
        return false;
    }
    if Part::History.is_in() && (caller.ah != 0 || caller.al & bios::KEEPS_MEMORY == 0) {
        keep_screen();
    }
    false
}

/// Some shells reach a column beyond the screen.
fn is_whole_screen(caller: &Caller) -> bool {
    let last = Position::from_word(caller.ds_dx.offset);
    caller.cx == 0
        && last[Row] >= modes::last_row()
        && last[Column] >= bios::CRT_COLS.byte().wrapping_sub(1)
}

/// A call of the console's own finds it held, and has seen to this.
fn keep_screen() {
    let Some(mut console) = Held::take() else { return };
    let terminal = &mut console.terminal;
    terminal.screen.open(&mut terminal.pen);
    terminal.screen.take_back_form_feed(&terminal.pen);
    terminal.screen.keep_screen(&terminal.pen);
    terminal.screen.forget();
    lane::take_up();
}
