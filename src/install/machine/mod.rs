//! Finding out about the BIOS, DOS and other programs.

pub mod kernel;
pub mod other_driver;
pub mod probe;
pub mod trace;
