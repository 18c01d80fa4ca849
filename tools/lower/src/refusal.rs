//! What the back end does not know is an error, never a guess.

/// Leaves the function with what can't be compiled, and what to write instead. A caller adds where.
macro_rules! refuse {
    ($problem:literal, $advice:expr) => {
        anyhow::bail!("{}; {}", format!($problem), $advice)
    };
}
pub(crate) use refuse;

pub const USE_PLAIN_INTEGERS: &str =
    "keep to integers of 8 and 16 bits, and to their plain operations";
pub const INDEX_IT: &str = "index it where it is, or copy it to a `static mut`";
