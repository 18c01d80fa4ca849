//! The core: safe Rust that reaches the machine only through small traits.

#![forbid(unsafe_code)]

pub mod ascii;
pub mod buffer;
pub mod code_page;
pub mod console;
pub mod display;
pub mod history;
pub mod keys;
pub mod link;
pub mod music;
pub mod options;
pub mod parser;
pub mod parts;
pub mod screen;
pub mod script;
pub mod shortcut;
pub mod terminal;
