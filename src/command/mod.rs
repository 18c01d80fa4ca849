//! What only the command uses and needs no machine for: its line, its files, and the linker.

#![forbid(unsafe_code)]

pub mod code_page;
pub mod config_sys;
pub mod link;
pub mod listing;
pub mod options;
pub mod palette;
pub mod references;
pub mod scanner;
pub mod script;
pub mod words;
