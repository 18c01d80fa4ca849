//! The two ways to ask for a key.

/// A status check sees a keystroke and leaves it; a read takes it.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Peek,
}
