//! Applies a command line of ANSI.COM to an instance, which may have just been installed.

use super::common::Command;
use super::{look, send};
use crate::command::options::Options;
use crate::command::words::Item;
use crate::console::keys::Switches;
use crate::hardware::dos;
use crate::install::image;
use crate::install::instance::look::hide;
use crate::install::instance::{Instance, to_driver};
use crate::install::io::message::message;
use crate::parts::{Part, SWITCHES};

/// The driver is on meanwhile, so that it acts on what it is sent. Whatever allows more acts before
/// `/@`, and whatever allows less, after it.
pub fn apply(command: &mut Command, instance: Instance) {
    let (was_on, (is_on, is_fast)) = (instance.is_on(), command.begin_change(instance));
    let Command { options, line, out, outcome } = command;
    let has_look = options.has_word_of(Part::Look);
    instance.set_state(true, is_fast);
    out.flush();
    if !outcome.has_changed_vectors {
        // SAFETY: nothing has been installed.
        unsafe { restart_parts(options, instance) };
    }
    turn_parts(options, instance);
    if options.switch(Part::XtermKeys) == Some(true) && !instance.has(Part::Xterm) {
        out.error(message!("X+ does nothing without V+."), b"");
    }
    if has_look || is_on && !was_on {
        look::change(options, line.rewind(), instance, was_on, out);
    }
    set_key_switches(options, instance, true);
    send::all(line.rewind(), instance, out);
    set_key_switches(options, instance, false);
    if !is_on && (was_on || has_look) {
        hide(instance);
    }
    instance.set_state(is_on, is_fast);
}

/// # Safety
/// As for `Instance::restart`.
unsafe fn restart_parts(options: &Options, instance: Instance) {
    for &(_, part) in SWITCHES.iter().filter(|switch| options.switch(switch.1).is_some()) {
        // SAFETY: the caller's promise.
        unsafe { instance.restart(part) };
    }
    if options.switch(Part::Xterm).is_some() && instance.uses(Part::Xterm) {
        // Undoes what a program has left set beyond the part's own state.
        instance.abandon_sequence();
        to_driver(b"\x1b[?1047l\x1b[?25h\x1b[!p");
        // SAFETY: the caller's promise.
        unsafe { instance.restart(Part::Xterm) };
    }
}

fn turn_parts(options: &Options, instance: Instance) {
    for &(_, part) in SWITCHES {
        options.switch(part).into_iter().for_each(|is_on| instance.turn(part, is_on));
    }
    if options.switch(Part::Utf8).is_some() {
        // SAFETY: the instance is linked, and nothing that is called here uses the room.
        let page = &mut unsafe { image::spare_room() }.page;
        page.load(dos::screen_code_page());
        instance.set_code_page(page);
    }
}

/// Acts on those that were typed with a plus, or on those with a minus.
fn set_key_switches(options: &Options, instance: Instance, plus: bool) {
    let set = |item: Item, switch: Switches, for_minus: Switches| {
        if options.choice(item) == Some(plus) {
            instance.set_switch(switch, false);
            instance.set_switch(for_minus, !plus);
        }
    };
    set(Item::ApplyKeys, Switches::SUSPENDED, Switches::SUSPENDED.lock());
    set(Item::AcceptKeys, Switches::REFUSING, Switches::REFUSING.lock());
    set(Item::GreyKeys, Switches::GREY_AS_WHITE, Switches::GREY_AS_WHITE);
}
