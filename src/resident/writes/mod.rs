//! DOS's writes to the console, which the driver takes at INT 21h and carries out in DOS's place.

mod kernel;
pub mod raw;
pub mod single;
pub mod stand_in;
pub mod text;
pub mod whole;
