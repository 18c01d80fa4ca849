//! What a command line does.

use super::output::{Printer, Refusal};
use super::running::{self, Instance};
use super::way::Way;
use super::{amis, load, look, rival, save, send, status};
use crate::command::code_page::Page;
use crate::command::listing::{self, Form};
use crate::command::options::{Fault, Item, Options, Origin, Scanner};
use crate::console::keys::Switches;
use crate::hardware::dos::{self, Purpose};
use crate::hardware::handles::{STANDARD_OUTPUT, is_console};
use crate::parts::{self, Part};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const NOT_IN_THIS_WINDOW: u8 = 255;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub code: u8,
    pub has_changed_vectors: bool,
}

const fn plainly(code: u8) -> Outcome {
    Outcome { code, has_changed_vectors: false }
}

pub fn run(way: &mut Way, line: &[u8], origin: Origin) -> Outcome {
    // While CONFIG.SYS is read, DOS 2 has no standard output yet.
    let console = if *way == Way::Command { None } else { dos::open(b"CON", Purpose::Both) };
    let (mut scanner, mut out) =
        (Scanner::new(line, origin), Printer::new(console.unwrap_or(STANDARD_OUTPUT)));
    let mut outcome = plainly(FAILURE);
    let mut options = Options::NONE;
    match options.read(&mut scanner) {
        Ok(()) => match obey(&options, way, &mut Scanner::new(line, origin), &mut out) {
            Ok(done) => outcome = done,
            Err(refusal) => {
                out.begin_complaint();
                out.words(refusal.text());
                if refusal == Refusal::Rival {
                    rival::name_the_cure(&mut out);
                }
                out.end_complaint();
            }
        },
        Err(fault) => out.complain(explain(fault), scanner.culprit()),
    }
    if !out.flush() {
        out.complain("the output could not be written.", b"");
        outcome.code = FAILURE;
    }
    console.into_iter().for_each(dos::close);
    outcome
}

fn explain(fault: Fault) -> &'static str {
    match fault {
        Fault::UnknownWord => "unknown word (ANSI /? lists them): ",
        Fault::BadNumber => "bad number: ",
        Fault::NoFileName => "a file name must follow ",
        Fault::OpenQuote => "a quote is not closed: ",
        Fault::NoRedirection => "to write to a file, put a > before its name: ",
        Fault::NoText => "the rest of a sequence must follow ",
    }
}

#[inline(never)]
fn obey(
    options: &Options,
    way: &mut Way,
    line: &mut Scanner,
    out: &mut Printer,
) -> Result<Outcome, Refusal> {
    if options.has(Item::Help) {
        status::help(out);
        return Ok(plainly(SUCCESS));
    }
    let newest = amis::newest();
    let mut say = |line: &str| {
        if !options.has(Item::Quiet) {
            out.line(line);
        }
    };
    if options.has(Item::Test) {
        let (code, text) = match newest {
            Some(found) if found.is_outside_this_window() => {
                (NOT_IN_THIS_WINDOW, "ANSI.COM is installed, but not in this window.")
            }
            Some(_) => (SUCCESS, "ANSI.COM is installed."),
            None => (FAILURE, "ANSI.COM is not installed."),
        };
        say(text);
        return Ok(plainly(code));
    } else if options.has(Item::Uninstall) {
        amis::uninstall(newest.ok_or(Refusal::NotInstalled)?)?;
        say("ANSI.COM removed.");
        return Ok(Outcome { code: SUCCESS, has_changed_vectors: true });
    }
    let is_shared = matches!(way, Way::Shared { .. });
    let writes_a_file = options.has(Item::List) || options.has(Item::Save);
    if writes_a_file {
        out.keep_complaints_apart();
    }
    let is_device = newest.is_some_and(amis::Found::is_device);
    let other_build = if is_device { Refusal::OtherBuildIsDevice } else { Refusal::OtherBuild };
    let older = newest.map(|found| found.of_this_build().ok_or(other_build)).transpose()?;
    let (instance, is_new) = match older {
        None if is_shared => return Err(Refusal::NoFirstInstance),
        None if writes_a_file || options.has(Item::Clear) && options.count() == 1 => {
            return Err(Refusal::NotInstalled);
        }
        Some(instance) if !options.has(Item::Second) && !is_shared => {
            if is_only_for_installing(options, instance) {
                return Err(if is_device {
                    Refusal::OnlyInConfigSys
                } else {
                    Refusal::OnlyAtInstall
                });
            }
            (instance, false)
        }
        _ => (load::install(options, way, older, out)?, true),
    };
    apply(options, line, instance, out);
    if options.count() == 0 && !is_new && !options.has(Item::Quiet) {
        status::show(instance, out);
    }
    Ok(Outcome { code: SUCCESS, has_changed_vectors: is_new })
}

/// Some parts that are there can be turned off and on.
fn is_only_for_installing(options: &Options, instance: Instance) -> bool {
    let needs_linking = |part: Part| match options.part(part) {
        Some(is_plus) if running::switch_of(part).is_some() => is_plus && !instance.has(part),
        typed => typed.is_some(),
    };
    [Item::Buffer, Item::History, Item::Small].iter().any(|&item| options.has(item))
        || parts::LIST.iter().any(|listed| needs_linking(listed.part))
        || options.has_look() && !instance.has(Part::Look)
}

/// Whatever opens the way for `/@` acts before it, and whatever closes the way, after.
#[inline(never)]
fn apply(options: &Options, line: &mut Scanner, instance: Instance, out: &mut Printer) {
    let mut settings = instance.settings();
    let stays_on = options.choice(Item::On).unwrap_or(settings.is_on);
    settings.is_fast = options.choice(Item::Fast).unwrap_or(settings.is_fast);
    let was_on = core::mem::replace(&mut settings.is_on, true);
    instance.set_settings(&settings);
    out.flush();
    turn_parts(options, instance);
    if options.has_look() || stays_on && !was_on {
        look::change(options, line.clone(), instance, was_on, out);
    }
    if options.has(Item::Clear) {
        instance.clear_definitions();
    }
    set_key_switches(options, instance, true);
    out.flush();
    send::all(line, instance, out);
    set_key_switches(options, instance, false);
    if !stays_on && (was_on || options.has_look()) {
        look::hide(instance);
    }
    settings.is_on = stays_on;
    instance.set_settings(&settings);
    if options.has(Item::List) {
        let is_seen = is_console(dos::device_information(STANDARD_OUTPUT));
        listing::list(&instance.buffer(), if is_seen { Form::Readable } else { Form::Stored }, out);
    }
    if let Some(has_colours) = options.choice(Item::Save) {
        save::write(instance, has_colours, out);
    }
}

#[inline(never)]
fn turn_parts(options: &Options, instance: Instance) {
    if options.part(Part::Modern).is_some() && instance.uses(Part::Modern) {
        // Undoes what a program has left set beyond the part's own state.
        instance.abandon_sequence();
        instance.turn(Part::Modern, true);
        send::to_driver(b"\x1b[?1047l\x1b[m\x1b[?7;25h");
    }
    for listed in &parts::LIST {
        options.part(listed.part).into_iter().for_each(|is_on| instance.turn(listed.part, is_on));
    }
    if options.part(Part::Utf8).is_some() {
        let mut page = Page::NONE;
        page.load(dos::code_page());
        instance.set_code_page(&page);
    }
}

/// Acts on those that were typed with a plus, or on those with a minus.
#[inline(never)]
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
