//! The terminal's state, and the operations that every dialect builds on.

mod editing;
mod state;
mod text;

pub use editing::WHOLE;
pub use state::{LineEnd, Machine, Terminal};
