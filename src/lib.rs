//! ANSI.COM, a resident ANSI console driver for DOS.
//!
//! ```text
//! INT 29h, 21h -> parser -> terminal -> screen (direct | BIOS)
//! INT 16h      -> keys   -> DOS
//! command line -> options -> install -> resident copy
//! ```
//!
//! The public modules are safe, know no hardware, and run on the host too. The features `resident`
//! and `installer` each add a DOS program around them.

#![no_std]
#![deny(unsafe_code)]

pub mod ascii;
pub mod buffer;
pub mod console;
pub mod display;
pub mod keys;
pub mod options;
pub mod parser;
pub mod screen;
pub mod terminal;

#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(unsafe_code, dead_code, reason = "each of the two programs uses its own share")]
mod hardware;
#[cfg(feature = "installer")]
#[allow(unsafe_code)]
mod install;
#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(dead_code, reason = "each of the two programs uses its own share")]
mod instance;
#[cfg(feature = "resident")]
#[allow(unsafe_code)]
mod resident;
