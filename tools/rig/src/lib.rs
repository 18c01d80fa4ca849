//! Boots a DOS in an emulator, and lets a test use it as a program would.
//!
//! The last line of the machine's AUTOEXEC.BAT starts `agent.asm`, which reads and writes memory
//! and calls code for the host over a serial line on the loopback interface.

mod agent;
mod boot;
pub mod cache;
mod dos;
mod dosbox;
mod emulator;
mod hard_disk;
mod machine;
pub mod mame;
pub mod model;
mod mtools;
pub mod picture;
mod qemu;
pub mod screen;
pub mod streams;

pub use agent::{Address, Agent, Registers, Silence, assemble};
pub use boot::Boot;
pub use dos::{Dos, Output};
pub use hard_disk::HardDisk;
pub use machine::{Floppy, Machine, RETAIL};
