//! What a command line of ANSI.COM does: whether it tests, removes, installs or changes.

use super::change::apply;
use super::common::{Command, FAILURE, SUCCESS};
use super::save;
use crate::command::listing::{self, Form, Output};
use crate::command::options::Options;
use crate::command::words::Item;
use crate::hardware::dos;
use crate::hardware::handles::{STANDARD_OUTPUT, is_console};
use crate::install::instance::{Instance, amis, removal, tiny};
use crate::install::io::error::Error;
use crate::install::io::message::message;
use crate::install::io::printer::Printer;
use crate::install::memory::load_method::LoadMethod;
use crate::install::memory::overlay::Overlay;

const NOT_IN_THIS_WINDOW: u8 = 255;

pub fn run(command: &mut Command, method: &mut LoadMethod) -> Result<(), Error> {
    let newest = amis::newest();
    if command.options.has(Item::Test) {
        test(command, newest);
        return Ok(());
    } else if newest.is_none() && tiny::find().is_some() {
        return Err(Error::OTHER_EDITION);
    } else if command.options.has(Item::Uninstall) {
        uninstall(newest.ok_or(Error::NOT_INSTALLED)?)?;
        command.outcome.has_changed_vectors = true;
        command.say(message!("ANSI.COM removed."));
        return Ok(());
    }
    if command.options.writes_a_file() {
        command.out.send_errors_to_stderr();
    }
    let Some(newest) = newest else {
        return match () {
            _ if method.is_shared() => Err(Error::NO_FIRST_INSTANCE),
            _ if command.options.writes_a_file() || command.only_clears() => {
                Err(Error::NOT_INSTALLED)
            }
            _ => install(command, method, None),
        };
    };
    let is_device = newest.is_device();
    let is_further = command.options.has(Item::Second) || method.is_shared();
    match newest.of_this_build() {
        None if is_device => Err(Error::OTHER_BUILD_IS_DEVICE),
        None => Err(Error::OTHER_BUILD),
        Some(older) if is_further && !command.options.writes_a_file() => {
            install(command, method, Some(older))
        }
        Some(instance) if find_word_for_installing(command, instance) => {
            Err(refuse_word(command, is_device))
        }
        Some(instance) if command.options.writes_a_file() => {
            let overlay = Overlay::loaded().ok_or(Error::NO_OVERLAY)?;
            apply(command, instance);
            write_out(&overlay, &command.options, instance, &mut command.out);
            Ok(())
        }
        Some(instance) => {
            apply(command, instance);
            command.show_status_if_bare(instance);
            Ok(())
        }
    }
}

fn install(
    command: &mut Command,
    method: &mut LoadMethod,
    older: Option<Instance>,
) -> Result<(), Error> {
    let instance = command.install(method, older)?;
    apply(command, instance);
    Ok(())
}

fn uninstall(found: amis::Found) -> Result<(), Error> {
    if found.is_outside_this_window() {
        return Err(Error::BEFORE_WINDOW);
    } else if found.is_device() {
        return Err(Error::IS_DEVICE);
    }
    removal::uninstall(&Overlay::loaded().ok_or(Error::NO_OVERLAY)?, found)
}

/// `/L` and `/SAVE`.
#[inline(never)]
#[unsafe(link_section = ".overlay")]
fn write_out(overlay: &Overlay, options: &Options, instance: Instance, out: &mut Printer) {
    if options.has(Item::List) {
        let is_seen = is_console(dos::device_information(STANDARD_OUTPUT));
        listing::list(&instance.buffer(), if is_seen { Form::Readable } else { Form::Stored }, out);
    }
    if let Some(has_colours) = options.choice(Item::Save) {
        save::write(overlay, instance, has_colours, out);
    }
}

fn test(command: &mut Command, newest: Option<amis::Found>) {
    let (code, text) = match newest {
        Some(found) if found.is_outside_this_window() => {
            (NOT_IN_THIS_WINDOW, message!("ANSI.COM is installed, but not in this window."))
        }
        Some(_) => (SUCCESS, message!("ANSI.COM is installed.")),
        None => (FAILURE, message!("ANSI.COM is not installed.")),
    };
    command.outcome.code = code;
    command.say(text);
}

/// Stops the scanner at the first word that the running instance can't act on. False if there is none.
fn find_word_for_installing(
    Command { options, line, .. }: &mut Command,
    instance: Instance,
) -> bool {
    line.rewind();
    while let Some(Ok(item)) = line.item() {
        let part = line.part();
        let needs_linking = match item {
            Item::Part if part.switch_bit() == 0 => true,
            Item::Part => options.switch(part) == Some(true) && !instance.has(part),
            _ => {
                item.is_only_for_installing() || item.part().is_some_and(|part| !instance.has(part))
            }
        };
        if needs_linking {
            return true;
        }
    }
    false
}

fn refuse_word(Command { line, out, .. }: &mut Command, is_device: bool) -> Error {
    out.begin_error();
    out.text(line.last_word());
    out.words(message!(" works only when installing. "));
    out.words(if is_device {
        message!("Put it on the line in CONFIG.SYS.")
    } else {
        message!("Use /U first.")
    });
    out.end_error();
    Error::REPORTED
}
