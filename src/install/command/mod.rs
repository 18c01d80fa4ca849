//! What a command line does.

mod change;
mod common;
mod full;
mod look;
mod save;
mod send;
mod status;
mod tiny;

pub use common::Outcome;

use crate::command::options::Options;
use crate::command::scanner::{Fault, Origin, Scanner};
use crate::command::words::Item;
use crate::hardware::dos::{self, Purpose};
use crate::hardware::handles::STANDARD_OUTPUT;
use crate::install::io::error::Error;
use crate::install::io::message::{Message, message};
use crate::install::io::printer::Printer;
use crate::install::memory::load_method::LoadMethod;
use crate::parts::{Part, is_tiny};
use common::{Command, FAILURE, SUCCESS};

pub fn run(method: &mut LoadMethod, line: &[u8], origin: Origin) -> Outcome {
    // While CONFIG.SYS is read, DOS 2 has no standard output yet.
    let console = if method.is_device() || method.is_shared() {
        dos::open(b"CON", Purpose::Both)
    } else {
        None
    };
    let outcome = Outcome { code: SUCCESS, has_changed_vectors: false };
    // SAFETY: this runs once.
    let out = unsafe { Printer::new(console.unwrap_or(STANDARD_OUTPUT)) };
    let mut command =
        Command { options: Options::default(), line: Scanner::new(line, origin), out, outcome };
    if let Err(fault) = command.options.read(&mut command.line) {
        command.out.error(explain(fault), command.line.bad_word());
        command.outcome.code = FAILURE;
    } else if command.options.has(Item::Help) {
        status::help(&mut command.out);
    } else if let Err(Error(why)) =
        if is_tiny() { tiny::run(&mut command, method) } else { full::run(&mut command, method) }
    {
        command.fail(why);
    }
    if !command.out.flush() {
        command.fail(message!("the output could not be written."));
    }
    console.into_iter().for_each(dos::close);
    command.outcome
}

fn explain(fault: Fault) -> Message {
    match fault {
        Fault::BadNumber => message!("bad number: "),
        _ if !Part::AllWords.exists() => message!("unknown word (ANSI.COM knows more): "),
        Fault::UnknownWord => message!("unknown word (ANSI /? lists them): "),
        Fault::NoFileName => message!("a file name must follow "),
        Fault::OpenQuote => message!("a quote is not closed: "),
        Fault::NoRedirection => message!("to write to a file, put a > before its name: "),
        Fault::NoText => message!("the rest of a sequence must follow "),
    }
}
