//! The core, on the host.

#[path = "../common/mod.rs"]
mod common;
mod config_sys;
mod imports;
mod keys;
mod music;
mod options;
mod palette;
mod parser;
mod script;
mod terminal;
mod xterm;
