//! Scroll-back: the lines that have left the screen, and the view in which they are looked at.
//!
//! ```text
//! row -> line -> ring -> reader -> view
//! ```

mod drawing;
mod find;
pub mod keys;
pub mod line;
mod mode;
pub mod reader;
pub mod ring;
pub mod view;

pub use drawing::Canvas;
pub use find::{CLIPBOARD_BYTES, Clipboard};

pub const DEFAULT_LINES: u16 = 500;
pub const MOST_LINES: u16 = 9999;
