//! The keyboard, as the resident program reaches it.

unsafe extern "Rust" {
    /// Asks the handler before ours. Gives the inverse of the zero flag, by which a status function
    /// tells that there is a key, and AX.
    pub safe fn previous_keyboard(function: u8) -> (bool, u16);
    /// A status function, through the whole chain, as DOS would call it.
    pub safe fn keyboard_interrupt(function: u8) -> (bool, u16);
}
