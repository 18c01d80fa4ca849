//! DOS's writes to the console, which the driver takes at INT 21h and carries out in DOS's place.

pub mod dos_stack;
pub mod kernel;
pub mod raw;
mod runs;
pub mod single;
mod text;
pub mod whole;
