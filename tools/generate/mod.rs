//! What build.rs generates.

pub mod code_pages;
pub mod messages;
pub mod parts;
pub mod unicode;
pub mod words;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The lines of a list, without comments and empty ones.
fn rows(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
}
