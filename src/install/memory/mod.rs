//! The places where an instance, its code and its history can lie.

pub mod block;
pub mod disk_buffers;
pub mod hma;
pub mod load_method;
pub mod overlay;
pub mod scroll_back;
