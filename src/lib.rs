//! ANSI.COM, a resident ANSI console driver for DOS.
//!
//! ```text
//! INT 29h, 21h -> parser -> terminal -> screen (direct | BIOS)
//! INT 16h      -> keys   -> DOS
//! command line -> options -> install -> resident copy
//! ```
//!
//! `portable` knows no hardware, and runs on the host too. The features `resident` and `installer`
//! each add a DOS program around it.

#![no_std]

mod portable;

pub use portable::*;

#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(dead_code, reason = "each of the two programs uses its own share")]
mod hardware;
#[cfg(feature = "installer")]
mod install;
#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(dead_code, reason = "each of the two programs uses its own share")]
mod instance;
#[cfg(feature = "resident")]
mod resident;
