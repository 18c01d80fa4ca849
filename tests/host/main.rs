//! The core, on the host.

#[path = "../common/mod.rs"]
mod common;
mod keys;
mod music;
mod options;
mod parser;
mod script;
mod terminal;
