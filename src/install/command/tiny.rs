//! What a command line of TINYANSI.COM does.

use super::common::Command;
use crate::command::words::Item;
use crate::install::instance::{amis, tiny};
use crate::install::io::error::Error;
use crate::install::io::message::message;
use crate::install::memory::load_method::LoadMethod;

pub fn run(command: &mut Command, method: &mut LoadMethod) -> Result<(), Error> {
    let found = tiny::find();
    let instance = match found {
        None if amis::newest().is_some() => return Err(Error::OTHER_EDITION),
        None if command.options.has(Item::Uninstall) || command.only_clears() => {
            return Err(Error::NOT_INSTALLED);
        }
        None => command.install(method, None)?,
        Some(found) if command.options.has(Item::Uninstall) => {
            found.uninstall()?;
            command.outcome.has_changed_vectors = true;
            command.say(message!("TINYANSI.COM removed."));
            return Ok(());
        }
        Some(_) if command.options.has(Item::Buffer) => return Err(Error::BUFFER_IS_SET),
        Some(found) => found.of_this_build().ok_or(Error::OTHER_BUILD)?,
    };
    let (is_on, is_fast) = command.begin_change(instance);
    instance.set_state(is_on, is_fast);
    if found.is_some() {
        command.show_status_if_bare(instance);
    }
    Ok(())
}
