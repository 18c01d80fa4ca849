//! ANSI.COM, a resident ANSI console driver for DOS.
//!
//! ```text
//! INT 29h, 21h -> filters -> parser -> dialects -> terminal -> screen (direct | BIOS)
//! INT 16h      -> keys   -> DOS
//! command line -> options -> install -> resident copy
//! ```
//!
//! `console` and `command` know no hardware, and run on the host too. The features `resident` and
//! `installer` each add a DOS program around them. With `tiny`, that program is TINYANSI.COM's.

#![cfg_attr(any(feature = "resident", feature = "installer"), no_std)]

pub mod command;
pub mod console;
pub mod parts;

#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(dead_code, reason = "each of the two programs uses its own share")]
mod hardware;
#[cfg(feature = "installer")]
#[cfg_attr(feature = "tiny", allow(dead_code, reason = "it is only ever a command"))]
mod install;
#[cfg(any(feature = "resident", feature = "installer"))]
#[allow(dead_code, reason = "each of the two programs uses its own share")]
mod instance;
#[cfg(feature = "resident")]
mod resident;
