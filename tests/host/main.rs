//! The core, on the host.

mod capabilities;
mod colours;
#[path = "../common/mod.rs"]
mod common;
mod config_sys;
mod history;
mod imports;
mod keys;
mod music;
mod options;
mod palette;
mod parser;
mod script;
mod terminal;
mod terminfo;
mod utf8;
mod xterm;
mod xterm_input;
