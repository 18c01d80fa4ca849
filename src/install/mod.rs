//! ANSI.COM as a command: it installs the resident program, changes it, and removes it.

mod amis;
mod image;
mod load;
mod output;
mod probe;
mod running;
mod send;
mod status;

use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::hardware::handles::{STANDARD_OUTPUT, is_console};
use crate::keys::Switches;
use crate::keys::listing::{self, Form};
use crate::options::{Fault, Item, Options, Scanner};
use output::Printer;
use running::Instance;

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const NOT_IN_THIS_WINDOW: u8 = 255;

/// Why the command failed, as a line for the user.
type Refusal = &'static str;
const NOT_INSTALLED: Refusal = "not installed.";
const OTHER_BUILD: Refusal = "another version is installed. Remove it with ANSI /U first.";

#[unsafe(no_mangle)]
extern "C" fn main() -> u8 {
    let mut storage = [0; 127];
    let line = command_line(&mut storage);
    let (mut scanner, mut out) = (Scanner::new(line), Printer::new());
    let code = match Options::read(&mut scanner) {
        Ok(options) => {
            if options.has(Item::List) {
                out.keep_complaints_apart();
            }
            run(&options, line, &mut out).unwrap_or_else(|refusal| out.complain(refusal, b""))
        }
        Err(fault) => out.complain(explain(fault), scanner.culprit()),
    };
    if out.flush() { code } else { out.complain("the output could not be written.", b"") }
}

fn command_line(storage: &mut [u8; 127]) -> &[u8] {
    let tail = Far::new(dos::own_segment(), 0x80);
    storage.iter_mut().zip(1..).for_each(|(byte, index)| *byte = tail.plus(index).byte());
    let typed = storage.iter().take(tail.byte().into()).take_while(|&&byte| byte != b'\r').count();
    storage.get(..typed).unwrap_or_default()
}

fn explain(fault: Fault) -> Refusal {
    match fault {
        Fault::UnknownWord => "unknown word (ANSI /? lists them): ",
        Fault::BadNumber => "bad number: ",
        Fault::NoFileName => "a file name must follow ",
        Fault::NoText => "the rest of a sequence must follow ",
    }
}

fn run(options: &Options, line: &[u8], out: &mut Printer) -> Result<u8, Refusal> {
    if options.has(Item::Help) {
        status::help(out);
        return Ok(SUCCESS);
    }
    let newest = amis::newest();
    if options.has(Item::Test) {
        return Ok(match newest {
            Some(found) if found.is_outside_this_window() => NOT_IN_THIS_WINDOW,
            Some(_) => SUCCESS,
            None => FAILURE,
        });
    } else if options.has(Item::Uninstall) {
        amis::uninstall(newest.ok_or(NOT_INSTALLED)?)?;
        out.line("ANSI.COM removed.");
        return Ok(SUCCESS);
    }
    let instance = match newest {
        None if options.has(Item::Clear) || options.has(Item::List) => return Err(NOT_INSTALLED),
        None => load::install(options, None, out)?,
        Some(found) => {
            let instance = found.of_this_build().ok_or(OTHER_BUILD)?;
            if options.has(Item::Second) {
                load::install(options, Some(instance), out)?
            } else if load::ONLY_AT_INSTALL.iter().any(|&item| options.has(item)) {
                return Err("/B, A-, G- and I- work only when installing. Use ANSI /U first.");
            } else {
                instance
            }
        }
    };
    apply(options, line, instance, out);
    if options.is_empty() && newest.is_some() {
        status::show(instance, out);
    }
    Ok(SUCCESS)
}

/// Whatever opens the way for `/@` acts before it, and whatever closes the way, after.
fn apply(options: &Options, line: &[u8], instance: Instance, out: &mut Printer) {
    let mut settings = instance.settings();
    let stays_on = options.choice(Item::On).unwrap_or(settings.is_on);
    settings.is_fast = options.choice(Item::Fast).unwrap_or(settings.is_fast);
    settings.is_on = true;
    instance.set_settings(&settings);
    if options.has(Item::Clear) {
        instance.clear_definitions();
    }
    set_key_switches(options, instance, true);
    out.flush();
    send::all(line, out);
    set_key_switches(options, instance, false);
    settings.is_on = stays_on;
    instance.set_settings(&settings);
    if options.has(Item::List) {
        let is_seen = is_console(dos::device_information(STANDARD_OUTPUT));
        listing::list(&instance.buffer(), if is_seen { Form::Readable } else { Form::Stored }, out);
    }
}

/// Acts on those that were typed with a plus, or on those with a minus.
fn set_key_switches(options: &Options, instance: Instance, plus: bool) {
    let mut switches = instance.switches();
    let mut set = |item: Item, switch: Switches, for_minus: Switches| {
        if options.choice(item) == Some(plus) {
            switches.set(switch, false);
            switches.set(for_minus, !plus);
        }
    };
    set(Item::ApplyKeys, Switches::SUSPENDED, Switches::SUSPENDED.lock());
    set(Item::AcceptKeys, Switches::REFUSING, Switches::REFUSING.lock());
    set(Item::GreyKeys, Switches::GREY_AS_WHITE, Switches::GREY_AS_WHITE);
    instance.set_switches(switches);
}
