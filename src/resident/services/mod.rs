//! What other programs ask of the driver, or tell it, by INT 10h, 21h, 2Dh and 2Fh.

mod bios_output;
mod desqview;
mod display_calls;
pub mod dos_calls;
pub mod multiplex;
mod programs;
pub mod video_calls;
