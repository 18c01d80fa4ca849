//! What a command line does.

use super::output::{Printer, Refusal};
use super::running::{self, Instance};
use super::way::Way;
use super::{amis, image, load, look, save, send, status, tiny};
use crate::command::listing::{self, Form, Output};
use crate::command::options::{Fault, Item, Options, Origin, Scanner};
use crate::console::keys::Switches;
use crate::hardware::dos::{self, Purpose};
use crate::hardware::handles::{STANDARD_OUTPUT, is_console};
use crate::parts::{self, IS_FULL, Part};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const NOT_IN_THIS_WINDOW: u8 = 255;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub code: u8,
    pub has_changed_vectors: bool,
}

/// A command under way.
struct Command<'a> {
    options: Options,
    line: Scanner<'a>,
    out: Printer,
    outcome: Outcome,
}

pub fn run(way: &mut Way, line: &[u8], origin: Origin) -> Outcome {
    // While CONFIG.SYS is read, DOS 2 has no standard output yet.
    let console =
        if way.is_device() || way.is_shared() { dos::open(b"CON", Purpose::Both) } else { None };
    let outcome = Outcome { code: SUCCESS, has_changed_vectors: false };
    // SAFETY: this runs once.
    let out = unsafe { Printer::new(console.unwrap_or(STANDARD_OUTPUT)) };
    let mut command =
        Command { options: Options::default(), line: Scanner::new(line, origin), out, outcome };
    if let Err(fault) = command.options.read(&mut command.line) {
        command.out.complain(explain(fault), command.line.culprit());
        command.outcome.code = FAILURE;
    } else if let Err(Refusal(&why)) =
        if IS_FULL { command.obey(way) } else { command.obey_as_tiny(way) }
    {
        command.fail(why);
    }
    if !command.out.flush() {
        command.fail("the output could not be written.");
    }
    console.into_iter().for_each(dos::close);
    command.outcome
}

fn explain(fault: Fault) -> &'static str {
    match fault {
        Fault::BadNumber => "bad number: ",
        _ if !IS_FULL => "unknown word (ANSI.COM knows more): ",
        Fault::UnknownWord => "unknown word (ANSI /? lists them): ",
        Fault::NoFileName => "a file name must follow ",
        Fault::OpenQuote => "a quote is not closed: ",
        Fault::NoRedirection => "to write to a file, put a > before its name: ",
        Fault::NoText => "the rest of a sequence must follow ",
    }
}

impl Command<'_> {
    #[inline(never)]
    fn fail(&mut self, why: &str) {
        if !why.is_empty() {
            self.out.complain(why, b"");
        }
        self.outcome.code = FAILURE;
    }

    #[inline(never)]
    fn say(&mut self, line: &str) {
        if !(IS_FULL && self.options.has(Item::Quiet)) {
            self.out.line(line);
        }
    }

    fn only_clears(&self) -> bool {
        self.options.has(Item::Clear) && self.options.count() == 1
    }

    fn obey(&mut self, way: &mut Way) -> Result<(), Refusal> {
        if self.options.has(Item::Help) {
            status::help(&mut self.out);
            return Ok(());
        }
        let newest = amis::newest();
        if self.options.has(Item::Test) {
            self.test(newest);
            return Ok(());
        } else if newest.is_none() && tiny::find().is_some() {
            return Err(Refusal::OTHER_EDITION);
        } else if self.options.has(Item::Uninstall) {
            amis::uninstall(newest.ok_or(Refusal::NOT_INSTALLED)?)?;
            self.outcome.has_changed_vectors = true;
            self.say("ANSI.COM removed.");
            return Ok(());
        }
        let writes_a_file = self.options.has(Item::List) || self.options.has(Item::Save);
        if writes_a_file {
            self.out.keep_complaints_apart();
        }
        let Some(newest) = newest else {
            return match () {
                _ if way.is_shared() => Err(Refusal::NO_FIRST_INSTANCE),
                _ if writes_a_file || self.only_clears() => Err(Refusal::NOT_INSTALLED),
                _ => self.install(way, None),
            };
        };
        let is_device = newest.is_device();
        match newest.of_this_build() {
            None if is_device => Err(Refusal::OTHER_BUILD_IS_DEVICE),
            None => Err(Refusal::OTHER_BUILD),
            Some(older) if self.options.has(Item::Second) || way.is_shared() => {
                self.install(way, Some(older))
            }
            Some(instance) if self.finds_word_for_installing(instance) => {
                Err(self.refuse_word(match is_device {
                    true => "Put it on the line in CONFIG.SYS.",
                    false => "Use /U first.",
                }))
            }
            Some(instance) => self.change(instance),
        }
    }

    /// Leaves the line at the first word that a running instance can't obey.
    fn finds_word_for_installing(&mut self, instance: Instance) -> bool {
        self.line.again();
        while let Some(Ok(item)) = self.line.item() {
            let part = self.line.part();
            let needs_linking = match item {
                Item::Buffer | Item::History | Item::Small => true,
                // Some parts that are there can be turned off and on.
                Item::Part if running::switch_of(part).is_some() => {
                    self.options.part(part) == Some(true) && !instance.has(part)
                }
                Item::Part => true,
                _ => item.is_of_look() && !instance.has(Part::Look),
            };
            if needs_linking {
                return true;
            }
        }
        false
    }

    fn refuse_word(&mut self, advice: &str) -> Refusal {
        self.out.begin_complaint();
        self.out.text(self.line.last_word());
        self.out.words(" works only when installing. ");
        self.out.words(advice);
        self.out.end_complaint();
        Refusal::SAID
    }

    fn obey_as_tiny(&mut self, way: &mut Way) -> Result<(), Refusal> {
        if self.options.has(Item::Help) {
            status::help(&mut self.out);
            return Ok(());
        }
        match tiny::find() {
            None if amis::newest().is_some() => Err(Refusal::OTHER_EDITION),
            None if self.options.has(Item::Uninstall) || self.only_clears() => {
                Err(Refusal::NOT_INSTALLED)
            }
            None => self.install(way, None),
            Some(found) if self.options.has(Item::Uninstall) => {
                found.uninstall()?;
                self.outcome.has_changed_vectors = true;
                self.say("TINYANSI.COM removed.");
                Ok(())
            }
            Some(_) if self.options.has(Item::Buffer) => Err(Refusal::BUFFER_IS_SET),
            Some(found) => self.change(found.of_this_build().ok_or(Refusal::OTHER_BUILD)?),
        }
    }

    fn test(&mut self, newest: Option<amis::Found>) {
        let (code, text) = match newest {
            Some(found) if found.is_outside_this_window() => {
                (NOT_IN_THIS_WINDOW, "ANSI.COM is installed, but not in this window.")
            }
            Some(_) => (SUCCESS, "ANSI.COM is installed."),
            None => (FAILURE, "ANSI.COM is not installed."),
        };
        self.outcome.code = code;
        self.say(text);
    }

    #[inline(never)]
    fn install(&mut self, way: &mut Way, older: Option<Instance>) -> Result<(), Refusal> {
        let instance = load::install(&self.options, way, older, &mut self.out)?;
        self.outcome.has_changed_vectors = true;
        self.apply(instance);
        Ok(())
    }

    fn change(&mut self, instance: Instance) -> Result<(), Refusal> {
        self.apply(instance);
        if self.options.count() == 0 && !(IS_FULL && self.options.has(Item::Quiet)) {
            status::show(instance, &mut self.out);
        }
        Ok(())
    }

    #[inline(never)]
    fn apply(&mut self, instance: Instance) {
        let is_on = self.options.choice(Item::On).unwrap_or(instance.is_on());
        let is_fast = self.options.choice(Item::Fast).unwrap_or(instance.is_fast());
        if self.options.has(Item::Clear) {
            instance.clear_definitions();
        }
        if IS_FULL {
            let was_on = instance.is_on();
            instance.set_state(true, is_fast);
            self.tell_the_driver(instance, was_on, is_on);
        }
        instance.set_state(is_on, is_fast);
        if IS_FULL {
            self.write_out(instance);
        }
    }

    /// Whatever opens the way for `/@` acts before it, and whatever closes the way, after.
    fn tell_the_driver(&mut self, instance: Instance, was_on: bool, stays_on: bool) {
        let Self { options, line, out, .. } = self;
        out.flush();
        turn_parts(options, instance);
        if options.has_look() || stays_on && !was_on {
            look::change(options, line.again(), instance, was_on, out);
        }
        set_key_switches(options, instance, true);
        send::all(line.again(), instance, out);
        set_key_switches(options, instance, false);
        if !stays_on && (was_on || options.has_look()) {
            look::hide(instance);
        }
    }

    fn write_out(&mut self, instance: Instance) {
        if self.options.has(Item::List) {
            let is_seen = is_console(dos::device_information(STANDARD_OUTPUT));
            listing::list(
                &instance.buffer(),
                if is_seen { Form::Readable } else { Form::Stored },
                &mut self.out,
            );
        }
        if let Some(has_colours) = self.options.choice(Item::Save) {
            save::write(instance, has_colours, &mut self.out);
        }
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
    for listed in &parts::CHOOSABLE {
        options.part(listed.part).into_iter().for_each(|is_on| instance.turn(listed.part, is_on));
    }
    if options.part(Part::Utf8).is_some() {
        // SAFETY: the instance is linked, and nothing that is called here uses the room.
        let page = &mut unsafe { image::spare_room() }.page;
        page.load(dos::code_page());
        instance.set_code_page(page);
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
