//! The core, on the host.

#[path = "../common/mod.rs"]
mod common;
mod keys;
mod options;
mod parser;
mod terminal;
