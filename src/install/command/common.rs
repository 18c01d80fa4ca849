//! A command under way, and the steps that both editions share.

use super::status;
use crate::command::options::Options;
use crate::command::scanner::Scanner;
use crate::command::words::Item;
use crate::install::instance::Instance;
use crate::install::io::error::Error;
use crate::install::io::message::Message;
use crate::install::io::printer::Printer;
use crate::install::memory::load_method::LoadMethod;
use crate::install::setup;

pub const SUCCESS: u8 = 0;
pub const FAILURE: u8 = 1;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub code: u8,
    pub has_changed_vectors: bool,
}

pub struct Command<'a> {
    pub options: Options,
    pub line: Scanner<'a>,
    pub out: Printer,
    pub outcome: Outcome,
}

impl Command<'_> {
    pub fn fail(&mut self, why: Message) {
        if !why.is_empty() {
            self.out.error(why, b"");
        }
        self.outcome.code = FAILURE;
    }

    pub fn say(&mut self, line: Message) {
        if !self.options.has(Item::Quiet) {
            self.out.line(line);
        }
    }

    pub fn only_clears(&self) -> bool {
        self.options.has(Item::Clear) && self.options.count() == 1
    }

    pub fn install(
        &mut self,
        method: &mut LoadMethod,
        older: Option<Instance>,
    ) -> Result<Instance, Error> {
        let instance = setup::install(&self.options, method, older, &mut self.out)?;
        self.outcome.has_changed_vectors = true;
        status::greet(instance, &self.options, method, &mut self.out);
        Ok(instance)
    }

    /// A command without words shows the status.
    pub fn show_status_if_bare(&mut self, instance: Instance) {
        if self.options.count() == 0 && !self.options.has(Item::Quiet) {
            status::show(instance, &mut self.out);
        }
    }

    /// Acts on `/C`, and gives whether the instance is to be on, and whether fast.
    pub fn begin_change(&self, instance: Instance) -> (bool, bool) {
        if self.options.has(Item::Clear) {
            instance.clear_definitions();
        }
        let is_on = self.options.choice(Item::On).unwrap_or(instance.is_on());
        (is_on, self.options.choice(Item::Fast).unwrap_or(instance.is_fast()))
    }
}
