//! Finding, changing and removing a running instance.

pub mod amis;
mod fields;
pub mod hooks;
pub mod look;
pub mod removal;
pub mod tiny;

pub use fields::{Instance, to_driver};
