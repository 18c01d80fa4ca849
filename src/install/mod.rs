//! ANSI.COM as a command: it installs the resident program, changes it, and removes it.
//!
//! Each module imports only from those below it in this list:
//!
//! - `start`: the three ways in which DOS runs the program.
//! - `command`: what a command line does.
//! - `setup`: choosing the parts, and making a new instance.
//! - `instance`: finding, changing and removing a running instance.
//! - `memory`: the places where an instance, its code and its history can lie.
//! - `machine`: finding out about the BIOS, DOS and other programs.
//! - `io`: messages and text files.
//! - `image`: the resident program within this one.

mod command;
mod image;
mod instance;
mod io;
mod machine;
mod memory;
mod setup;
mod start;
